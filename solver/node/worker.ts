import { parentPort } from 'node:worker_threads';
import { runTask } from '../pipeline/tasks.ts';

parentPort?.on('message', async ({ name, input }: { name: string; input: unknown }) => {
  try {
    parentPort?.postMessage({ output: await runTask(name, input) });
  } catch (error) {
    parentPort?.postMessage({ error });
  }
});
