import { mkdirSync, writeFileSync } from 'node:fs';

const [WIDTH, HEIGHT] = [720, 380];
const AREA = { left: 70, right: 560, top: 44, bottom: 324 };
/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#e69f00', '#cc79a7', '#0072b2', '#009e73'];

function verticalAxis(values, logarithmic) {
  if (logarithmic) {
    const [low, high] = [
      Math.floor(Math.log10(Math.min(...values))),
      Math.ceil(Math.log10(Math.max(...values))),
    ];
    const ticks = Array.from({ length: high - low + 1 }, (_, step) => Number(`1e${low + step}`));
    return { ticks, share: (value) => (Math.log10(value) - low) / (high - low) };
  }
  const step = Math.ceil(Math.max(...values) / 8);
  const steps = Math.ceil(Math.max(...values) / step);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, index) => index * step),
    share: (value) => value / (steps * step),
  };
}

const text = (x, y, content, attributes = '') => `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;

/** Writes a line plot to docs/images. Each series has a `name` and, for each of `xs`, `{ mean, least, most }`. */
export function writePlot(file, { title, xLabel, yLabel, xs, series, logarithmic = false }) {
  const axis = verticalAxis(
    series.flatMap(({ points }) => points.flatMap(({ least, most }) => [least, most])),
    logarithmic,
  );
  const x = (value) =>
    Math.round(AREA.left + 24 + ((value - xs[0]) / (xs.at(-1) - xs[0])) * (AREA.right - AREA.left - 48));
  const y = (value) => Math.round(AREA.bottom - axis.share(value) * (AREA.bottom - AREA.top));
  const parts = [
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(AREA.left, 24, title, 'font-weight="bold"'),
    text((AREA.left + AREA.right) / 2, HEIGHT - 12, xLabel, 'text-anchor="middle"'),
    text(-(AREA.top + AREA.bottom) / 2, 18, yLabel, 'text-anchor="middle" transform="rotate(-90)"'),
    ...xs.map((value) => text(x(value), AREA.bottom + 20, value, 'text-anchor="middle"')),
    ...axis.ticks.flatMap((tick) => [
      `<path d="M${AREA.left} ${y(tick)}H${AREA.right}" stroke="#ddd"/>`,
      text(AREA.left - 8, y(tick) + 4, tick, 'text-anchor="end"'),
    ]),
  ];
  for (const [index, { name, points }] of series.entries()) {
    // Side by side, so that the ranges do not hide one another.
    const at = (place) => x(xs[place]) + 4 * index - 2 * (series.length - 1);
    const line = points.map(({ mean }, place) => `${at(place)} ${y(mean)}`).join('L');
    const ranges = points.map(({ least, most }, place) => `M${at(place)} ${y(least)}V${y(most)}`).join('');
    const legendY = AREA.top + 10 + 22 * index;
    parts.push(
      `<path d="M${line}M${AREA.right + 16} ${legendY}h22" fill="none" stroke="${COLOURS[index]}" stroke-width="2.5"/>`,
      `<path d="${ranges}" stroke="${COLOURS[index]}" opacity="0.6"/>`,
      text(AREA.right + 44, legendY + 4, name),
    );
  }
  const folder = new URL('../../../docs/images/', import.meta.url);
  mkdirSync(folder, { recursive: true });
  const open = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`;
  writeFileSync(new URL(file, folder), [open, ...parts, '</svg>\n'].join('\n'));
}
