// One worker holds one map file, so that unpacking it never stalls the window or the planner.
import '../no-eval.ts';
import type { Tile } from '../../../solver/map/tiles.ts';
import { serve } from '../channel.ts';
import type { Imagery, ImageryFacts } from './imagery.ts';
import { openMapFile } from './map-file.ts';

let opened: Imagery | undefined;

const api = {
  async open(file: File): Promise<ImageryFacts> {
    opened = await openMapFile(file);
    const { read: _read, ...facts } = opened;
    return facts;
  },
  read: async (tile: Tile) => opened?.read(tile),
};

export type ImageryApi = typeof api;

serve(api);
