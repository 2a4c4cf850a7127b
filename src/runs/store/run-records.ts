import { sql, type SqlBool } from 'kysely';
import { DrayError } from '../../base/errors.js';
import { clock } from '../../engine/options.js';
import { generalError } from '../failure.js';
import { checkQueueRoom, type QueueLimits } from '../lane.js';
import type { Db } from './backend.js';
import type { Blob, Blobs } from './blobs.js';
import type { Database } from './database.js';
import type { History } from './history.js';
import { isId } from './ids.js';
import { PRIORITY, UNFINISHED, type RunRow, type RunStatus } from './tables.js';

/** Whose runs may be seen: a key's name, or undefined for one who has the store itself and sees them all. */
export type Viewer = string | undefined;

export interface NewRun extends Pick<RunRow, 'id' | 'owner' | 'model' | 'icepackType' | 'options'> {
  readonly request: Uint8Array;
  readonly title?: string;
  /** What the dashboard knows of the files that the request was made from. */
  readonly origin?: Uint8Array;
  readonly isDetached: boolean;
  readonly idempotency?: { readonly key: string; readonly digest: string };
  /** The process that is already at work on it. Absent, it waits in the shared queue. */
  readonly holder?: string;
  /** On the engine's `clock()`: when it was accepted, and when its caller stops listening. */
  readonly acceptedAt?: number;
  readonly deadline?: number;
}

export interface RunFilter {
  readonly status?: RunStatus;
  readonly model?: string;
  readonly appId?: string;
  readonly instanceId?: string;
  readonly since?: number;
  readonly until?: number;
  /** The last run of the page before. */
  readonly after?: Pick<RunRow, 'createdAt' | 'id'>;
}

/** Thrown when another run has taken the idempotency key meanwhile. */
export class DuplicateRun extends DrayError {
  constructor() {
    super('conflict', [{ path: 'idempotency-key', message: 'is that of another run' }]);
  }
}

/** Runs as their submitters and readers see them. `Holds` is how the processes that solve them do. */
export class RunRecords {
  constructor(
    private readonly database: Database,
    private readonly blobs: Blobs,
    private readonly history: History,
  ) {}

  /** With limits, it is refused unless the shared queue has room. Adding the same run again does nothing. */
  async add(run: NewRun, limits?: QueueLimits): Promise<void> {
    const {
      request,
      origin,
      isDetached,
      idempotency,
      holder,
      acceptedAt = clock(),
      deadline = Infinity,
      ...fields
    } = run;
    const { now, backend } = this.database;
    if (origin) await this.blobs.create({ holder: run.id, name: 'origin' }, origin, async () => undefined);
    await this.blobs.create({ holder: run.id, name: 'request' }, request, async (db) => {
      if (limits) {
        await backend.lock(db);
        checkQueueRoom(limits, await queueSize(db), request.length);
      }
      const { numInsertedOrUpdatedRows } = await db
        .insertInto('runs')
        .values({
          ...fields,
          status: 'queued',
          detached: isDetached ? 1 : 0,
          idempotencyKey: idempotency?.key,
          digest: idempotency?.digest,
          createdAt: this.database.at(acceptedAt),
          dueAt: deadline === Infinity ? undefined : this.database.at(deadline),
          holder,
          attempts: holder === undefined ? 0 : 1,
          heldAt: now,
          requestBytes: request.length + (origin?.length ?? 0),
        })
        .onConflict((conflict) => conflict.doNothing())
        .executeTakeFirstOrThrow();
      if (numInsertedOrUpdatedRows) await this.history.addNotes(db, run.id, [{ level: 'info', message: 'Accepted' }]);
      else if (idempotency) throw new DuplicateRun();
    });
  }

  /** How many runs are queued, and how many running, in all processes. */
  async countUnfinished(): Promise<{ queued: number; running: number }> {
    const rows = await this.database.read((db) =>
      db
        .selectFrom('runs')
        .select(({ fn }) => ['status', fn.countAll().as('count')])
        .where('status', 'in', UNFINISHED)
        .groupBy('status')
        .execute(),
    );
    const count = (wanted: RunStatus): number => Number(rows.find(({ status }) => status === wanted)?.count ?? 0);
    return { queued: count('queued'), running: count('running') };
  }

  /** Of the live runs that wait for anyone to take them. */
  queueSize(): Promise<{ runs: number; bytes: number }> {
    return this.database.read(queueSize);
  }

  async find(id: string, viewer: Viewer): Promise<RunRow | undefined> {
    if (!isId(id)) return undefined;
    const row = await this.database.read((db) =>
      db.selectFrom('runs').selectAll().where('id', '=', id).executeTakeFirst(),
    );
    return viewer === undefined || row?.owner === viewer ? row : undefined;
  }

  async get(id: string, viewer: Viewer): Promise<RunRow> {
    const row = await this.find(id, viewer);
    if (row === undefined) throw unknownRun(id);
    return row;
  }

  findByIdempotencyKey(owner: string, key: string): Promise<RunRow | undefined> {
    return this.database.read((db) =>
      db.selectFrom('runs').selectAll().where('owner', '=', owner).where('idempotencyKey', '=', key).executeTakeFirst(),
    );
  }

  /** Live runs, newest first. */
  list(viewer: Viewer, filter: RunFilter, count: number): Promise<RunRow[]> {
    const { status, model, appId, instanceId, since, until, after } = filter;
    return this.database.read((db) => {
      let query = db.selectFrom('runs').selectAll().orderBy('createdAt', 'desc').orderBy('id', 'desc').limit(count);
      query = query.where('priority', '=', PRIORITY.live);
      if (viewer !== undefined) query = query.where('owner', '=', viewer);
      if (status !== undefined) query = query.where('status', '=', status);
      if (model !== undefined) query = query.where('model', '=', model);
      if (appId !== undefined) query = query.where('appId', '=', appId);
      if (instanceId !== undefined) query = query.where('instanceId', '=', instanceId);
      if (since !== undefined) query = query.where('createdAt', '>=', since);
      if (until !== undefined) query = query.where('createdAt', '<', until);
      if (after !== undefined) query = query.where(sql<SqlBool>`(created_at, id) < (${after.createdAt}, ${after.id})`);
      return query.execute();
    });
  }

  async request(id: string): Promise<Uint8Array | undefined> {
    return (await this.blobs.find({ holder: id, name: 'request' }))?.bytes;
  }

  async origin(id: string): Promise<Uint8Array | undefined> {
    return (await this.blobs.find({ holder: id, name: 'origin' }))?.bytes;
  }

  /** The best plan, whose version is its message's number. */
  plan(id: string): Promise<Blob | undefined> {
    return this.blobs.find({ holder: id, name: 'plan' });
  }

  async delete(id: string, viewer: Viewer): Promise<void> {
    const { status } = await this.get(id, viewer);
    if (UNFINISHED.includes(status)) throw generalError('conflict', `the run is still ${status}; cancel it first`);
    await this.database.write(async (db) => {
      const trial = await db.selectFrom('trials').select('runId').where('runId', '=', id).executeTakeFirst();
      if (trial) throw generalError('conflict', 'the run is part of an experiment; delete that first');
      await deleteRuns(db, [id]);
    });
  }
}

export async function deleteRuns(transaction: Db, ids: readonly string[]): Promise<void> {
  await transaction.deleteFrom('runs').where('id', 'in', ids).execute();
  await transaction.deleteFrom('runLogs').where('runId', 'in', ids).execute();
  await transaction.deleteFrom('runCosts').where('runId', 'in', ids).execute();
  await transaction.deleteFrom('blobParts').where('holder', 'in', ids).execute();
}

export function unknownRun(runId: string, message = 'names no run, or one that has expired'): DrayError {
  return new DrayError('not-found', [{ path: 'runId', value: JSON.stringify(runId.slice(0, 100)), message }]);
}

export async function queueSize(db: Db): Promise<{ runs: number; bytes: number }> {
  const { runs, bytes } = await db
    .selectFrom('runs')
    .select(({ fn }) => [fn.countAll().as('runs'), fn.sum('requestBytes').as('bytes')])
    .where('status', '=', 'queued')
    .where('priority', '=', PRIORITY.live)
    .where('holder', 'is', null)
    .executeTakeFirstOrThrow();
  return { runs: Number(runs), bytes: Number(bytes) };
}
