import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Subscribable } from './model.js';

/** A stream that never waits is paused this often, so that signals and requests are still heard. */
const TURN_MS = 10;

type Accept = (solution: unknown) => void;

/** Passes on each solution that a model gives, however it gives them. Ends when the model has, or has been left. */
export async function drain(returned: unknown, accept: Accept, leave: AbortSignal): Promise<void> {
  const outcome = await returned;
  if (hasMethod(outcome, 'subscribe')) return listen(outcome as Subscribable<unknown>, accept, leave);
  // A list is one solution, though it is iterable.
  const isGenerator = Object.prototype.toString.call(outcome) === '[object Generator]';
  if (isGenerator || hasMethod(outcome, Symbol.asyncIterator)) {
    return iterate(outcome as AsyncIterable<unknown>, accept, leave);
  }
  if (outcome !== undefined) accept(outcome);
}

async function iterate(solutions: AsyncIterable<unknown>, accept: Accept, leave: AbortSignal): Promise<void> {
  let pausedAt = performance.now();
  for await (const solution of solutions) {
    if (leave.aborted) return;
    accept(solution);
    if (performance.now() - pausedAt < TURN_MS) continue;
    await nextTurn();
    pausedAt = performance.now();
  }
}

async function listen(solutions: Subscribable<unknown>, accept: Accept, leave: AbortSignal): Promise<void> {
  let subscription: { unsubscribe(): void } | undefined;
  await new Promise<void>((complete, error) => {
    if (leave.aborted) return complete();
    leave.addEventListener('abort', () => complete());
    const next = (solution: unknown): void => {
      try {
        accept(solution);
      } catch (thrown) {
        error(thrown);
      }
    };
    subscription = solutions.subscribe({ next, error, complete });
  }).finally(() => subscription?.unsubscribe());
}

function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | undefined)?.[name] === 'function';
}
