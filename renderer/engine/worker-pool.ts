import { poolOf, type Pool, type PoolWorker } from '../../solver/parallel/pool.ts';
import { Channel } from './channel.ts';
import type { TaskApi } from './task.worker.ts';

/** More workers than this cost more memory and start-up time than they save. */
const MOST_WORKERS = 12;

/** Starts its worker at its first task, and starts another if that one crashes. */
function taskWorker(): PoolWorker {
  let channel: Channel<TaskApi> | undefined;
  return {
    run(name, input) {
      channel ??= new Channel<TaskApi>(
        new Worker(new URL('./task.worker.ts', import.meta.url), { type: 'module' }),
        () => (channel = undefined),
      );
      return channel.call((tasks) => tasks.run(name, input));
    },
  };
}

export function workerPool(): Pool {
  return poolOf(Array.from({ length: Math.min(navigator.hardwareConcurrency, MOST_WORKERS) }, taskWorker));
}
