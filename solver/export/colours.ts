/** After Okabe and Ito's palette, which colour-blind readers can tell apart, changed to show on white and on dark grey. */
const DRONE_COLOURS = [
  '#0a84d0',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#b5a900',
  '#8877dd',
  '#44aa99',
  '#aa4499',
];

export function droneColour(drone: number): string {
  return DRONE_COLOURS[drone % DRONE_COLOURS.length];
}
