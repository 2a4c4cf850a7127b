import { lastValueFrom, tap, type Observable } from 'rxjs';
import { DrayError } from '../base/errors.js';
import { STOP_GRACE_SECONDS, onInterrupt } from '../base/interrupt.js';
import type { SolutionResponse as StopsResponse } from '../gen/dray/stops/v1/stops.js';
import type { ModelKind, ModelResponse } from '../models/model.js';
import type { SolveControls } from '../runs/input.js';
import { hasFrontier } from './frontier-summary.js';
import { ProgressLine } from './progress-line.js';

/** Shows a run's progress, and gives its final plan. If it is interrupted and then sends none, its newest will do. */
export async function followRun(
  model: ModelKind,
  start: (controls: SolveControls) => Observable<ModelResponse>,
  onPlan: (plan: ModelResponse) => void,
): Promise<ModelResponse> {
  const progress = new ProgressLine(process.stderr);
  const interruption = new AbortController();
  onInterrupt(() => {
    progress.note('Stopping with the best plan so far. Interrupt again to quit without it.');
    interruption.abort();
  });

  let newestPlan: ModelResponse | undefined;
  const receive = (response: ModelResponse): void => {
    if (!isHeartbeat(model, response, newestPlan)) onPlan((newestPlan = response));
    progress.show(response);
  };
  try {
    const responses = start({ stopSignal: interruption.signal, stopGraceSeconds: STOP_GRACE_SECONDS });
    return await lastValueFrom(responses.pipe(tap(receive)));
  } catch (error) {
    const isUnanswered = interruption.signal.aborted && error instanceof DrayError && error.code === 'unavailable';
    if (!isUnanswered || !newestPlan) throw error;
    const warning = `${error.message}, so this is its newest plan, with no reasons for the jobs left out`;
    return { ...newestPlan, warnings: [...newestPlan.warnings, warning] };
  } finally {
    progress.clear();
  }
}

function isHeartbeat(model: ModelKind, response: ModelResponse, newestPlan: ModelResponse | undefined): boolean {
  if (model.name === 'stops') return !(response as StopsResponse).output;
  if (hasFrontier(response)) return response.frontier.length === 0 && !response.instance;
  const { progress } = response;
  return newestPlan !== undefined && !progress?.isFinal && progress?.objective === newestPlan.progress?.objective;
}
