import type { z } from 'zod';

const KINDS: Record<string, string> = {
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
};

function whatIsWrong(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'too_big':
      return issue.origin === 'array'
        ? `may have at most ${issue.maximum} items`
        : `must be ${issue.inclusive ? 'at most' : 'under'} ${issue.maximum}`;
    case 'too_small':
      return issue.origin === 'array'
        ? `must have at least ${issue.minimum} items`
        : `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    case 'invalid_value':
      return `must be ${issue.values.map((value) => JSON.stringify(value)).join(' or ')}`;
    case 'invalid_union':
      return issue.path.at(-1) === 'shape'
        ? 'must be "box" or "cylinder"'
        : 'has none of the forms that it may take';
    case 'custom':
      return `is wrong: ${issue.message}`;
    default:
      return 'is not of the right form';
  }
}

/** A schema's complaint in plain words, such as `the radius of item 2 must be above 0`. */
export function plainIssue(issue: z.core.$ZodIssue): string {
  const parts = issue.path.map((key) => (typeof key === 'number' ? `item ${key + 1}` : `the ${String(key)}`));
  return `${parts.toReversed().join(' of ') || 'it'} ${whatIsWrong(issue)}`;
}
