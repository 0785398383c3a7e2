import { taskRunner } from '../parallel/task-runner.ts';
import { findFootprints } from './footprint.ts';
import { findVantagePoints, findViewability } from './viewability.ts';
import { findVisibility } from './visibility.ts';

export const viewTasks = { findViewability, findVantagePoints, findVisibility, findFootprints };
export const runViewTask = taskRunner(viewTasks);
