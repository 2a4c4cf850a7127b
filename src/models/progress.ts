import { clock, type Incumbent, type StopReason } from '../engine/options.js';
import { Progress_StopReason, type Progress } from '../gen/dray/routing/v1/options.js';
import type { RunContext } from './model.js';

const STOP_REASONS: Record<StopReason | 'evaluated', Progress_StopReason> = {
  'time-limit': Progress_StopReason.TIME_LIMIT,
  'iteration-limit': Progress_StopReason.ITERATION_LIMIT,
  stalled: Progress_StopReason.STALLED,
  stopped: Progress_StopReason.STOPPED,
  optimal: Progress_StopReason.OPTIMAL,
  evaluated: Progress_StopReason.EVALUATED,
};

/** What any run tells of itself. `stopReason` is undefined while it goes on. */
export function runProgress(
  { runId, startedAt, haste, resume }: RunContext,
  sequence: number,
  stopReason: StopReason | 'evaluated' | undefined,
): Progress {
  const isCutShort = stopReason === 'iteration-limit' || stopReason === 'time-limit';
  const reason = haste && isCutShort ? haste : stopReason;
  return {
    runId,
    sequence: (resume?.sequence ?? 0) + sequence,
    elapsedSeconds: (clock() - startedAt) / 1000,
    isFinal: stopReason !== undefined,
    stopReason: reason === undefined ? Progress_StopReason.RUNNING : STOP_REASONS[reason],
  };
}

export function toProgress(
  context: RunContext,
  sequence: number,
  { schedule, iterations }: Pick<Incumbent, 'schedule' | 'iterations'>,
  stopReason: StopReason | 'evaluated' | undefined,
): Progress {
  return {
    ...runProgress(context, sequence, stopReason),
    objective: schedule.cost,
    iterations: (context.resume?.iterations ?? 0) + iterations,
    unservedJobs: schedule.unserved.length,
    usedVehicles: schedule.routes.length,
  };
}
