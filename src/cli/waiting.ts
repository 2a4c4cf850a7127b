import { Observable, lastValueFrom, takeUntil } from 'rxjs';
import { onInterrupt } from '../base/interrupt.js';
import { generalError } from '../runs/failure.js';

/** Resolves to a stream's last value. Ctrl-C only ends the waiting, and `advice` says what is left. */
export function untilInterrupted<T>(stream: Observable<T>, advice: string): Promise<T> {
  const interrupts = new Observable((subscriber) =>
    onInterrupt(() => subscriber.error(generalError('cancelled', `interrupted; ${advice}`))),
  );
  return lastValueFrom(stream.pipe(takeUntil(interrupts)));
}
