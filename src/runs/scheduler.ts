import { NEVER, concatMap, concatWith, defer, filter, finalize, map, merge, of, race, switchMap, timer } from 'rxjs';
import type { Observable } from 'rxjs';
import { clock } from '../engine/options.js';
import type { Haste } from '../models/model.js';
import { Lane, spendOn, type LaneLimits } from './lane.js';
import type { Payload, Task, TaskEvent } from './messages.js';
import type { WorkerPool } from './pool.js';
import type { Run } from './run.js';
import { STOP_GRACE_MS } from './stop-grace.js';

/** How many short tasks run at once. */
export const SHORT_SLOTS = 2;
/** A queued run jumps the queue this long before its deadline, to get a first plan in time. */
const LAST_CALL_MS = 1000;
/** Allowed beyond the longest time limit before a run is taken to hang. */
const OVERRUN_MS = 1000;

export interface Submission extends Payload {
  /** On the engine's `clock()`. */
  readonly arrivedAt: number;
  /** On the same clock: when the final message must be on its way, or Infinity. */
  readonly deadline: number;
}

/** Decides when work gets a worker. Short tasks have a lane of their own, and never wait for a search. */
export class Scheduler {
  private readonly searches: Lane;
  private readonly shortTasks: Lane;

  constructor(
    private readonly pool: WorkerPool,
    limits: LaneLimits,
    private readonly maxRunSeconds: number,
  ) {
    this.searches = new Lane(limits);
    this.shortTasks = new Lane({ ...limits, slots: SHORT_SLOTS, maxWaiting: Math.max(limits.maxWaiting, 100) });
  }

  runShort(task: Task & Payload): Observable<TaskEvent> {
    return this.shortTasks.turn(task.bytes.length).pipe(spendOn(() => this.pool.run(task)));
  }

  solve(run: Run, submission: Submission): Observable<TaskEvent> {
    const { model, bytes, roads, arrivedAt } = submission;
    return defer(() => {
      if (this.searches.hasFreeSlot) {
        return this.searches.turn(bytes.length).pipe(spendOn(() => this.search(run, submission, arrivedAt)));
      }
      this.searches.checkRoom(bytes.length);
      // The place in the queue is taken before the caller hears that the run is accepted.
      return this.runShort({ type: 'admit', model, bytes, roads }).pipe(
        concatMap((accepted) => merge(this.queue(run, submission), of(accepted))),
      );
    });
  }

  /** A run that is stopped as it waits, or whose deadline is near, needs only its first plan: a short task. */
  private queue(run: Run, submission: Submission): Observable<TaskEvent> {
    const { bytes, deadline } = submission;
    const haste = race(
      run.stopping.pipe(map((): Haste => 'stopped')),
      lastCall(deadline).pipe(
        filter(() => !run.isDetached),
        map((): Haste => 'time-limit'),
        concatWith(NEVER),
      ),
    );
    return race(
      this.searches.turn(bytes.length).pipe(map(() => undefined)),
      haste.pipe(switchMap((cause) => this.shortTasks.turn(bytes.length).pipe(map(() => cause)))),
    ).pipe(spendOn((cause) => this.search(run, submission, clock(), cause)));
  }

  private search(
    run: Run,
    { model, bytes, roads, deadline }: Submission,
    startedAt: number,
    haste?: Haste,
  ): Observable<TaskEvent> {
    run.isStarted = true;
    const watchdog = setTimeout(() => run.stop(STOP_GRACE_MS), this.maxRunSeconds * 1000 + OVERRUN_MS);
    return this.pool
      .run({ type: 'solve', model, bytes, roads, runId: run.id, startedAt, deadline, stopFlag: run.stopFlag, haste })
      .pipe(finalize(() => clearTimeout(watchdog)));
  }
}

function lastCall(deadline: number): Observable<unknown> {
  const left = deadline - clock();
  return left === Infinity ? NEVER : timer(Math.max(left - LAST_CALL_MS, left / 2));
}
