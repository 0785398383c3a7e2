import type { Pool } from './pool.ts';
import { yieldToEventLoop } from './yield.ts';

/** Functions that a worker can run, by name. Each is pure, and takes and returns data that can be cloned. */
export type TaskTable = Record<string, (input: never) => unknown>;

export type TaskInput<Tasks extends TaskTable, Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Tasks extends TaskTable, Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

/** Runs one of a stage's tasks in the pool, or on the calling thread when there is none. */
export type TaskRunner<Tasks extends TaskTable> = <Name extends keyof Tasks & string>(
  pool: Pool | undefined,
  name: Name,
  input: TaskInput<Tasks, Name>,
) => Promise<TaskOutput<Tasks, Name>>;

/** A stage's tasks must also be listed in `pipeline/tasks.ts`, which is what the workers load. */
export function taskRunner<Tasks extends TaskTable>(tasks: Tasks): TaskRunner<Tasks> {
  const run = async (pool: Pool | undefined, name: string, input: unknown): Promise<unknown> => {
    if (pool) return pool.run(name, input);
    await yieldToEventLoop();
    return tasks[name](input as never);
  };
  // TypeScript cannot tie a table entry's types to its key.
  return run as TaskRunner<Tasks>;
}
