import { NEVER, defer, fromEvent, mergeMap, of, takeUntil, throwError, timer } from 'rxjs';
import type { MonoTypeOperatorFunction } from 'rxjs';
import type { DrayError } from '../base/errors.js';
import { generalError } from './failure.js';
import type { SolveControls } from './input.js';

/** How long a run that is told to stop has to send its final message. */
export const STOP_GRACE_MS = 30_000;
/** A Node timer that is set for longer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function overdueError(graceMs: number): DrayError {
  return generalError('unavailable', `the run did not stop within ${graceMs / 1000} s`);
}

/** Fails a stream that outlasts its stop signal by the grace, and so lets go of a stuck worker or a silent server. */
export function withinStopGrace<T>({ stopSignal, stopGraceSeconds }: SolveControls): MonoTypeOperatorFunction<T> {
  const graceMs = stopGraceSeconds === undefined ? STOP_GRACE_MS : stopGraceSeconds * 1000;
  const stopped = defer(() => {
    if (!stopSignal || graceMs > LONGEST_TIMER_MS) return NEVER;
    return stopSignal.aborted ? of(undefined) : fromEvent(stopSignal, 'abort');
  });
  return takeUntil(
    stopped.pipe(
      mergeMap(() => timer(graceMs)),
      mergeMap(() => throwError(() => overdueError(graceMs))),
    ),
  );
}
