import { setTimeout as sleep } from 'node:timers/promises';
import type { Insertable } from 'kysely';
import type { Db } from '../../runs/store/backend.js';
import { inChunks } from '../../runs/store/chunks.js';
import type { Store } from '../../runs/store/store.js';
import type { Tables } from '../../runs/store/tables.js';
import type { ArtifactRow, ArtifactStore, Stored } from '../store/artifacts.js';
import { addTags, type TaskName, type TaskRow } from '../store/records.js';

const HEARTBEAT_MS = 1000;
/** What nobody waits for is written at most this often. */
const LAZY_MS = 100;
const RETRY_MS = 500;
const PATIENCE_MS = 20_000;
const TASK_FIELDS = [
  'status',
  'attempts',
  'startedAt',
  'endedAt',
  'error',
  'delegateId',
  'reusedFrom',
  'environment',
] as const;

type NewRun = Pick<Insertable<Tables['flowRuns']>, 'id' | 'flow' | 'owner' | 'details' | 'appRunId'>;
export type Ending = Pick<Insertable<Tables['flowRuns']>, 'status' | 'error'>;

/** Writes a run to the store. All that piles up during one transaction goes in the next. */
export class Journal {
  private readonly tasks = new Map<string, TaskRow>();
  private artifacts: ArtifactRow[] = [];
  private lines: Insertable<Tables['flowLogs']>[] = [];
  private lineCount = 0;
  private isAdded = false;
  private ending?: Ending;
  private writing: Promise<unknown> = Promise.resolve();
  private next?: Promise<void>;
  private timer?: NodeJS.Timeout;
  private isSoon = false;

  constructor(
    private readonly store: Store,
    private readonly contents: ArtifactStore,
    private readonly run: NewRun,
    private readonly tags: readonly string[],
  ) {}

  noteTask(task: TaskRow): void {
    this.tasks.set(`${task.step} ${task.place}`, task);
    this.writeSoon();
  }

  noteLines({ step, place }: TaskName, attempt: number, lines: readonly string[]): void {
    // PostgreSQL's text cannot hold a NUL.
    for (const line of lines)
      this.lines.push({
        runId: this.run.id,
        step,
        place,
        attempt,
        position: this.lineCount++,
        message: line.replaceAll('\0', '\uFFFD'),
      });
    this.writeSoon();
  }

  /** Call it straight before `noteTask`, so that both go in one transaction. */
  noteArtifacts({ step, place }: TaskName, stored: Readonly<Record<string, Stored>>): void {
    for (const [name, { type, hash, size }] of Object.entries(stored))
      this.artifacts.push({ runId: this.run.id, step, place, name, type, hash, size });
  }

  /** Resolves once all that has been noted is in the store. */
  commit(): Promise<void> {
    this.next ??= this.writing.then(() => {
      this.next = undefined;
      return this.writeAll();
    });
    this.writing = this.next.catch(() => undefined);
    return this.next;
  }

  async end(ending: Ending): Promise<void> {
    this.ending = ending;
    await this.commit();
  }

  private writeSoon(): void {
    if (!this.isSoon) this.writeIn(LAZY_MS);
    this.isSoon = true;
  }

  private writeIn(ms: number): void {
    clearTimeout(this.timer);
    if (!this.ending) this.timer = setTimeout(() => void this.commit().catch(() => undefined), ms).unref();
  }

  private async writeAll(): Promise<void> {
    const [tasks, { artifacts, lines, ending }] = [[...this.tasks.values()], this];
    this.tasks.clear();
    [this.artifacts, this.lines, this.isSoon] = [[], [], false];
    this.writeIn(HEARTBEAT_MS);
    for (const began = performance.now(); ; await sleep(RETRY_MS)) {
      try {
        const committed = await this.store.database.write(async (db) => {
          await this.writeRun(db, ending);
          await writeRows(db, tasks, artifacts, lines);
          return this.contents.write(db);
        });
        this.isAdded = true;
        return committed();
      } catch (error) {
        if (this.isAdded && performance.now() - began < PATIENCE_MS) continue;
        // They may yet go with a later write.
        for (const task of tasks)
          if (!this.tasks.has(`${task.step} ${task.place}`)) this.tasks.set(`${task.step} ${task.place}`, task);
        [this.artifacts, this.lines] = [
          [...artifacts, ...this.artifacts],
          [...lines, ...this.lines],
        ];
        throw error;
      }
    }
  }

  private async writeRun(db: Db, ending: Ending | undefined): Promise<void> {
    const { now } = this.store.database;
    if (!this.isAdded) {
      await db
        .insertInto('flowRuns')
        .values({ ...this.run, status: 'running', createdAt: now, heldAt: now })
        .execute();
      await addTags(db, this.run.id, this.tags);
    }
    // A server may have taken it for lost meanwhile.
    const state = ending
      ? { error: null, ...ending, endedAt: now }
      : ({ status: 'running', error: null, endedAt: null } as const);
    await db
      .updateTable('flowRuns')
      .set({ ...state, heldAt: now })
      .where('id', '=', this.run.id)
      .execute();
  }
}

async function writeRows(
  db: Db,
  tasks: readonly TaskRow[],
  artifacts: readonly ArtifactRow[],
  lines: readonly Insertable<Tables['flowLogs']>[],
): Promise<void> {
  for (const chunk of inChunks(tasks)) {
    await db
      .insertInto('flowTasks')
      .values(chunk)
      .onConflict((conflict) =>
        conflict
          .columns(['runId', 'step', 'place'])
          .doUpdateSet((it) => Object.fromEntries(TASK_FIELDS.map((field) => [field, it.ref(`excluded.${field}`)]))),
      )
      .execute();
  }
  // A write may be tried again although it was committed.
  for (const chunk of inChunks(artifacts))
    await db
      .insertInto('flowArtifacts')
      .values(chunk)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  for (const chunk of inChunks(lines))
    await db
      .insertInto('flowLogs')
      .values(chunk)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
}
