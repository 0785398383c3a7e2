import { yieldToEventLoop } from '../../parallel/yield.ts';
import { seededRandom } from '../../random.ts';
import { circuitOf, visitSeconds, type Circuit } from '../circuit.ts';
import type { Network } from '../network.ts';
import { distanceRule, TimingRule } from './conflicts.ts';
import { ContactFinder } from './contacts.ts';
import { Strain, teamsOf, type Demands } from './demands.ts';
import { Moves } from './moves.ts';
import { Repair } from './repair.ts';

export interface SeparationTask {
  network: Network;
  demands: Demands;
  separationM: number;
  marginSeconds: number;
  seed: number;
  signal: AbortSignal | undefined;
}

/** Even with no margin asked for, two drones are not in one place at one instant. */
const LEAST_MARGIN_SECONDS = 0.6;

/** A sweep makes headway when it cuts the least total so far by this share. */
const HEADWAY = 0.03;
const PATIENCE = { distance: 4, timing: 25 };

/** Routes that are this entangled cannot be parted by detours, so no time is spent on trying. */
const MOST_CONFLICTS_PER_VISIT = 1.5;

/** The shares of the spare time that are turned into waits, on successive attempts. The rest lets gaps grow. */
const SPARE_SHARES = [0.4, 0.75];

/** More waiting than this only tires the batteries. */
const MOST_SLOWDOWN = 1.08;
const PHASE_ROUNDS = 2;

async function sweepUntilClear(
  repair: Repair,
  patience: number,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  let least = Infinity;
  for (let idleSweeps = 0; idleSweeps < patience; idleSweeps++) {
    const troubles = repair.troubles();
    const total = troubles.reduce((sum, { conflict }) => sum + conflict, 0);
    if (total === 0) return true;
    if (total < least * (1 - HEADWAY)) [least, idleSweeps] = [total, -1];
    for (const trouble of troubles) repair.mend(trouble);
    await yieldToEventLoop();
    signal?.throwIfAborted();
  }
  return repair.troubles().length === 0;
}

/** Reroutes, reorders and reassigns until no two routes come within the separation. Undefined if that fails. */
export async function separateByDistance(
  circuits: readonly Circuit[],
  task: SeparationTask,
): Promise<Circuit[] | undefined> {
  const { network, demands, separationM, seed, signal } = task;
  if (teamsOf(circuits).length < circuits.length) return undefined;
  const random = seededRandom(seed, 2);
  const rule = distanceRule(new ContactFinder(separationM, network.dynamics));
  const repair = new Repair(circuits, demands, rule, new Moves(network, separationM, random), random);

  const conflicts = repair.troubles().reduce((sum, { conflict }) => sum + conflict, 0);
  const visits = circuits.reduce((sum, circuit) => sum + circuit.visits.length, 0);
  if (conflicts > MOST_CONFLICTS_PER_VISIT * visits + 40) return undefined;
  return (await sweepUntilClear(repair, PATIENCE.distance, signal)) ? repair.circuits : undefined;
}

/** Every time grows by `factor`, through waits, so that repairs find spare seconds wherever they need them. */
function slowed({ pad, visits, arrivals }: Circuit, factor: number): Circuit {
  const padded = visits.map((visit) => ({ ...visit, wait: visit.wait + (factor - 1) * visitSeconds(visit) }));
  return circuitOf(pad, padded, factor * arrivals[0]);
}

function shiftPhases({ circuits, teams }: Repair, rule: TimingRule): void {
  for (let round = 0; round < PHASE_ROUNDS; round++) {
    for (const [place, team] of teams.entries()) {
      // The first round places each team among those before it only.
      const others = (round === 0 ? teams.slice(0, place) : teams.toSpliced(place, 1)).flat();
      const delay = rule.bestDelay(
        team.map((drone) => circuits[drone]),
        others.map((drone) => circuits[drone]),
      );
      for (const drone of team) {
        const { pad, visits, arrivals } = circuits[drone];
        circuits[drone] = circuitOf(pad, visits, arrivals[0] + delay);
      }
    }
  }
}

/** For circuits of one period: shifts their phases, then mends what is left. Undefined if that fails. */
export async function separateByTiming(
  circuits: readonly Circuit[],
  task: SeparationTask,
): Promise<Circuit[] | undefined> {
  const { network, demands, separationM, marginSeconds, seed, signal } = task;
  const random = seededRandom(seed, 3);
  const contacts = new ContactFinder(separationM, network.dynamics);
  const rule = new TimingRule(contacts, Math.max(LEAST_MARGIN_SECONDS, marginSeconds));
  const spare = Math.max(0, 1 / new Strain(demands).of(circuits) - 1);

  for (const share of SPARE_SHARES) {
    const factor = Math.min(MOST_SLOWDOWN, 1 + share * spare);
    const start = circuits.map((circuit) => slowed(circuit, factor));
    const repair = new Repair(start, demands, rule, new Moves(network, separationM, random), random);
    shiftPhases(repair, rule);
    if (await sweepUntilClear(repair, PATIENCE.timing, signal)) return repair.circuits;
  }
  return undefined;
}
