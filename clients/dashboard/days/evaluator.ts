import { effect } from '@preact/signals';
import type { Fault, FrontierPoint, PlanView } from '../contract.js';
import { ApiError, faultsOf, post } from '../server/api.js';
import type { Period } from './period.js';

const RETRY_MS = 2000;

/** Has the server evaluate each point that comes on show, one at a time. Returns a function that ends that. */
export function keepEvaluated(
  period: Period,
  runId: string,
  onFaults: (faults: readonly Fault[] | undefined) => void,
): () => void {
  let [isBusy, isOver] = [false, false];
  let shown: FrontierPoint | undefined;
  // Each message brings new copies of the points that it keeps.
  const isShown = ({ cost, balance }: FrontierPoint): boolean => cost === shown?.cost && balance === shown.balance;
  const catchUp = async (): Promise<void> => {
    isBusy = true;
    for (let point = period.point.peek(); !isOver && !isShown(point); point = period.point.peek()) {
      try {
        period.evaluation.value = await post<PlanView>(
          `runs/${runId}/evaluate`,
          JSON.stringify({ routes: point.routes }),
        );
        shown = point;
        onFaults(undefined);
      } catch (error) {
        onFaults(faultsOf(error));
        if (!(error instanceof ApiError && error.mayPass)) break;
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
    isBusy = false;
  };
  const dispose = effect(() => void (period.point.value && !isBusy && catchUp()));
  return () => {
    isOver = true;
    dispose();
  };
}
