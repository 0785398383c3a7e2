import { runTask, type TaskInput, type TaskName, type TaskOutput } from './tasks.ts';

/** Runs tasks, on other threads where it has them. Results never depend on `size`. */
export interface Pool {
  readonly size: number;
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
}

/** One thread that has `runTask` exposed to it. */
export type Lane = Pick<Pool, 'run'>;

/** Lets timers and messages through, so that an abort can arrive during a long computation. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Runs every task on the calling thread. */
export const inlinePool: Pool = {
  size: 1,
  async run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    await breathe();
    return runTask(name, input);
  },
};

/** Gives each task to the first lane that is free. */
export function lanePool(lanes: readonly Lane[]): Pool {
  const idle = [...lanes];
  const waiting: ((lane: Lane) => void)[] = [];
  return {
    size: lanes.length,
    async run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
      const lane = idle.pop() ?? (await new Promise<Lane>((resolve) => waiting.push(resolve)));
      try {
        return await lane.run(name, input);
      } finally {
        const next = waiting.shift();
        if (next) next(lane);
        else idle.push(lane);
      }
    },
  };
}
