import { lanePool, type Lane, type Pool } from '../../solver/parallel/pool.ts';
import type { TaskInput, TaskName, TaskOutput } from '../../solver/parallel/tasks.ts';
import { Channel } from './channel.ts';
import type { LaneApi } from './lane.worker.ts';

/** More workers than this cost more memory and start-up time than they save. */
const MOST_WORKERS = 12;

/** Starts its worker at its first task, and again after a death. */
function workerLane(): Lane {
  let channel: Channel<LaneApi> | undefined;
  return {
    run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
      channel ??= new Channel<LaneApi>(
        new Worker(new URL('./lane.worker.ts', import.meta.url), { type: 'module' }),
        () => (channel = undefined),
      );
      return channel.call((lane) => lane.run(name, input)) as Promise<TaskOutput<Name>>;
    },
  };
}

export function workerPool(): Pool {
  return lanePool(Array.from({ length: Math.min(navigator.hardwareConcurrency, MOST_WORKERS) }, workerLane));
}
