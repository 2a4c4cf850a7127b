import { NEVER, concatWith, defer, filter, finalize, map, race, switchMap, timer, type Observable } from 'rxjs';
import { clock } from '../engine/options.js';
import type { Haste, Resumption } from '../models/model.js';
import { Lane, spendOn, type LaneLimits } from './lane.js';
import type { Slot } from './launcher.js';
import type { Run } from './run.js';
import type { Payload, ShortTask, TaskEvent } from './threads/messages.js';
import type { WorkerPool } from './threads/pool.js';

/** How many short tasks run at once. */
export const SHORT_SLOTS = 2;
/** A queued run jumps the queue this long before its deadline, to get a first plan in time. */
const LAST_CALL_MS = 1000;
/** Allowed beyond the longest time limit before a run is taken to hang. */
const OVERRUN_MS = 1000;

export interface Work extends Payload {
  /** On the engine's `clock()`: when the final message must be on its way, or Infinity. */
  readonly deadline: number;
  /** What earlier attempts achieved, and how long they took. */
  readonly earlier?: { readonly resume: Resumption; readonly searchedMs: number };
  /** Set for a run of an app, which has no request yet. */
  readonly launch?: (slot: Slot) => Observable<TaskEvent>;
  readonly priority?: number;
  /** Whether it gives its slot up to a more urgent run. */
  readonly yields?: boolean;
  readonly isFlow?: boolean;
}

/** Decides when work gets a worker. Short tasks have a lane of their own, and never wait for a search. */
export class Scheduler {
  readonly searches: Lane;
  readonly flows: Lane;
  private readonly shortTasks: Lane;

  constructor(
    private readonly pool: WorkerPool,
    limits: LaneLimits,
    private readonly maxRunSeconds: number,
  ) {
    this.searches = new Lane(limits);
    this.flows = new Lane(limits);
    this.shortTasks = new Lane({ ...limits, slots: SHORT_SLOTS, maxWaiting: Math.max(limits.maxWaiting, 100) });
  }

  runShort(task: ShortTask): Observable<TaskEvent> {
    return this.shortTasks.turn(task.bytes.length).pipe(spendOn(() => this.pool.run(task)));
  }

  /** For a task that may not be turned away. Its bytes are fetched when its turn comes, so waiting takes no room. */
  runOwed(fetchTask: () => Promise<ShortTask>): Observable<TaskEvent> {
    const work = defer(fetchTask).pipe(switchMap((task) => this.pool.run(task)));
    return this.shortTasks.promisedTurn(0).pipe(spendOn(() => work));
  }

  /** For when a slot is free: the time limit then counts from the request's arrival. */
  startNow(run: Run, work: Work, arrivedAt: number): Observable<TaskEvent> {
    return this.searches.turn(work.bytes.length).pipe(spendOn(() => this.search(run, work, arrivedAt)));
  }

  /** For a run that needs no search, or in its haste only a first plan. */
  startBriefly(run: Run, work: Work, haste?: Haste): Observable<TaskEvent> {
    return this.shortTasks.promisedTurn(work.bytes.length).pipe(spendOn(() => this.search(run, work, clock(), haste)));
  }

  /** A run that is stopped as it waits, or whose deadline is near, changes to the short lane. */
  queue(run: Run, work: Work): Observable<TaskEvent> {
    const { bytes, deadline } = work;
    const evict = work.yields ? () => run.abandon('a more urgent run needed its slot') : undefined;
    const haste = race(
      run.stopping.pipe(map((): Haste => 'stopped')),
      lastCall(deadline).pipe(
        filter(() => !run.traits?.isDetached),
        map((): Haste => 'time-limit'),
        concatWith(NEVER),
      ),
    );
    return race(
      (work.isFlow ? this.flows : this.searches)
        .promisedTurn(bytes.length, { priority: work.priority, evict })
        .pipe(map(() => undefined)),
      haste.pipe(switchMap((cause) => this.shortTasks.promisedTurn(bytes.length).pipe(map(() => cause)))),
    ).pipe(spendOn((cause) => this.search(run, work, clock(), cause)));
  }

  private search(run: Run, work: Work, from: number, haste?: Haste): Observable<TaskEvent> {
    const { model, owner, roads, deadline, earlier, launch } = work;
    const searchedMs = earlier?.searchedMs ?? 0;
    const task = { type: 'solve', model, owner, roads, runId: run.id, stopFlag: run.stopFlag } as const;
    const solve = (bytes: Uint8Array, began: number, postedAt?: number): Observable<TaskEvent> =>
      this.pool.run({
        ...task,
        bytes,
        startedAt: began - searchedMs,
        postedAt,
        deadline,
        haste,
        resume: earlier?.resume,
      });
    const slot: Slot = {
      roads,
      solve: (bytes) => solve(bytes, clock(), clock()),
      perform: (short) => this.pool.run(short),
    };
    run.start();
    const watchdog = setTimeout(() => run.interrupt('stop'), this.maxRunSeconds * 1000 - searchedMs + OVERRUN_MS);
    const events = launch ? launch(slot) : solve(work.bytes, from);
    return events.pipe(finalize(() => clearTimeout(watchdog)));
  }
}

/** Emits when a run that is still queued must leave the queue to meet its deadline. */
export function lastCall(deadline: number): Observable<unknown> {
  return defer(() => {
    const left = deadline - clock();
    return left === Infinity ? NEVER : timer(Math.max(left - LAST_CALL_MS, left / 2));
  });
}
