// The thread that owns the SQLite file. Its calls block until the disk answers, which the main thread must never do.
import { parentPort, workerData } from 'node:worker_threads';
import type { QueryResult } from 'kysely';
import Database from 'libsql';
import { LRUCache } from 'lru-cache';

export interface Query {
  readonly sql: string;
  readonly parameters: readonly unknown[];
}

export type Answer = QueryResult<Record<string, unknown>> | { readonly error: { message: string; code?: string } };

/** How long a write waits for that of another process. */
const BUSY_MS = 10_000;
/** The write-ahead log is cut back to this after a large write. */
const LOG_BYTES = 32 << 20;

const statements = new LRUCache<string, Database.Statement>({ max: 200 });
let database: Database.Database | undefined;

function open(): Database.Database {
  const opened = new Database(workerData as string);
  opened.exec(`pragma busy_timeout = ${BUSY_MS}`);
  opened.exec(`pragma journal_mode = wal; pragma synchronous = full; pragma journal_size_limit = ${LOG_BYTES}`);
  return opened;
}

function execute({ sql, parameters }: Query): Answer {
  database ??= open();
  // SQLite itself rolls back after a failed write, and would then refuse to do so again.
  if (sql === 'rollback' && !database.inTransaction) return { rows: [] };
  const statement = statements.get(sql) ?? database.prepare(sql);
  statements.set(sql, statement);
  if (!statement.reader) return { rows: [], numAffectedRows: BigInt(statement.run(parameters).changes) };
  const rows = statement.all(parameters) as Record<string, unknown>[];
  for (const row of rows) {
    for (const [name, value] of Object.entries(row)) if (value instanceof ArrayBuffer) row[name] = share(value);
  }
  return { rows };
}

/** The main thread would otherwise copy a whole blob in one go, as it takes the answer. */
function share(buffer: ArrayBuffer): Uint8Array {
  const shared = new Uint8Array(new SharedArrayBuffer(buffer.byteLength));
  shared.set(new Uint8Array(buffer));
  return shared;
}

function answer(query: Query): Answer {
  try {
    return execute(query);
  } catch (error) {
    statements.delete(query.sql);
    const { message, code } = error as NodeJS.ErrnoException;
    return { error: { message, code } };
  }
}

parentPort?.on('message', (query: Query | 'close') => {
  if (query !== 'close') return parentPort?.postMessage(answer(query));
  database?.close();
  parentPort?.close();
});
