import type { Dialect, Kysely, KyselyPlugin, RawBuilder } from 'kysely';
import type { Observable } from 'rxjs';
import type { Tables } from './tables.js';

export type Db = Kysely<Tables>;

/** Says that a run's row is worth reading again: by its watchers after `progress`, and by its holder after `order`. */
export interface Notice {
  readonly kind: 'progress' | 'order';
  readonly runId: string;
}

/** All that differs between SQLite and PostgreSQL. */
export interface Backend {
  /** For messages; it holds no password. */
  readonly name: string;
  readonly dialect: Dialect;
  readonly plugins: readonly KyselyPlugin[];
  readonly bytesType: 'blob' | 'bytea';
  /** Milliseconds since 1970. */
  readonly now: RawBuilder<number>;
  /** Makes every other transaction that calls this wait for the end of this one. */
  lock(transaction: Db): Promise<void>;
  /** Makes a place for the tables, if there is none. */
  prepare(transaction: Db): Promise<void>;
  /** Tells other processes, once the transaction commits. Notices may be lost, so readers poll as well. */
  notify(transaction: Db, notice: Notice): Promise<void>;
  readonly notices: Observable<Notice>;
}
