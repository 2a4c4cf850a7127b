import { CamelCasePlugin, Kysely, sql, type RawBuilder } from 'kysely';
import { Subject, type Observable, type Subscription } from 'rxjs';
import { DrayError } from '../../base/errors.js';
import { clock } from '../../engine/options.js';
import type { Backend, Db, Notice } from './backend.js';

/** SQLite's and PostgreSQL's. */
const DISK_FULL_CODES: readonly unknown[] = ['SQLITE_FULL', '53100'];

/** A failure of the store, which says nothing of the request that met it. */
export class StoreFault extends DrayError {}

/** The way to the tables. It turns a driver's errors into `DrayError`s, and remembers whether the store is well. */
export class Database {
  readonly now: RawBuilder<number>;
  /** Why the store last failed, unless a write has succeeded since. */
  fault?: DrayError;
  private readonly db: Db;
  private readonly heard = new Subject<Notice>();
  private readonly listening: Subscription;

  constructor(readonly backend: Backend) {
    this.now = backend.now;
    this.db = new Kysely({ dialect: backend.dialect, plugins: [new CamelCasePlugin(), ...backend.plugins] });
    this.listening = backend.notices.subscribe((notice) => this.heard.next(notice));
  }

  get notices(): Observable<Notice> {
    return this.heard;
  }

  /** A moment on this process's `clock()`, as a time on the database's. */
  at(moment: number): RawBuilder<number> {
    return sql`${this.now} + ${Math.round(moment - clock())}`;
  }

  read<T>(work: (db: Db) => Promise<T>): Promise<T> {
    return work(this.db).catch((error: unknown) => this.fail(error, 'read'));
  }

  /** Does the work in a transaction, and sends the notices if that commits. */
  async write<T>(work: (transaction: Db) => Promise<T>, ...notices: Notice[]): Promise<T> {
    const result = await this.db
      .transaction()
      .execute(async (transaction) => {
        const value = await work(transaction);
        for (const notice of notices) await this.backend.notify(transaction, notice);
        return value;
      })
      .catch((error: unknown) => this.fail(error, 'written'));
    this.fault = undefined;
    for (const notice of notices) this.heard.next(notice);
    return result;
  }

  async close(): Promise<void> {
    this.listening.unsubscribe();
    await this.db.destroy();
  }

  private fail(error: unknown, verb: string): never {
    if (error instanceof DrayError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    const isFull = DISK_FULL_CODES.includes(code);
    const fault = {
      path: '',
      message: `the store cannot be ${verb}: ${isFull ? 'its disk is full' : message || code}`,
    };
    this.fault = new StoreFault(isFull ? 'exhausted' : 'unavailable', [fault]);
    throw this.fault;
  }
}
