import { defer, filter, map, mergeAll, mergeMap, toArray, type Observable } from 'rxjs';
import { DrayError } from '../base/errors.js';
import { SHUTTING_DOWN } from './attempts.js';
import { generalError } from './failure.js';
import { Follower } from './follow.js';
import { Intake, type Acceptance } from './intake.js';
import type { Plant } from './plant.js';
import { StoredRuns, type RunHost } from './run-service.js';
import type { RunService } from './store-services.js';
import { digestOf } from './store/contents.js';
import { unknownRun } from './store/run-records.js';
import type { Interruption } from './store/tables.js';
import { Streams } from './streams.js';
import type { Submission } from './submission.js';
import type { Message, Payload, ShortTask } from './threads/messages.js';
import type { Result } from './threads/results.js';
import { toSharedMemory } from './threads/shared-memory.js';

const IDEMPOTENCY_KEY = /^[ -~]{1,255}$/;

/** A run, as a caller of one model's service names it. */
export interface RunName {
  readonly owner: string;
  readonly model: string;
  readonly runId: string;
}

/** What a server does, for any model and whatever the transport. Messages stay encoded on this thread. */
export class Runs {
  readonly follower: Follower;
  readonly streams: Streams;
  readonly host: RunHost = {
    rows: (runId) => this.follower.rows(runId).pipe(this.streams.untilDrained()),
    settled: (runId) => this.plant.executor.attempts.settled(runId),
    cancel: (runId) => this.interrupt(runId, 'cancel'),
    untilDrained: () => this.streams.untilDrained(),
  };
  private readonly intake: Intake;
  private isClosing = false;

  constructor(
    readonly plant: Plant,
    patienceSeconds: number,
  ) {
    this.follower = new Follower(plant.store, 1000 * patienceSeconds);
    this.streams = new Streams(this.follower, (runId) => this.interrupt(runId, 'stop'));
    this.intake = new Intake(plant, this.streams, 1000 * patienceSeconds);
  }

  /** Unsubscribing cancels the run, unless it is detached. A key detaches it, since it is there to be sent again. */
  solve(submission: Submission, idempotencyKey?: string): Observable<Acceptance | Message> {
    return this.receive(submission, async (bytes) => {
      const idempotency = idempotencyKey === undefined ? undefined : await identify(idempotencyKey, bytes);
      const detachment = (idempotency || submission.isDetached) && { isDetached: true, deadline: Infinity };
      return this.intake.accept({ ...submission, ...detachment, bytes, idempotency });
    });
  }

  watch(name: RunName): Observable<Message> {
    return defer(async () => {
      await this.check(name);
      const attempt = this.plant.executor.attempts.find(name.runId, name.owner);
      return attempt ? this.streams.of(attempt) : this.streams.stored(name.runId);
    }).pipe(mergeAll());
  }

  /** Does nothing to a run that has ended. */
  async stop(name: RunName): Promise<void> {
    await this.check(name);
    await this.interrupt(name.runId, 'stop');
  }

  async interrupt(runId: string, interruption: Interruption): Promise<void> {
    const { store, executor } = this.plant;
    const attempt = executor.attempts.find(runId, undefined);
    attempt?.run.interrupt(interruption);
    if (attempt && !attempt.isResumable) return;
    // A run that is here has heard. The store is told too, in case this process dies.
    await store.holds.interrupt(runId, interruption).catch((error: Error) => attempt ?? Promise.reject(error));
    if (!attempt && interruption === 'stop') await executor.take(runId);
  }

  /** The stored runs of one key, as this server knows them. */
  serviceFor(owner: string): RunService {
    return new StoredRuns(this.plant.store, this.host, owner);
  }

  /** Emits the encoded report. */
  validate(payload: Payload): Observable<Uint8Array> {
    const { roads } = this.plant.executor;
    return this.perform({ ...payload, type: 'validate', roads }).pipe(map(({ bytes }) => bytes));
  }

  /** Emits the id under which it is kept, if it decodes. */
  upload(payload: Payload & { owner: string }, messageName: string): Observable<string> {
    return this.perform({ ...payload, type: 'upload', messageName }).pipe(
      toArray(),
      mergeMap(() => this.keep(payload.owner, payload.bytes)),
    );
  }

  /** Resolves to the id of an upload, which is decoded only when it is used. */
  keep(owner: string, bytes: Uint8Array): Promise<string> {
    const { store, executor } = this.plant;
    return store.inputs.addUpload(owner, bytes, executor.limits.maxStoredMib);
  }

  /** Does a task that needs a thread, but no search. */
  perform(task: ShortTask): Observable<Result> {
    return this.receive(task, async (bytes) => this.plant.executor.scheduler.runShort({ ...task, bytes })).pipe(
      filter((event) => event.type === 'result'),
    );
  }

  /** The plan of a run that has succeeded. */
  async plan(runId: string): Promise<Uint8Array> {
    const plan = await this.plant.store.runs.plan(runId);
    if (plan === undefined) throw unknownRun(runId);
    return plan.bytes;
  }

  /** The same as Icepack's JSON. It is never refused for load: those clients would give up a run that is solved. */
  render(model: string, runId: string): Observable<Result> {
    return this.plant.executor.scheduler
      .runOwed(async () => ({ type: 'render', model, bytes: await this.plan(runId) }))
      .pipe(filter((event) => event.type === 'result'));
  }

  /** Refuses new work. Resolves once every stream has had its final plan, or has been told to come back later. */
  async drain(): Promise<void> {
    this.isClosing = true;
    await this.streams.drain();
    await this.plant.executor.drain();
    this.streams.close();
  }

  private receive<T>(
    { bytes }: { bytes: Uint8Array },
    work: (shared: Uint8Array) => Promise<Observable<T>>,
  ): Observable<T> {
    return defer(async () => work(await toSharedMemory(bytes))).pipe(
      mergeMap((events) => {
        if (this.isClosing) throw generalError('unavailable', SHUTTING_DOWN);
        return events;
      }),
    );
  }

  private async check({ owner, model, runId }: RunName): Promise<void> {
    const { store, executor } = this.plant;
    const found = executor.attempts.find(runId, owner)?.payload ?? (await store.runs.get(runId, owner));
    if (found.model !== model) throw unknownRun(runId, `names a run of the ${found.model} model`);
  }
}

async function identify(key: string, bytes: Uint8Array): Promise<Submission['idempotency']> {
  if (!IDEMPOTENCY_KEY.test(key)) {
    const message = 'must be 1 to 255 printable ASCII characters';
    throw new DrayError('invalid', [{ path: 'idempotency-key', value: JSON.stringify(key.slice(0, 100)), message }]);
  }
  return { key, digest: await digestOf(bytes) };
}
