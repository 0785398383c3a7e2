export const UP_AXES = ['z', 'y', 'x', '-z', '-y', '-x'] as const;
export type UpAxis = (typeof UP_AXES)[number];

export const LENGTH_UNITS = ['m', 'cm', 'mm', 'ft', 'in'] as const;
export type LengthUnit = (typeof LENGTH_UNITS)[number];

export const UNIT_NAMES: Record<LengthUnit, string> = {
  m: 'metres',
  cm: 'centimetres',
  mm: 'millimetres',
  ft: 'feet',
  in: 'inches',
};

export const QUALITIES = ['draft', 'standard', 'high', 'inspection'] as const;
export type Quality = (typeof QUALITIES)[number];

export const CAPTURES = ['stop', 'moving'] as const;

export const SEPARATION_METHODS = ['distance', 'timing'] as const;
export type SeparationMethod = (typeof SEPARATION_METHODS)[number];

export const ALGORITHMS = [
  'best',
  'approximation',
  'greedy',
  'orienteering',
  'latency-walks',
  'exact',
] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

/** The exact search needs whole-number times, which no mission has. */
export const MISSION_ALGORITHMS = ALGORITHMS.filter((algorithm) => algorithm !== 'exact');
