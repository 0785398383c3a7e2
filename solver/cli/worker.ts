import { parentPort } from 'node:worker_threads';
import { runTask, type TaskInput, type TaskName } from '../parallel/tasks.ts';

parentPort?.on('message', async ({ name, input }: { name: TaskName; input: TaskInput<TaskName> }) => {
  try {
    parentPort?.postMessage({ output: await runTask(name, input) });
  } catch (error) {
    parentPort?.postMessage({ error });
  }
});
