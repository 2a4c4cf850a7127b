// The launcher's side of a remote task, which is a stored run that a worker takes.
import { randomUUID } from 'node:crypto';
import { concatMap } from 'rxjs';
import { packFiles } from '../../apps/archive.js';
import { fieldError } from '../../base/errors.js';
import type { Caller } from '../../runs/caller.js';
import { errorOf } from '../../runs/rows.js';
import { deleteRuns } from '../../runs/store/run-records.js';
import { PRIORITY, PROGRAM, type RunRow } from '../../runs/store/tables.js';
import type { LockedEnvironment } from '../environments/registry.js';
import type { Step } from '../graph.js';
import { frozenScript, packCode, type Launch } from '../launch/launch.js';
import { seeThrough } from '../run/attempt.js';
import type { Service } from '../run/service.js';
import type { Stored } from '../store/artifacts.js';
import { decodeValue, encodeValue } from '../values.js';
import type { Artifacts, Attempt, Kit, TaskOrder } from '../workshop/messages.js';
import type { SharedKit, TaskPayload } from './payload.js';
import { describeCapacity, fits, queueOf, workerSizes } from './workers.js';

/** How long a task waits while no worker that it fits is connected. */
const PATIENCE_MS = 60_000;

export class RemoteSteps {
  private constructor(
    private readonly service: Service,
    private readonly runId: string,
    private readonly owner: string,
    /** The run must name these, so that they are kept while it lasts. */
    readonly kept: Readonly<Record<'code' | 'kit', Stored>>,
  ) {}

  /** Refuses a step that no worker could do, and stores what all the tasks need. */
  static async open(
    service: Service,
    launch: Launch,
    { runId, params, config, files }: Kit,
    steps: readonly Step[],
    { owner }: Caller,
  ): Promise<RemoteSteps> {
    const { store, queue } = service.plant;
    const sizes = await workerSizes(store);
    for (const { name, remote } of steps) {
      const refuse = (reason: string): never => {
        throw fieldError('conflict', `step ${name}: remote`, reason);
      };
      if (!queue)
        refuse(
          "needs the service's PostgreSQL as --database; to do it here instead, set the profile's executor to local",
        );
      const others =
        sizes.length > 0
          ? `they have ${sizes.map(describeCapacity).join('; ')}`
          : 'none is connected; start `dray worker`';
      if (!sizes.some((size) => fits(remote!, size)))
        refuse(`asks for ${describeCapacity(remote!)}, which no worker has: ${others}`);
    }
    const keep = async (bytes: Uint8Array): Promise<Stored> => ({
      type: 'bytes',
      hash: (await store.contents.keep(bytes)).hash,
      size: bytes.length,
    });
    const kit = encodeValue({ params, config, files } satisfies SharedKit, 'params');
    return new RemoteSteps(service, runId, owner, {
      code: await keep(await packFiles(await packCode(launch))),
      kit: await keep(kit.bytes),
    });
  }

  async run(
    step: Step,
    order: TaskOrder,
    environment: LockedEnvironment | undefined,
    attempt: Attempt,
  ): Promise<Artifacts> {
    const { plant, host } = this.service;
    const { store } = plant;
    const { script } = step.definition.options;
    const id = await this.add(step, {
      order,
      environment,
      runId: this.runId,
      kitHash: this.kept.kit.hash,
      script: script && frozenScript(step.name, script),
    });
    attempt.delegate(id);
    let [linesRead, hopefulAt] = [0, performance.now()];
    const look = async ({ status, holder }: RunRow): Promise<void> => {
      if (status !== 'queued') attempt.begin();
      const lines = await store.history.logs(id, linesRead);
      linesRead += lines.length;
      for (const { level, message } of lines)
        if (level === 'output' || message.startsWith('Queued again')) attempt.write(`${message}\n`);
      if (status !== 'queued' || holder !== null || (await this.offer(id, step))) hopefulAt = performance.now();
      else if (performance.now() - hopefulAt > PATIENCE_MS)
        throw new Error(`no worker with ${describeCapacity(step.remote!)} has been connected for a minute`);
    };
    await seeThrough(host.rows(id).pipe(concatMap(look)), attempt.signal, () => host.cancel(id));
    const [row, result] = [await store.runs.get(id, undefined), await store.runs.plan(id)];
    await store.database.write((db) => deleteRuns(db, [id]));
    if (row.status !== 'succeeded') throw new Error(errorOf(row) || 'it was cancelled');
    return decodeValue({ type: 'value', bytes: result!.bytes }) as Artifacts;
  }

  private async add({ name, remote }: Step, payload: TaskPayload): Promise<string> {
    const { database, contents } = this.service.plant.store;
    const { hash: inputHash } = await contents.keep(encodeValue(payload, 'input').bytes);
    const id = randomUUID();
    const fixed = {
      model: PROGRAM,
      lane: 'task',
      priority: PRIORITY.experiment,
      status: 'queued',
      detached: 1,
      icepackType: '',
      options: '{}',
      attempts: 0,
      requestBytes: 0,
    } as const;
    const row = {
      ...fixed,
      id,
      owner: this.owner,
      title: name,
      inputHash,
      codeHash: this.kept.code.hash,
      launch: JSON.stringify(remote),
    };
    await database.write((db) =>
      db
        .insertInto('runs')
        .values({ ...row, createdAt: database.now, heldAt: database.now })
        .execute(),
    );
    return id;
  }

  /** Again and again until it is taken, since a worker that is full lets an offer go. False if none could take it. */
  private async offer(id: string, { remote }: Step): Promise<boolean> {
    const { store, queue } = this.service.plant;
    const sizes = (await workerSizes(store)).filter((size) => fits(remote!, size));
    for (const size of sizes) await queue!.offer([{ id, attempts: 0 }], queueOf(size)).catch(() => undefined);
    return sizes.length > 0;
  }
}
