/** Runs named tasks on other threads. Results never depend on `size`. */
export interface Pool {
  readonly size: number;
  run(name: string, input: unknown): Promise<unknown>;
  /** Starts the threads ahead of their first task, so that they load while other work goes on. */
  start?(): void;
}

/** One thread that can run every task. */
export type PoolWorker = Pick<Pool, 'run' | 'start'>;

/** Gives each task to the first worker that is free. */
export function poolOf(workers: readonly PoolWorker[]): Pool {
  const idle = [...workers];
  const waiting: ((worker: PoolWorker) => void)[] = [];
  return {
    size: workers.length,
    start: () => workers.forEach((worker) => worker.start?.()),
    async run(name, input) {
      const worker = idle.pop() ?? (await new Promise<PoolWorker>((resolve) => waiting.push(resolve)));
      try {
        return await worker.run(name, input);
      } finally {
        const next = waiting.shift();
        if (next) next(worker);
        else idle.push(worker);
      }
    },
  };
}
