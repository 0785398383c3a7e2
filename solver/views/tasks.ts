import { taskRunner } from '../parallel/task-runner.ts';
import { findExposure, findVantagePoints } from './exposure.ts';
import { findFootprints } from './footprint.ts';
import { findSights } from './sight.ts';

export const viewTasks = { findExposure, findVantagePoints, findSights, findFootprints };
export const runViewTask = taskRunner(viewTasks);
