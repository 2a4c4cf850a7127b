import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { clock } from '../../../engine/options.js';
import type { Plan } from '../../../engine/plan.js';
import { Filler, type Commission } from './filler.js';
import type { ClusterRules } from './parts.js';

// A thread cannot load TypeScript, so it runs the built file even when this one is run from source.
const THREAD = new URL('../../../../dist/models/stops/start/trial-thread.js', import.meta.url);
/** With fewer clusters, all the trials are over before a thread has started. */
const LEAST_LOADS_FOR_THREADS = 300;
const POLL_MS = 2;

/** Sides to try. Each thread takes the next that no other has. */
export interface Trials {
  readonly commission: Commission;
  readonly sides: readonly number[];
  /** In shared memory: how many have been taken. */
  readonly taken: Int32Array;
  /** On the engine's clock. */
  readonly until: number;
}

export type Outcome = readonly [trial: number, plan: Plan];

export interface Allowance {
  readonly threads: number;
  readonly until: number;
  readonly shouldStop: () => boolean;
}

/** Hands over each plan as it is made. The plans do not depend on the number of threads, but their order does. */
export async function runTrials(
  commission: Commission,
  sides: readonly number[],
  rules: ClusterRules | undefined,
  { threads, until, shouldStop }: Allowance,
  accept: (outcome: Outcome) => void,
): Promise<void> {
  const trials = { commission, sides, until, taken: new Int32Array(new SharedArrayBuffer(4)) };
  // A caller's functions cannot be sent to another thread.
  const isShared = rules === undefined && commission.loads.length >= LEAST_LOADS_FOR_THREADS;
  const isOver = (): boolean => clock() > until || shouldStop();
  let done = 0;
  let failure: Error | undefined;
  const receive = (outcome: Outcome): void => {
    done++;
    accept(outcome);
  };
  const workers = Array.from({ length: isShared ? Math.min(threads, sides.length) - 1 : 0 }, () =>
    new Worker(THREAD, { workerData: trials, execArgv: [] })
      .on('message', receive)
      .on('error', (error) => (failure = error)),
  );
  try {
    takeTrials(trials, rules, isOver, receive);
    // It waits at least once, for what has been sent already.
    while (workers.length > 0 && done < sides.length && !failure) {
      await sleep(POLL_MS);
      if (isOver()) break;
    }
    if (failure) throw failure;
  } finally {
    for (const worker of workers) void worker.off('message', receive).terminate();
  }
}

export function takeTrials(
  { commission, sides, taken }: Trials,
  rules: ClusterRules | undefined,
  isOver: () => boolean,
  report: (outcome: Outcome) => void,
): void {
  const filler = new Filler(commission, rules);
  while (!isOver()) {
    const trial = Atomics.add(taken, 0, 1);
    if (trial >= sides.length) return;
    report([trial, filler.fill(sides[trial], isOver)]);
  }
}
