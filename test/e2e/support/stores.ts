import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import pg from 'pg';
import { ROOT, cleanUps, dray, scratchFolder } from './process.js';
import { serve } from './service.js';

/** The URL of a server on which databases may be made. Without it, the tests that need one are skipped. */
export const POSTGRES = process.env.DRAY_TEST_DATABASE;

export const BACKENDS = [
  { backend: 'SQLite', isMissing: false },
  { backend: 'PostgreSQL', isMissing: !POSTGRES },
];

export interface Place {
  dataDir: string;
  database?: string;
}

export async function query(url: string, sql: string) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

/** Where a store can be made. */
export async function emptyPlace(backend: string): Promise<Place> {
  const dataDir = scratchFolder();
  if (backend === 'SQLite') return { dataDir };
  const name = `dray_${randomUUID().replaceAll('-', '')}`;
  await query(POSTGRES!, `create database ${name}`);
  cleanUps.push(() => query(POSTGRES!, `drop database ${name} with (force)`));
  return { dataDir, database: Object.assign(new URL(POSTGRES!), { pathname: name }).href };
}

export function placeFlag({ dataDir, database }: Place) {
  return database ? `--database=${database}` : `--data-dir=${dataDir}`;
}

/** A server that solves what it is sent, with either kind of store. */
export function serveAt(place: Place, flags: string[] = []) {
  return serve([placeFlag(place), ...(place.database ? ['--with-worker'] : []), ...flags]);
}

export async function startWorker({ database }: Place, flags: string[] = []) {
  const worker = dray(['worker', `--database=${database}`, '--max-concurrent-solves=1', ...flags]);
  const [, httpAddress] = await worker.waitFor('stdout', /working on .*?(?:HTTP on (\S+))?\n/);
  return { ...worker, httpAddress };
}

/** A PostgreSQL server that no other test uses. */
export function ownCluster() {
  const folder = scratchFolder();
  const control = (command: string) => execFileSync(join(ROOT, '.ci/postgres'), [command, folder]).toString().trim();
  cleanUps.unshift(() => control('stop'));
  return {
    database: control('start'),
    dataDir: scratchFolder(),
    crash: () => control('stop'),
    restart: () => control('start'),
  };
}
