import { Subject, lastValueFrom, takeUntil, type Observable } from 'rxjs';
import { ProgramLog } from '../../apps/process/log.js';
import type { Attempt } from '../workshop/messages.js';

/** How long a cancelled run is waited for. */
const CANCEL_MS = 3000;

export interface AttemptHooks {
  readonly timeoutSeconds?: number;
  /** The run's. */
  readonly signal: AbortSignal;
  onLines(lines: readonly string[]): void;
  onDelegated(runId: string): void;
}

/** Does the work within its time limit, and hands on what it logs, a line at a time and within bounds. */
export async function attempt<T>(hooks: AttemptHooks, work: (attempt: Attempt) => Promise<T>): Promise<T> {
  const { timeoutSeconds, signal } = hooks;
  const ending = new AbortController();
  const abort = (): void => ending.abort(signal.reason);
  const log = new ProgramLog([]);
  const channel = log.channel();
  const send = (notes: readonly { message: string }[]): void => {
    if (notes.length > 0) hooks.onLines(notes.map(({ message }) => message));
  };
  let timer: NodeJS.Timeout | undefined;
  let isOver = false;
  signal.throwIfAborted();
  signal.addEventListener('abort', abort);
  try {
    const result = await work({
      signal: ending.signal,
      begin() {
        if (timeoutSeconds !== undefined && !isOver)
          timer ??= setTimeout(
            () => ending.abort(new Error(`it timed out after ${timeoutSeconds} s`)),
            1000 * timeoutSeconds,
          );
      },
      write(chunk) {
        if (isOver) return;
        channel(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
        send(log.take());
      },
      delegate: (runId) => hooks.onDelegated(runId),
    });
    // A function that heeds its signal may give back what it has so far.
    ending.signal.throwIfAborted();
    return result;
  } catch (error) {
    throw ending.signal.aborted ? ending.signal.reason : error;
  } finally {
    isOver = true;
    clearTimeout(timer);
    signal.removeEventListener('abort', abort);
    send(log.finish());
  }
}

/** For work that cannot be ended: it is left behind. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Waits for a stored run's states to end. If the signal comes first, the run is cancelled. */
export async function seeThrough(
  states: Observable<unknown>,
  signal: AbortSignal,
  cancel: () => Promise<void>,
): Promise<void> {
  const leaving = new Subject<void>();
  const ended = lastValueFrom(states.pipe(takeUntil(leaving)), { defaultValue: undefined });
  try {
    await untilAborted(ended, signal);
  } catch (error) {
    await untilAborted(
      cancel().then(() => ended),
      AbortSignal.timeout(CANCEL_MS),
    ).catch(() => undefined);
    throw error;
  } finally {
    leaving.next();
  }
}
