import { seededRandom } from '../../../dist/solver/random.js';

/** Latencies and batteries as a mission sets them, in seconds. */
export const MISSION_SETTINGS = {
  default: { least: 480, mean: 3000, cap: 6000, endurance: 1800, turnaround: 180 },
  hard: { least: 360, mean: 900, cap: 1800, endurance: 1080, turnaround: 180 },
};

const [SPEED, CLIMB_RATE, DESCENT_RATE, STOP_SECONDS] = [5, 2.5, 1.5, 5];

function flightTime(from, to) {
  const rise = to[2] - from[2];
  const level = Math.hypot(to[0] - from[0], to[1] - from[1]) / SPEED;
  return STOP_SECONDS + Math.max(level, rise > 0 ? rise / CLIMB_RATE : -rise / DESCENT_RATE);
}

/** `least * (best / score) ^ k` under the cap, with k solved to give the mean. */
function limitsOf(scores, { least, mean, cap }) {
  const best = Math.max(...scores);
  const limitsAt = (power) => scores.map((score) => Math.min(cap, least * (best / score) ** power));
  let [low, high] = [0, 20];
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (limitsAt(middle).reduce((sum, limit) => sum + limit) < mean * scores.length) low = middle;
    else high = middle;
  }
  return limitsAt(low);
}

/** Viewpoints on a shell round a building, with a launch site beside it as the last vertex. */
export function mission(size, seed, settings) {
  const random = seededRandom(seed);
  const points = Array.from({ length: size }, () => {
    const point = [140 * random(), 140 * random(), 10 + 70 * random()];
    const face = Math.floor(5 * random());
    point[face >> 1] = [0, 140, 0, 140, 80][face];
    return point;
  });
  points.push([-30, 70, 0]);
  const scores = Array.from({ length: size }, (_, rank) => Math.exp((-4 * rank) / size));
  return {
    travel: points.map((from) => points.map((to) => (from === to ? 0 : flightTime(from, to)))),
    latency: [...limitsOf(scores, settings), settings.cap],
    depot: { vertex: size, endurance: settings.endurance, turnaround: settings.turnaround },
    instantVisits: true,
  };
}
