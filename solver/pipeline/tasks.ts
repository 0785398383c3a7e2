import { missionTasks } from '../mission/tasks.ts';
import type { TaskTable } from '../parallel/task-runner.ts';
import { routingTasks } from '../routing/tasks.ts';
import { viewTasks } from '../views/tasks.ts';

const TASKS: TaskTable = { ...viewTasks, ...routingTasks, ...missionTasks };

/** What a worker does with each message from its pool. */
export async function runTask(name: string, input: unknown): Promise<unknown> {
  return TASKS[name](input as never);
}
