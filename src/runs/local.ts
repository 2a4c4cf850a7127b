import { randomUUID } from 'node:crypto';
import { defer, filter, finalize, map, type Observable } from 'rxjs';
import { clock } from '../engine/options.js';
import { DEFAULT_MODEL_LIMITS } from '../models/model.js';
import type { SolveControls } from './input.js';
import type { Payload } from './threads/messages.js';
import { WorkerPool } from './threads/pool.js';
import { createFlag, raise } from './threads/shared-memory.js';
import { withinStopGrace } from './stop-grace.js';

const pool = new WorkerPool({
  limits: DEFAULT_MODEL_LIMITS,
  maxFaults: Infinity,
  maxIdle: 1,
  findInput: async () => undefined,
});

/** Loading a worker takes a few tenths of a second, which would otherwise come out of the first time limit. */
export function preloadLocalWorker(): Promise<void> {
  return pool.preload();
}

/** Solves in a worker of this process, with no queue and no store. Emits encoded responses. */
export function solveLocally(payload: Payload, controls: SolveControls = {}): Observable<Uint8Array> {
  const { stopSignal } = controls;
  return defer(() => {
    const stopFlag = createFlag();
    const stop = (): void => raise(stopFlag);
    if (stopSignal?.aborted) stop();
    stopSignal?.addEventListener('abort', stop);
    return pool
      .run({ ...payload, type: 'solve', runId: randomUUID(), startedAt: clock(), deadline: Infinity, stopFlag })
      .pipe(
        filter((event) => event.type === 'frame'),
        map(({ frame }) => frame.response),
        withinStopGrace(controls),
        finalize(() => stopSignal?.removeEventListener('abort', stop)),
      );
  });
}
