import './no-eval.ts';
import { runTask } from '../../solver/pipeline/tasks.ts';
import { serve } from './channel.ts';

const lane = { run: runTask };
export type LaneApi = typeof lane;

serve(lane);
