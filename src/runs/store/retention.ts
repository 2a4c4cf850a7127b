import { sql } from 'kysely';
import { MIB } from '../limits.js';
import type { Db } from './backend.js';
import type { Database } from './database.js';
import { uploadedBytes } from './inputs.js';
import { deleteRuns } from './run-records.js';
import { UNFINISHED } from './tables.js';

export interface Retention {
  /** From a run's end. */
  readonly keepRunsSeconds: number;
  /** From an upload's last use. */
  readonly keepUploadsSeconds: number;
  readonly maxStoredMib: number;
}

/** Small enough that no run's write waits long for one. */
const BATCH = 50;
/** A request reads its inputs a moment before it is stored as a run, and a blob is written before its holder. */
const IN_FLIGHT_MS = 600_000;

/** Forgets what is too old, and then the oldest ended runs until the rest fit. Resolves to how many things went. */
export async function prune(database: Database, retention: Retention): Promise<number> {
  const { now, oldestUnfinished } = await database.read((db) =>
    db
      .selectFrom('runs')
      .select(({ fn }) => [database.now.as('now'), fn.min<number | null>('createdAt').as('oldestUnfinished')])
      .where('status', 'in', UNFINISHED)
      .executeTakeFirstOrThrow(),
  );
  // What has been used since then may be the input of a run that has yet to end.
  const neededSince = oldestUnfinished === null ? now : oldestUnfinished - IN_FLIGHT_MS;
  const ago = (seconds: number): number => Math.max(0, now - 1000 * seconds);
  const uploads = await pruneUploads(database, Math.min(neededSince, ago(retention.keepUploadsSeconds)));
  const excess = (await database.read(storedBytes)) - retention.maxStoredMib * MIB;
  const runs = await pruneRuns(database, ago(retention.keepRunsSeconds), neededSince, excess);
  return uploads + runs + (await pruneStrayBlobs(database, now - IN_FLIGHT_MS));
}

function pruneUploads(database: Database, usedBefore: number): Promise<number> {
  return inBatches(
    database,
    (db) => db.selectFrom('uploads').select('id').where('usedAt', '<', usedBefore).limit(BATCH).execute(),
    async (db, ids) => {
      await db.deleteFrom('uploads').where('id', 'in', ids).execute();
      await deleteBlobs(db, ids);
    },
  );
}

function pruneRuns(database: Database, endedBefore: number, neededSince: number, excess: number): Promise<number> {
  const findOldest = async (db: Db): Promise<{ id: string }[]> => {
    const oldest = await db
      .selectFrom('runs')
      .select(['id', 'endedAt', 'requestBytes', 'planBytes'])
      .where('endedAt', 'is not', null)
      .where(sql`coalesce(used_at, 0)`, '<', neededSince)
      .orderBy('endedAt')
      .limit(BATCH)
      .execute();
    return oldest.filter(({ endedAt, requestBytes, planBytes }) => {
      const goes = excess > 0 || (endedAt ?? Infinity) < endedBefore;
      excess -= requestBytes + planBytes;
      return goes;
    });
  };
  return inBatches(database, findOldest, deleteRuns);
}

/** The parts of a blob whose holder was refused, or whose writer died. */
function pruneStrayBlobs(database: Database, writtenBefore: number): Promise<number> {
  const findStrays = (db: Db): Promise<{ id: string }[]> =>
    db
      .selectFrom('blobParts')
      .leftJoin('runs', 'runs.id', 'blobParts.holder')
      .leftJoin('uploads', 'uploads.id', 'blobParts.holder')
      .select('blobParts.holder as id')
      .where('part', '=', 0)
      .where('runs.id', 'is', null)
      .where('uploads.id', 'is', null)
      .where('writtenAt', '<', writtenBefore)
      .limit(BATCH)
      .execute();
  return inBatches(database, findStrays, deleteBlobs);
}

async function deleteBlobs(transaction: Db, holders: readonly string[]): Promise<void> {
  await transaction.deleteFrom('blobParts').where('holder', 'in', holders).execute();
}

async function inBatches(
  database: Database,
  find: (db: Db) => Promise<{ id: string }[]>,
  remove: (transaction: Db, ids: readonly string[]) => Promise<void>,
): Promise<number> {
  for (let removed = 0; ;) {
    const ids = (await database.read(find)).map(({ id }) => id);
    if (ids.length > 0) await database.write((db) => remove(db, ids));
    removed += ids.length;
    if (ids.length < BATCH) return removed;
  }
}

async function storedBytes(db: Db): Promise<number> {
  const runs = db.selectFrom('runs').select(sql<number | null>`sum(request_bytes + plan_bytes)`.as('bytes'));
  return Number((await runs.executeTakeFirstOrThrow()).bytes) + (await uploadedBytes(db));
}
