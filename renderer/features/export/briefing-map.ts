import { mapArea, type BriefingMap } from '../../../solver/export/report/pictures.ts';
import type { Plan } from '../../../solver/plan/plan.ts';
import { useMap } from '../../state/map.ts';
import { paintMap, tilesIn } from '../../ui/map/paint-map.ts';

const WIDTH_PX = 900;
const PATIENCE_MS = 6000;

/** The map that is on, under the plan's routes; or the reason why the briefing goes without it. */
export async function briefingMap(plan: Plan): Promise<{ map?: BriefingMap; note?: string }> {
  const { source, tiles: store } = useMap.getState();
  if (!source || !store || !plan.georeference) return {};
  if (!(source instanceof File || source.mayPrint))
    return {
      note: `The briefing has no map, since the terms of ${source.name} are not known to allow a copy.`,
    };

  const view = { origin: plan.georeference, area: mapArea(plan), widthPx: WIDTH_PX };
  const tiles = tilesIn(view, store.imagery);
  const { promise: settled, resolve } = Promise.withResolvers<void>();
  const check = (): void => void (store.isSettled(tiles) && resolve());
  const [stop, timer] = [store.want(tiles, check), setTimeout(resolve, PATIENCE_MS)];
  check();
  await settled;
  clearTimeout(timer);
  stop();

  const { min, max } = view.area;
  const height = Math.round((WIDTH_PX * (max[1] - min[1])) / (max[0] - min[0]));
  const canvas = Object.assign(document.createElement('canvas'), { width: WIDTH_PX, height });
  const paper = canvas.getContext('2d') as CanvasRenderingContext2D;
  paper.fillStyle = 'white';
  paper.fillRect(0, 0, WIDTH_PX, height);
  if (paintMap(paper, store, view, tiles) === 0)
    return { note: `The briefing has no map, since ${source.name} gave none of the site.` };
  const [, jpegBase64] = canvas.toDataURL('image/jpeg', 0.8).split(',');
  return { map: { jpegBase64, attribution: store.imagery.attribution } };
}
