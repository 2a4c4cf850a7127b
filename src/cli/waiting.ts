import { Observable, defer, lastValueFrom, retry, takeUntil, tap, timer, type ObservableInput } from 'rxjs';
import { DrayError } from '../base/errors.js';
import { onInterrupt } from '../base/interrupt.js';
import { generalError } from '../runs/failure.js';

const RETRIES = { count: 60, everyMs: 1000 };

/** Resolves to a stream's last value. Ctrl-C only ends the waiting, and `advice` says what is left. */
export function untilInterrupted<T>(stream: Observable<T>, advice: string): Promise<T> {
  const interrupts = new Observable((subscriber) =>
    onInterrupt(() => subscriber.error(generalError('cancelled', `interrupted; ${advice}`))),
  );
  return lastValueFrom(stream.pipe(takeUntil(interrupts)));
}

/** Watches again if the server goes away, as for a restart, once it has been reached. */
export function outlastingRestarts<T>(watch: () => Observable<T>): Observable<T> {
  let isReached = false;
  const delay = (error: unknown): ObservableInput<unknown> =>
    isReached && error instanceof DrayError && error.code === 'unavailable'
      ? timer(RETRIES.everyMs)
      : Promise.reject(error);
  return defer(watch).pipe(
    tap(() => (isReached = true)),
    retry({ count: RETRIES.count, resetOnSuccess: true, delay }),
  );
}
