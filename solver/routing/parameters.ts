// What the parameter objects of the routing solvers are built from.
import { z } from 'zod';
import { InputError } from '../errors.ts';

/** A probability, or a part of a whole. */
export const fraction = (byDefault: number) => z.number().min(0).max(1).default(byDefault);
/** The same without 0 and 1, for a value that a loop relies on to make progress. */
export const properFraction = (byDefault: number) => z.number().gt(0).lt(1).default(byDefault);
export const positive = (byDefault: number) => z.number().positive().default(byDefault);
export const nonNegative = (byDefault: number) => z.number().min(0).default(byDefault);
/** A factor that makes something larger. */
export const growth = (byDefault: number) => z.number().gt(1).default(byDefault);
export const count = (byDefault: number) => z.int().min(1).default(byDefault);

/** The defaults of `schema` with `changes` applied. Throws for an unknown name or a value out of range. */
export function parametersOf<Schema extends z.ZodType>(
  schema: Schema,
  changes: z.input<Schema>,
): z.output<Schema> {
  const result = schema.safeParse(changes, { reportInput: true });
  if (result.success) return result.data;
  const [{ path, input, message }] = result.error.issues;
  const subject =
    path.length > 0 ? `The routing parameter ${path.join('.')} is` : 'The routing parameters are';
  const shown = typeof input === 'number' ? input : JSON.stringify(input);
  throw new InputError(`${subject} ${shown}. ${message}.`, 'Correct it, or leave it out for the default.');
}
