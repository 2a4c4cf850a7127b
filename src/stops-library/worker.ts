import { defer, switchMap, tap, type Observable } from 'rxjs';
import { DrayError } from '../base/errors.js';
import type { SolveControls } from '../runs/input.js';
import { preloadLocalWorker, solveLocally } from '../runs/local.js';
import type { Payload } from '../runs/threads/messages.js';

/** A run that ends by itself leaves its worker for the next. */
let isWorkerLeft = false;

/** Loads a worker before the run's clock starts. That could take the whole of a short time limit. */
export function solveOnceLoaded(payload: Payload, controls: SolveControls): Observable<Uint8Array> {
  return defer(async () => {
    if (isWorkerLeft) isWorkerLeft = false;
    else await preloadLocalWorker();
  }).pipe(
    switchMap(() => solveLocally(payload, controls)),
    tap({
      complete: () => (isWorkerLeft = true),
      error: (error: unknown) => (isWorkerLeft ||= error instanceof DrayError && error.code === 'invalid'),
    }),
  );
}
