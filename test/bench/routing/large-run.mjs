// Solves one large instance in a process of its own, so that the peak memory is its alone.
//   node large-run.mjs INSTANCE ALGORITHM
import { readFileSync } from 'node:fs';
import { trial } from './trial.mjs';

const [file, algorithm] = process.argv.slice(2);
const { robots, lowerBound, seconds, cpuSeconds } = await trial(
  JSON.parse(readFileSync(file, 'utf8')),
  algorithm,
);
console.log(
  JSON.stringify({
    robots,
    lowerBound,
    seconds,
    cpuSeconds,
    megabytes: process.resourceUsage().maxRSS / 1024,
  }),
);
