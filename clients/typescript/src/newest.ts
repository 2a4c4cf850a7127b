import type { Observable } from 'rxjs';
import type { SolutionResponse } from '../../../src/gen/dray/routing/v1/solution.js';

/** The plans of a stream, passing over any that a newer one overtakes. Leaving the loop unsubscribes. */
export async function* newest(source: Observable<SolutionResponse>): AsyncGenerator<SolutionResponse, void> {
  const waiting: SolutionResponse[] = [];
  const endings: (() => void)[] = [];
  let wake = (): void => undefined;
  const end = (finish: () => void): void => {
    endings.push(finish);
    wake();
  };
  const subscription = source.subscribe({
    next(plan) {
      const isHeartbeat = plan.routes.length === 0 && !plan.progress?.isFinal;
      if (!isHeartbeat || waiting.length === 0) waiting[0] = plan;
      wake();
    },
    error: (error: unknown) =>
      end(() => {
        throw error;
      }),
    complete: () => end(() => undefined),
  });
  try {
    while (waiting.length > 0 || endings.length === 0) {
      if (waiting.length > 0) yield waiting.pop()!;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
    endings[0]();
  } finally {
    subscription.unsubscribe();
  }
}
