import { taskRunner, type TaskRunner } from '../parallel/task-runner.ts';
import { findFootprints } from './footprint.ts';
import { findVantagePoints, findViewability } from './viewability.ts';
import { findVisibility } from './visibility.ts';

export const viewTasks = { findViewability, findVantagePoints, findVisibility, findFootprints };
const run = taskRunner(viewTasks);

/** A page that is not isolated may not send the tree's memory to a worker, and so casts its rays itself. */
export const runViewTask: TaskRunner<typeof viewTasks> = (pool, name, input) =>
  run(typeof SharedArrayBuffer === 'undefined' ? undefined : pool, name, input);
