import { PostgresDialect, WithSchemaPlugin, sql } from 'kysely';
import pg from 'pg';
import { Observable, retry, share } from 'rxjs';
import type { Backend, Notice } from './backend.js';

const SCHEMA = 'dray';
const CHANNEL = 'dray_runs';
/** "DRAY" in ASCII. */
const LOCK_KEY = 0x44_52_41_59;
const RECONNECT_MS = 500;

/** Each wait has an end, so that a silent server is an error and a frozen client's row locks are let go. */
export function connectionSettings(url: string): Omit<pg.PoolConfig, 'password'> {
  return {
    connectionString: url,
    fallback_application_name: 'dray',
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    connectionTimeoutMillis: 10_000,
    query_timeout: 60_000,
    idle_in_transaction_session_timeout: 10_000,
  };
}

export function postgresBackend(url: string): Backend {
  const settings = connectionSettings(url);
  const { host, port, database } = new pg.Client(settings);
  // A lost connection fails its query. It is an event too, which would end the process if nothing listened.
  const ignore = (): void => undefined;
  const pool = new pg.Pool(settings).on('error', ignore).on('connect', (client) => client.on('error', ignore));
  return {
    name: `the database ${database} at ${host}:${port}`,
    dialect: new PostgresDialect({ pool }),
    plugins: [new WithSchemaPlugin(SCHEMA)],
    bytesType: 'bytea',
    now: sql`round(extract(epoch from clock_timestamp()) * 1000)::float8`,
    async lock(transaction) {
      await sql`select pg_advisory_xact_lock(${LOCK_KEY})`.execute(transaction);
    },
    async prepare(transaction) {
      // Even "if not exists" needs a right that the user of a schema made beforehand may lack.
      const { rows } = await sql`select 1 from pg_namespace where nspname = ${SCHEMA}`.execute(transaction);
      if (rows.length === 0) await transaction.schema.createSchema(SCHEMA).execute();
    },
    async notify(transaction, { kind, runId }) {
      await sql`select pg_notify(${CHANNEL}, ${`${kind} ${runId}`})`.execute(transaction);
    },
    notices: listen(settings).pipe(retry({ delay: RECONNECT_MS }), share()),
  };
}

function listen(settings: pg.ClientConfig): Observable<Notice> {
  return new Observable((subscriber) => {
    const client = new pg.Client(settings);
    const fail = (error: unknown): void => subscriber.error(error);
    client.on('error', fail).on('notification', ({ payload = '' }) => {
      const [kind, runId] = payload.split(' ');
      subscriber.next({ kind: kind as Notice['kind'], runId });
    });
    const connected = client.connect().then(() => client.query(`listen ${CHANNEL}`));
    void connected.catch(fail).then(() => subscriber.add(() => void client.end()));
  });
}
