// Choices as people spell them.
import { AIRCRAFT } from './presets.ts';

const OTHER_SPELLINGS: Record<string, string> = {
  m: 'metre metres meter meters',
  cm: 'centimetre centimetres centimeter centimeters',
  mm: 'millimetre millimetres millimeter millimeters',
  ft: 'foot feet',
  in: 'inch inches',
  y: '+y',
  z: '+z',
  x: '+x',
  'mavic-3e': 'm3e mavic3enterprise',
  'matrice-4e': 'm4e',
  'matrice-30': 'm30',
  'matrice-350-p1': 'm350 matrice350',
  ardupilot: 'arducopter',
};

/** Without case, spaces, the maker's name, or any hyphen but a leading sign. */
function bare(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/^dji\W*/, '')
    .replace(/(?!^)[\s_,-]+/g, '');
}

/** The one of `choices` that a text names, or the text itself if it names none. */
export function choiceNamed(text: string, choices: readonly string[]): string {
  const labels = new Map(Object.entries(AIRCRAFT).map(([name, { label }]) => [name, label]));
  const spellingsOf = (choice: string): string[] => [
    choice,
    labels.get(choice) ?? choice,
    ...(OTHER_SPELLINGS[choice]?.split(' ') ?? []),
  ];
  return choices.find((choice) => spellingsOf(choice).some((name) => bare(name) === bare(text))) ?? text;
}
