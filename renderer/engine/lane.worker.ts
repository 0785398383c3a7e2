import './no-eval.ts';
import { runTask, type TaskInput, type TaskName } from '../../solver/parallel/tasks.ts';
import { serve } from './channel.ts';

const lane = {
  run: (name: TaskName, input: unknown): Promise<unknown> => runTask(name, input as TaskInput<TaskName>),
};
export type LaneApi = typeof lane;

serve(lane);
