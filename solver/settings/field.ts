import { z } from 'zod';
import type { Stage } from '../parallel/work.ts';

/** The step of the workflow under which forms and help list a setting. */
export type Step = 'model' | 'site' | 'views' | 'freshness' | 'fleet';

export type Unit = 'm' | 's' | 'deg' | 'm/s' | 'm/s²' | 'm/s³' | 'deg/s' | 'mm' | 'cm/px' | 'px' | '%' | '';

/** How a value is typed in. A `structure` is drawn on the model, or given to a flag in a form of its own. */
export type Input =
  | { kind: 'number'; unit: Unit; min: number; max: number; whole: boolean; acceptsNone: boolean }
  | { kind: 'choice'; choices: readonly string[] }
  | { kind: 'switch' }
  | { kind: 'text' }
  | { kind: 'structure' };

export interface About {
  label: string;
  help: string;
  step: Step;
  /** The first stage that a change outdates. */
  stage: Stage;
  /** One of its step's few main settings. Forms fold the others away. */
  main?: boolean;
  /** What stands in when the setting is left out, for those with no fixed default. */
  otherwise?: string;
}

export interface Field<Value> extends About {
  input: Input;
  schema: z.ZodType<Value>;
  default: Value;
}

interface Range {
  unit: Unit;
  min: number;
  max: number;
  whole?: boolean;
}

function inRange({ min, max, whole }: Range): z.ZodNumber {
  return (whole ? z.number().int() : z.number()).min(min).max(max);
}

function numberInput({ unit, min, max, whole = false }: Range, acceptsNone: boolean): Input {
  return { kind: 'number', unit, min, max, whole, acceptsNone };
}

export function numberField(initial: number, range: Range, about: About): Field<number> {
  return { ...about, input: numberInput(range, false), schema: inRange(range), default: initial };
}

/** A number that is worked out when it is left out. */
export function optionalNumberField(range: Range, about: About): Field<number | undefined> {
  return {
    ...about,
    input: numberInput(range, false),
    schema: inRange(range).optional(),
    default: undefined,
  };
}

/** A limit that null ("none") turns off. */
export function limitField(range: Range, about: About): Field<number | null | undefined> {
  return { ...about, input: numberInput(range, true), schema: inRange(range).nullish(), default: undefined };
}

export function choiceField<Choice extends string, Initial extends Choice | undefined>(
  initial: Initial,
  choices: readonly Choice[],
  about: About,
): Field<Choice | Initial> {
  const schema = z.enum(choices as [Choice, ...Choice[]]);
  return { ...about, input: { kind: 'choice', choices }, schema, default: initial };
}

export function switchField(about: About): Field<boolean> {
  return { ...about, input: { kind: 'switch' }, schema: z.boolean(), default: false };
}

export function textField(about: About): Field<string | undefined> {
  return { ...about, input: { kind: 'text' }, schema: z.string().max(20_000), default: undefined };
}

export function structureField<Value>(schema: z.ZodType<Value>, about: About): Field<Value | undefined> {
  return { ...about, input: { kind: 'structure' }, schema, default: undefined };
}

export function listField<Item>(item: z.ZodType<Item>, about: About): Field<Item[]> {
  return { ...about, input: { kind: 'structure' }, schema: z.array(item).max(5000), default: [] };
}
