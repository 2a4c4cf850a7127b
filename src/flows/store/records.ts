// Flows' runs and tasks as rows of the store.
import { sql, type Selectable } from 'kysely';
import { fieldError } from '../../base/errors.js';
import { remembered } from '../../base/memo.js';
import type { Db } from '../../runs/store/backend.js';
import { deleteFlowRuns } from '../../runs/store/retention.js';
import type { Store } from '../../runs/store/store.js';
import { UNFINISHED, type Tables } from '../../runs/store/tables.js';
import type { FileDescriptor } from '../launch/files.js';
import type { StepOutline } from '../outline.js';
import type { ArtifactRow } from './artifacts.js';

export type TaskRow = Selectable<Tables['flowTasks']>;
export type TaskName = Pick<TaskRow, 'step' | 'place'>;

/** The artifacts of a run as a whole are those of this task. */
export const OF_RUN: TaskName = { step: '', place: '' };
/** A launcher speaks every second. */
export const SILENCE_MS = 4000;
const LOST = 'its launcher died or fell silent';
const TAG = /^[^\p{Cc}]{1,200}$/u;

/** It is stored as JSON, so fields may be added but not changed. */
export interface RunDetails {
  readonly description: string;
  readonly steps: readonly StepOutline[];
  readonly returned?: string;
  readonly files: Readonly<Record<string, FileDescriptor>>;
  readonly systemTags: readonly string[];
  /** Where its artifacts are, if not in the database. */
  readonly bucket?: string;
  readonly resumedFrom?: string;
}

export interface FlowRun extends Omit<Selectable<Tables['flowRuns']>, 'details'>, RunDetails {
  readonly tags: readonly string[];
}

export interface RunQuery {
  readonly flow?: string;
  readonly id?: string;
  readonly appRunId?: string;
  readonly status?: FlowRun['status'];
  /** All must match, whether they are its own or the system's. */
  readonly tags?: readonly string[];
  readonly owners?: readonly string[];
  readonly limit?: number;
}

/** As logs and errors call it. */
export function labelOf({ step, place }: TaskName): string {
  return `${step}_${place}`;
}

export function checkTags(tags: readonly string[]): void {
  for (const tag of tags) {
    if (!TAG.test(tag)) throw fieldError('invalid', 'tag', 'must be one line of 1 to 200 characters', tag);
    if (/^(user|version):/.test(tag))
      throw fieldError('invalid', 'tag', 'is a system tag, which cannot be set or removed', tag);
  }
}

export class FlowRecords {
  constructor(readonly store: Store) {}

  /** Newest first. One whose launcher is silent shows as failed. */
  runs({ tags = [], owners, limit = 1e9, ...equal }: RunQuery): Promise<FlowRun[]> {
    const { database } = this.store;
    const conditions = Object.entries(equal).filter(([, value]) => value !== undefined);
    if (![...conditions.map(([, value]) => value), ...tags].every((text) => TAG.test(text))) return Promise.resolve([]);
    return database.read(async (db) => {
      let query = db
        .selectFrom('flowRuns')
        .selectAll()
        .select(database.now.as('now'))
        .orderBy('createdAt', 'desc')
        .limit(limit);
      query = query.where((it) => it.and(Object.fromEntries(conditions)));
      if (owners) query = query.where('owner', 'in', owners);
      for (const tag of tags)
        query = query.where('id', 'in', db.selectFrom('flowTags').select('runId').where('tag', '=', tag));
      const rows = await query.execute();
      const tagged = await db
        .selectFrom('flowTags')
        .selectAll()
        .where('runId', 'in', query.clearSelect().select('id'))
        .orderBy('tag')
        .execute();
      const tagsOf = new Map<string, string[]>();
      for (const { runId, tag } of tagged) remembered(tagsOf, runId, () => []).push(tag);
      return rows.map(({ details: text, now, ...row }): FlowRun => {
        const details: RunDetails = JSON.parse(text);
        const isLost = row.status === 'running' && now - row.heldAt > SILENCE_MS;
        const own = (tagsOf.get(row.id) ?? []).filter((tag) => !details.systemTags.includes(tag));
        return { ...row, ...details, tags: own, ...(isLost && { status: 'failed', error: LOST }) };
      });
    });
  }

  async get(id: string, owners?: readonly string[]): Promise<FlowRun> {
    const [run] = await this.runs({ id, owners });
    if (run === undefined) throw fieldError('not-found', 'run', 'names no run of a flow, or one that has expired', id);
    return run;
  }

  async flows(): Promise<string[]> {
    const rows = await this.store.database.read((db) =>
      db.selectFrom('flowRuns').select('flow').distinct().orderBy('flow').execute(),
    );
    return rows.map(({ flow }) => flow);
  }

  /** In the order of their items. */
  async tasks({ id, status }: FlowRun): Promise<TaskRow[]> {
    const rows = await this.store.database.read((db) =>
      db.selectFrom('flowTasks').selectAll().where('runId', '=', id).execute(),
    );
    const byPlace = new Intl.Collator('en', { numeric: true });
    const isCutOff = (task: TaskRow): boolean =>
      status !== 'running' && (task.status === 'queued' || task.status === 'running');
    return rows
      .map((task): TaskRow => (isCutOff(task) ? { ...task, status: 'canceled' } : task))
      .sort((a, b) => byPlace.compare(a.place, b.place));
  }

  artifacts(runId: string, task?: TaskName): Promise<ArtifactRow[]> {
    const wanted = { runId, ...(task && { step: task.step, place: task.place }) };
    return this.store.database.read((db) =>
      db
        .selectFrom('flowArtifacts')
        .selectAll()
        .where((it) => it.and(wanted))
        .orderBy('name')
        .execute(),
    );
  }

  /** Those of a task that was reused are in the run that did it. */
  logs({ runId, reusedFrom, step, place }: TaskRow): Promise<{ attempt: number; message: string }[]> {
    const wanted = { runId: reusedFrom ?? runId, step, place };
    return this.store.database.read((db) =>
      db
        .selectFrom('flowLogs')
        .select(['attempt', 'message'])
        .where((it) => it.and(wanted))
        .orderBy('position')
        .execute(),
    );
  }

  async retag(runId: string, added: readonly string[], removed: readonly string[]): Promise<void> {
    checkTags([...added, ...removed]);
    await this.store.database.write(async (db) => {
      await addTags(db, runId, added);
      await db
        .deleteFrom('flowTags')
        .where('runId', '=', runId)
        .where('tag', 'in', ['', ...removed])
        .execute();
    });
  }

  async delete({ id, status }: FlowRun): Promise<void> {
    if (status === 'running') throw fieldError('conflict', 'run', 'has not ended', id);
    await this.closeLost(SILENCE_MS, id);
    await this.store.database.write((db) => deleteFlowRuns(db, [id]));
  }

  /** Ends the runs whose launchers have been silent so long, and cancels what they had left with workers. */
  async closeLost(silenceMs: number, only?: string): Promise<void> {
    const { database, holds } = this.store;
    const isLost = sql<boolean>`held_at < ${database.now} - ${silenceMs}`;
    const lost = await database.read((db) =>
      db.selectFrom('flowRuns').select('id').where('status', '=', 'running').where(isLost).execute(),
    );
    for (const { id } of lost.filter((run) => run.id === (only ?? run.id))) {
      const orphans = await database.write(async (db) => {
        const ending = { status: 'failed', error: LOST, endedAt: database.now } as const;
        const { numUpdatedRows } = await db
          .updateTable('flowRuns')
          .set(ending)
          .where('id', '=', id)
          .where(isLost)
          .executeTakeFirstOrThrow();
        const delegated = db.selectFrom('flowTasks').innerJoin('runs', 'runs.id', 'delegateId').select('runs.id');
        return numUpdatedRows ? delegated.where('runId', '=', id).where('runs.status', 'in', UNFINISHED).execute() : [];
      });
      for (const orphan of orphans) await holds.interrupt(orphan.id, 'cancel');
    }
  }
}

export async function addTags(transaction: Db, runId: string, tags: readonly string[]): Promise<void> {
  for (const tag of tags)
    await transaction
      .insertInto('flowTags')
      .values({ runId, tag })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
}
