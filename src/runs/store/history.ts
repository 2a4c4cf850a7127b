import { sql } from 'kysely';
import type { Db } from './backend.js';
import { inChunks } from './chunks.js';
import type { Database } from './database.js';
import type { LogLevel } from './tables.js';

export interface Note {
  readonly level: LogLevel;
  readonly message: string;
}

export interface LogLine extends Note {
  readonly at: number;
}

export interface CostPoint {
  readonly sequence: number;
  readonly elapsedSeconds: number;
  readonly objective: number;
}

/** Each run's log, and its cost over time. Both are added to by a transaction that has locked the run's row. */
export class History {
  constructor(private readonly database: Database) {}

  logs(runId: string, skipped = 0): Promise<LogLine[]> {
    return this.database.read((db) =>
      db
        .selectFrom('runLogs')
        .select(['at', 'level', 'message'])
        .where('runId', '=', runId)
        .where('position', '>=', skipped)
        .orderBy('position')
        .execute(),
    );
  }

  costs(runId: string): Promise<CostPoint[]> {
    return this.database.read((db) =>
      db
        .selectFrom('runCosts')
        .select(['sequence', 'elapsedSeconds', 'objective'])
        .where('runId', '=', runId)
        .orderBy('sequence')
        .execute(),
    );
  }

  async addNotes(transaction: Db, runId: string, notes: readonly Note[]): Promise<void> {
    if (notes.length === 0) return;
    const next = transaction
      .selectFrom('runLogs')
      .select(sql<number>`coalesce(max(position) + 1, 0)`.as('next'))
      .where('runId', '=', runId);
    const first = (await next.executeTakeFirstOrThrow()).next;
    const rows = notes.map(({ level, message }, index) => ({
      runId,
      position: first + index,
      at: this.database.now,
      level,
      // PostgreSQL's text cannot hold a NUL.
      message: message.replaceAll('\0', '\uFFFD'),
    }));
    for (const chunk of inChunks(rows)) await transaction.insertInto('runLogs').values(chunk).execute();
  }

  async addCosts(transaction: Db, runId: string, points: readonly CostPoint[]): Promise<void> {
    if (points.length === 0) return;
    await transaction
      .insertInto('runCosts')
      .values(points.map((point) => ({ runId, ...point })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}
