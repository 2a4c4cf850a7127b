import { randomBytes, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { DrayError } from '../../base/errors.js';
import type { Backend } from './backend.js';
import { Blobs } from './blobs.js';
import { Contents } from './contents.js';
import { Database } from './database.js';
import { History } from './history.js';
import { Holds } from './holds.js';
import { Inputs } from './inputs.js';
import { Keys } from './keys.js';
import { migrate } from './migrations.js';
import { RunRecords } from './run-records.js';

/** Enough to need new pages on the disk. */
const PROBE_BYTES = 1 << 16;

export interface StorePlace {
  /** A folder that exists. */
  readonly dataDir: string;
  /** A PostgreSQL URL, to be used instead. */
  readonly database?: string;
}

export function sqlitePath(dataDir: string): string {
  return join(dataDir, 'dray.sqlite');
}

/** All that Dray keeps. */
export class Store {
  readonly history: History;
  readonly runs: RunRecords;
  readonly holds: Holds;
  readonly inputs: Inputs;
  readonly keys: Keys;
  readonly contents: Contents;
  private readonly blobs: Blobs;

  private constructor(readonly database: Database) {
    this.blobs = new Blobs(database);
    this.history = new History(database);
    this.runs = new RunRecords(database, this.blobs, this.history);
    this.holds = new Holds(database, this.blobs, this.history);
    this.inputs = new Inputs(database, this.blobs, this.runs);
    this.keys = new Keys(database);
    this.contents = new Contents(database, this.blobs);
  }

  /** Makes or upgrades the tables if need be. */
  static async open(place: StorePlace): Promise<Store> {
    const database = new Database(await backendAt(place));
    try {
      await migrate(database);
    } catch (error) {
      await database.close();
      const { code, message } = error as DrayError;
      const cause = message.replace(/^the store cannot be \w+: /, '');
      const path = place.database ? '--database' : '--data-dir';
      throw new DrayError(code, [{ path, message: `cannot open ${database.backend.name}: ${cause}` }]);
    }
    return new Store(database);
  }

  /** Writes something and takes it away again, to learn whether writes work. */
  async probe(): Promise<void> {
    const blob = { holder: randomUUID(), name: 'probe' };
    await this.database.write(async (db) => {
      await this.blobs.replace(db, blob, { bytes: randomBytes(PROBE_BYTES), version: 0 });
      await this.blobs.remove(db, blob);
    });
  }

  close(): Promise<void> {
    return this.database.close();
  }
}

async function backendAt({ dataDir, database }: StorePlace): Promise<Backend> {
  if (!database) return (await import('./sqlite.js')).sqliteBackend(sqlitePath(dataDir));
  const { postgresBackend } = await import('./postgres.js');
  try {
    if (/^postgres(ql)?:\/\//.test(database)) return postgresBackend(database);
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (syscall)
      throw new DrayError('invalid', [{ path: '--database', message: `names a file that cannot be read: ${message}` }]);
  }
  // It is not shown, since it may hold a password.
  const message = 'must be a URL such as postgres://user:password@host:5432/name, with odd characters percent-encoded';
  throw new DrayError('invalid', [{ path: '--database', message }]);
}
