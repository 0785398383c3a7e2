/** After Okabe and Ito's palette, which colour-blind readers can tell apart, without its yellow. */
const DRONE_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];

export function droneColour(drone: number): string {
  return DRONE_COLOURS[drone % DRONE_COLOURS.length];
}
