import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { poolOf, type Pool, type PoolWorker } from '../parallel/pool.ts';

/** More threads than this cost more memory and start-up time than they save. */
const MOST_THREADS = 12;

/** Starts its thread when it is first needed. An idle thread does not keep the process alive. */
function threadWorker(): PoolWorker {
  let thread: Worker | undefined;
  const start = (): Worker => {
    if (thread) return thread;
    thread = new Worker(new URL('./worker.js', import.meta.url), { execArgv: [] });
    thread.on('error', () => (thread = undefined)).unref();
    return thread;
  };
  return {
    start,
    async run(name, input) {
      const worker = start();
      worker.ref();
      worker.postMessage({ name, input });
      const [reply] = await once(worker, 'message');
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
