import { InfeasibleError } from '../errors.ts';
import { formatDuration } from '../settings/duration.ts';

/** A sortie holds more than its target does. A caller may plan again with `enduranceSeconds`. */
export class SortieTooLongError extends InfeasibleError {
  readonly enduranceSeconds: number;

  constructor(cause: string, enduranceSeconds: number) {
    const remedy = `Plan again with an endurance of ${formatDuration(enduranceSeconds)} or less, or with fewer viewpoints.`;
    super(cause, remedy, 'endurance');
    this.enduranceSeconds = enduranceSeconds;
  }
}

/** Maps every item. Of those that are too long it reports the tightest, whose endurance then suits them all. */
export function mapOrTightest<Item, Result>(items: readonly Item[], map: (item: Item) => Result): Result[] {
  const results: Result[] = [];
  let tightest: SortieTooLongError | undefined;
  for (const item of items) {
    try {
      results.push(map(item));
    } catch (error) {
      if (!(error instanceof SortieTooLongError)) throw error;
      if (error.enduranceSeconds < (tightest?.enduranceSeconds ?? Infinity)) tightest = error;
    }
  }
  if (tightest) throw tightest;
  return results;
}
