import { routingTasks } from '../routing/tasks.ts';
import { viewTasks } from '../views/tasks.ts';

/** Every function that a worker can run. Each is pure, and takes and returns data that can be cloned. */
export const tasks = { ...viewTasks, ...routingTasks };

type Tasks = typeof tasks;
export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Tasks[Name] extends (input: never) => infer Output
  ? Awaited<Output>
  : never;

export function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
): Promise<TaskOutput<Name>> {
  // TypeScript cannot tie a table entry's parameter type to its key.
  const task = tasks[name] as unknown as (input: TaskInput<Name>) => TaskOutput<Name>;
  return Promise.resolve(task(input));
}
