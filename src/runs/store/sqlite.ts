import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { CompiledQuery, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler, sql } from 'kysely';
import type { DatabaseConnection, Driver, QueryResult } from 'kysely';
import { NEVER } from 'rxjs';
import type { Backend } from './backend.js';
import type { Answer, Query } from './sqlite-thread.js';

// A worker cannot load TypeScript, so it runs the built file even when this one is run from source.
const THREAD_FILE = new URL('../../../dist/runs/store/sqlite-thread.js', import.meta.url);

export function sqliteBackend(path: string): Backend {
  const nothing = async (): Promise<void> => undefined;
  return {
    name: path,
    dialect: {
      createDriver: () => new ThreadDriver(path),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createAdapter: () => new SqliteAdapter(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
    plugins: [],
    bytesType: 'blob',
    now: sql`round((julianday('now') - 2440587.5) * 86400000)`,
    // Every transaction takes the file's one write lock as it begins.
    lock: nothing,
    prepare: nothing,
    notify: nothing,
    notices: NEVER,
  };
}

/** One connection, in a thread of its own, which callers use in turn. */
class ThreadDriver implements Driver, DatabaseConnection {
  private thread?: Worker;
  private lastTurn: Promise<void> = Promise.resolve();
  private endTurn?: () => void;

  constructor(private readonly path: string) {}

  async init(): Promise<void> {}

  async acquireConnection(): Promise<DatabaseConnection> {
    const before = this.lastTurn;
    let end: (() => void) | undefined;
    this.lastTurn = new Promise((resolve) => (end = resolve));
    await before;
    this.endTurn = end;
    return this;
  }

  async releaseConnection(): Promise<void> {
    this.endTurn?.();
  }

  async beginTransaction(): Promise<void> {
    await this.executeQuery(CompiledQuery.raw('begin immediate'));
  }

  async commitTransaction(): Promise<void> {
    await this.executeQuery(CompiledQuery.raw('commit'));
  }

  async rollbackTransaction(): Promise<void> {
    await this.executeQuery(CompiledQuery.raw('rollback'));
  }

  async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    const thread = (this.thread ??= this.start());
    // A view would be sent with the whole of its buffer.
    const trimmed = parameters.map((value) => (value instanceof Uint8Array ? new Uint8Array(value) : value));
    thread.postMessage({ sql, parameters: trimmed } satisfies Query);
    const [answer] = (await once(thread, 'message')) as [Answer];
    if ('error' in answer) throw Object.assign(new Error(answer.error.message), answer.error);
    return answer as QueryResult<Row>;
  }

  streamQuery(): never {
    throw new Error('The store streams no queries.');
  }

  async destroy(): Promise<void> {
    await this.acquireConnection();
    const { thread } = this;
    thread?.postMessage('close');
    if (thread) await once(thread, 'exit');
  }

  /** A thread that dies fails the query in hand, and the next gets a new one. */
  private start(): Worker {
    return new Worker(THREAD_FILE, { workerData: this.path, execArgv: [] }).on('error', () => delete this.thread);
  }
}
