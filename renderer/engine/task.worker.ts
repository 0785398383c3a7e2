import './no-eval.ts';
import { runTask } from '../../solver/pipeline/tasks.ts';
import { serve } from './channel.ts';

const tasks = { run: runTask };
export type TaskApi = typeof tasks;

serve(tasks);
