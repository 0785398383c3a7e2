import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { poolOf, type Pool, type PoolWorker } from '../parallel/pool.ts';

/** More threads than this cost more memory and start-up time than they save. */
const MOST_THREADS = 12;

/** Starts its thread at its first task. An idle thread does not keep the process alive. */
function threadWorker(): PoolWorker {
  let thread: Worker | undefined;
  return {
    async run(name, input) {
      const worker = (thread ??= new Worker(new URL('./worker.js', import.meta.url), { execArgv: [] }));
      worker.ref();
      worker.postMessage({ name, input });
      const [reply] = await once(worker, 'message').catch((error: unknown) => {
        thread = undefined;
        throw error;
      });
      worker.unref();
      if ('error' in reply) throw reply.error;
      return reply.output;
    },
  };
}

/** A pool of Node worker threads, one for each core unless `threads` is given. */
export function threadPool(threads = Math.min(availableParallelism(), MOST_THREADS)): Pool {
  return poolOf(Array.from({ length: threads }, threadWorker));
}
