import { sql, type UpdateObject } from 'kysely';
import { describeFault } from '../../base/errors.js';
import type { Resumption } from '../../models/model.js';
import { CANCELLED, toFailure, type Failure } from '../failure.js';
import type { Frame } from '../threads/messages.js';
import type { Db } from './backend.js';
import type { Blobs } from './blobs.js';
import type { Database } from './database.js';
import type { CostPoint, History, Note } from './history.js';
import type { NewRun } from './run-records.js';
import { PRIORITY, UNFINISHED, type Interruption, type RunRow, type Tables } from './tables.js';

/** The right to write a run's results. Once the run has ended or changed hands it is void, so no run ends twice. */
export interface Hold {
  readonly runId: string;
  readonly holder: string;
  readonly attempt: number;
}

/** How an attempt ends: with the run, or by giving the run back for another to go on with. */
export type Ending =
  | { readonly status: 'succeeded' | 'failed' | 'canceled'; readonly failure?: Failure }
  | { readonly status: 'queued'; readonly reason: string; readonly isTakeover?: boolean };

/** What has happened to a run since it was last saved. */
export interface Changes {
  /** On the engine's `clock()`: when this attempt began to search. */
  readonly startedAt?: number;
  readonly plan?: Frame;
  /** Newer than the plan. */
  readonly heartbeat?: Frame;
  readonly costs?: readonly CostPoint[];
  readonly notes?: readonly Note[];
  readonly ending?: Ending;
}

export interface Claim {
  readonly hold: Hold;
  readonly row: RunRow;
}

export type Waiting = Pick<RunRow, 'id' | 'attempts'>;

/** Some of the store's runs: these, and those of these experiments. */
export interface Scope {
  readonly runIds: string[];
  readonly experimentKeys: string[];
}

type RunUpdate = UpdateObject<Tables, 'runs'>;

const CANCELLATION: Ending = { status: 'canceled', failure: CANCELLED };

/** Who is at work on which run, and what they write. */
export class Holds {
  constructor(
    private readonly database: Database,
    private readonly blobs: Blobs,
    private readonly history: History,
  ) {}

  /** Undefined unless the run was waiting for anyone to take it. */
  claim(runId: string, holder: string): Promise<Claim | undefined> {
    return this.database.write(async (db) => {
      const { numUpdatedRows } = await db
        .updateTable('runs')
        .set({ holder, heldAt: this.database.now, attempts: sql`attempts + 1` })
        .where('id', '=', runId)
        .where('status', '=', 'queued')
        .where('holder', 'is', null)
        .executeTakeFirstOrThrow();
      if (numUpdatedRows === 0n) return undefined;
      const row = await db.selectFrom('runs').selectAll().where('id', '=', runId).executeTakeFirstOrThrow();
      return { hold: { runId, holder, attempt: row.attempts }, row };
    });
  }

  /** Where a claimed run goes on from, if it has a plan. */
  async resumption({ id, sequence, iterations }: RunRow): Promise<Resumption | undefined> {
    const checkpoint = sequence > 0 && (await this.blobs.find({ holder: id, name: 'checkpoint' }));
    return checkpoint
      ? { plan: JSON.parse(Buffer.from(checkpoint.bytes).toString()), sequence, iterations }
      : undefined;
  }

  /** Shows that the holder lives, and gives those of the runs that are still its own. */
  renew(holder: string, ids: readonly string[]): Promise<Pick<RunRow, 'id' | 'interruption'>[]> {
    return this.database.write(async (db) => {
      const { now } = this.database;
      await db.updateTable('runs').set({ heldAt: now }).where('id', 'in', ids).where('holder', '=', holder).execute();
      const runs = db.selectFrom('runs').select(['id', 'interruption']);
      return runs.where('id', 'in', ids).where('holder', '=', holder).execute();
    });
  }

  /** Resolves to false if the hold is void. */
  save(hold: Hold, changes: Changes): Promise<boolean> {
    const { runId } = hold;
    return this.database.write(
      async (db) => {
        if (!(await this.update(db, hold, { ...this.progress(changes), trouble: null }))) return false;
        if (changes.plan) await this.savePlan(db, runId, changes.plan);
        await this.history.addCosts(db, runId, changes.costs ?? []);
        await this.history.addNotes(db, runId, changes.notes ?? []);
        if (changes.ending) await this.end(db, runId, changes.ending);
        return true;
      },
      { kind: 'progress', runId },
    );
  }

  /** For a run of a built-in app, whose request is made from its input only when it starts. */
  keepRequest(hold: Hold, { request, origin, options }: Pick<NewRun, 'request' | 'origin' | 'options'>): Promise<void> {
    const { runId: holder } = hold;
    return this.database.write(async (db) => {
      const made = db.selectFrom('blobParts').select('part').where('holder', '=', holder).where('name', '=', 'request');
      if (await made.executeTakeFirst()) return;
      if (!(await this.update(db, hold, { options, requestBytes: sql`request_bytes + ${request.length}` }))) return;
      await this.blobs.replace(db, { holder, name: 'request' }, { bytes: request, version: 0 });
      if (origin) await this.blobs.replace(db, { holder, name: 'origin' }, { bytes: origin, version: 0 });
    });
  }

  /** Tells the run's watchers why they hear nothing, in case a write this small still works. */
  async reportTrouble(hold: Hold, error: unknown): Promise<void> {
    await this.database.write((db) => this.update(db, hold, { trouble: JSON.stringify(toFailure(error)) }));
  }

  /** Leaves word for whoever holds the run, now or later. A run that nobody holds is cancelled at once. */
  interrupt(runId: string, interruption: Interruption): Promise<void> {
    return this.database.write(
      async (db) => {
        const { numUpdatedRows } = await db
          .updateTable('runs')
          .set({ interruption: interruption === 'cancel' ? interruption : sql`coalesce(interruption, 'stop')` })
          .where('id', '=', runId)
          .where('status', 'in', UNFINISHED)
          .executeTakeFirstOrThrow();
        if (numUpdatedRows === 0n || interruption === 'stop') return;
        const { holder } = await db
          .selectFrom('runs')
          .select('holder')
          .where('id', '=', runId)
          .executeTakeFirstOrThrow();
        if (holder === null) await this.end(db, runId, CANCELLATION);
      },
      { kind: 'order', runId },
      { kind: 'progress', runId },
    );
  }

  /** Cancels the runs that an experiment has made. Their holders hear of it when they next renew. */
  async cancelAll(transaction: Db, experimentKey: string): Promise<void> {
    const runIds = transaction.selectFrom('trials').select('runId').where('experimentKey', '=', experimentKey);
    const runs = transaction
      .updateTable('runs')
      .where('id', 'in', runIds)
      .where('priority', '!=', PRIORITY.live)
      .where('status', 'in', UNFINISHED);
    await runs.set({ interruption: 'cancel' }).execute();
    const ending = { status: 'canceled', endedAt: this.database.now, failure: JSON.stringify(CANCELLED) } as const;
    await runs.set(ending).where('holder', 'is', null).execute();
  }

  /** The runs whose holders have been silent for too long. */
  lapsed(silenceMs: number): Promise<RunRow[]> {
    return this.database.read((db) =>
      db
        .selectFrom('runs')
        .selectAll()
        .where('status', 'in', UNFINISHED)
        .where('holder', 'is not', null)
        .where('heldAt', '<', sql<number>`${this.database.now} - ${silenceMs}`)
        .execute(),
    );
  }

  /** Ends a lapsed hold, unless its holder has spoken since the row was read. */
  revoke({ id: runId, holder, attempts, heldAt }: RunRow, ending: Ending): Promise<boolean> {
    return this.database.write(
      async (db) => {
        const isSilent = await this.update(db, { runId, holder: holder ?? '', attempt: attempts }, { heldAt }, heldAt);
        if (isSilent) await this.end(db, runId, ending);
        return isSilent;
      },
      { kind: 'progress', runId },
    );
  }

  /** The live runs that wait for anyone to take them, oldest first. */
  waiting(count: number): Promise<Waiting[]> {
    return this.database.read((db) =>
      db
        .selectFrom('runs')
        .select(['id', 'attempts'])
        .where('status', '=', 'queued')
        .where('priority', '=', PRIORITY.live)
        .where('holder', 'is', null)
        .orderBy('createdAt')
        .limit(count)
        .execute(),
    );
  }

  /** The waiting run whose turn is next, of any priority. */
  next(lane: RunRow['lane'], scope?: Scope): Promise<Pick<RunRow, 'id' | 'priority'> | undefined> {
    return this.database.read((db) => {
      let query = db.selectFrom('runs').select(['id', 'priority']).where('lane', '=', lane);
      if (scope) {
        // PostgreSQL refuses an empty list.
        const trials = db
          .selectFrom('trials')
          .select('runId')
          .where('experimentKey', 'in', ['', ...scope.experimentKeys]);
        query = query.where((run) => run.or([run('id', 'in', ['', ...scope.runIds]), run('id', 'in', trials)]));
      }
      query = query.where('status', '=', 'queued').where('holder', 'is', null);
      return query.orderBy('priority').orderBy('createdAt').orderBy('turn').limit(1).executeTakeFirst();
    });
  }

  private async update(db: Db, { runId, holder, attempt }: Hold, fields: RunUpdate, heldAt?: number): Promise<boolean> {
    let query = db.updateTable('runs').set(fields).where('id', '=', runId);
    query = query.where('holder', '=', holder).where('attempts', '=', attempt);
    if (heldAt !== undefined) query = query.where('heldAt', '=', heldAt);
    return (await query.executeTakeFirstOrThrow()).numUpdatedRows > 0n;
  }

  private progress({ startedAt, plan, heartbeat }: Changes): RunUpdate {
    const { now } = this.database;
    const began = startedAt !== undefined && this.database.at(startedAt);
    const newest = (heartbeat ?? plan)?.progress;
    return {
      heldAt: now,
      ...(began && {
        status: 'running',
        // Each is shifted by the time that its write took to arrive.
        startedAt: sql`coalesce(started_at, case when created_at > ${began} then created_at else ${began} end)`,
        resumedAt: began,
      }),
      ...(plan && {
        planSequence: plan.progress.sequence,
        planBytes: plan.response.length,
        statistics: plan.statistics,
      }),
      ...(newest && {
        sequence: newest.sequence,
        objective: newest.objective,
        elapsedSeconds: newest.elapsedSeconds,
        iterations: newest.iterations,
        heartbeat: heartbeat?.response ?? null,
      }),
    };
  }

  private async savePlan(db: Db, holder: string, { response, checkpoint, progress }: Frame): Promise<void> {
    const version = progress.sequence ?? 0;
    await this.blobs.replace(db, { holder, name: 'plan' }, { bytes: response, version });
    if (checkpoint) await this.blobs.replace(db, { holder, name: 'checkpoint' }, { bytes: checkpoint, version });
  }

  private async end(db: Db, runId: string, ending: Ending): Promise<void> {
    const run = db.updateTable('runs').where('id', '=', runId);
    const searchedMs = sql<number>`searched_ms + coalesce(held_at - resumed_at, 0)`;
    const common = { status: ending.status, holder: null, resumedAt: null, searchedMs, heartbeat: null, trouble: null };
    if (ending.status === 'queued') {
      const cancelled = db.selectFrom('runs').select('id').where('id', '=', runId).where('interruption', '=', 'cancel');
      if (await cancelled.executeTakeFirst()) return this.end(db, runId, CANCELLATION);
      await run.set({ ...common, takeovers: sql`takeovers + ${ending.isTakeover ? 1 : 0}` }).execute();
      return this.history.addNotes(db, runId, [{ level: 'info', message: `Queued again: ${ending.reason}` }]);
    }
    const { failure } = ending;
    const kept = failure && JSON.stringify({ ...failure, stack: undefined });
    await run.set({ ...common, endedAt: this.database.now, failure: kept }).execute();
    await this.blobs.remove(db, { holder: runId, name: 'checkpoint' });
    const faults = failure?.faults.map((fault): Note => ({ level: 'error', message: describeFault(fault) }));
    await this.history.addNotes(db, runId, faults ?? []);
  }
}
