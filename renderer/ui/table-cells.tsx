import type { ShownViewpoint } from '../state/viewpoint-edits.ts';
import { select } from '../state/workspace.ts';

/** Selects a viewpoint of the plan, unless it has been moved or deleted since. */
export function ViewpointLink({ index, viewpoints }: { index: number; viewpoints: ShownViewpoint[] }) {
  const id = viewpoints.find((viewpoint) => viewpoint.index === index)?.id;
  return (
    <button
      type="button"
      className="link"
      disabled={!id}
      onClick={() => id && select({ kind: 'viewpoint', id })}
    >
      Viewpoint {index + 1}
    </button>
  );
}

export function Meter({ share }: { share: number }) {
  return (
    <span className="meter" aria-hidden>
      <span style={{ width: `${Math.min(100 * share, 100)}%` }} />
    </span>
  );
}
