import { sql, type ExpressionOrFactory, type SelectQueryBuilder, type SqlBool } from 'kysely';
import { generalError } from '../failure.js';
import { MIB } from '../limits.js';
import type { Db } from './backend.js';
import { markUsedContents } from './contents.js';
import type { Database } from './database.js';
import { uploadedBytes } from './inputs.js';
import { deleteRuns } from './run-records.js';
import { UNFINISHED, type Tables } from './tables.js';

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
  const flows = await inBatches(
    database,
    (db) =>
      db
        .selectFrom('flowRuns')
        .select('id')
        .where('endedAt', '<', ago(retention.keepRunsSeconds))
        .limit(BATCH)
        .execute(),
    deleteFlowRuns,
  );
  const contents = await pruneContents(database, now - IN_FLIGHT_MS);
  return uploads + runs + flows + contents + (await pruneStrayBlobs(database, now - IN_FLIGHT_MS));
}

/** Versions, inputs and experiments are never forgotten, so more are refused once they fill a limit of their own. */
export async function checkLastingRoom(db: Db, bytes: number, maxStoredMib: number): Promise<void> {
  const named = db.selectFrom('resources').select('contentHash');
  const contents = db.selectFrom('contents').select(sql<number | null>`sum(bytes)`.as('bytes'));
  const ofContents = await contents.where('hash', 'in', named).executeTakeFirstOrThrow();
  if (Number(ofContents.bytes) + (await runBytes(db, true)) + bytes <= maxStoredMib * MIB) return;
  const advice = 'delete versions, inputs or experiments that are no longer needed';
  throw generalError('exhausted', `there is no room to keep this (maxStoredMib is ${maxStoredMib}); ${advice}`);
}

export async function deleteFlowRuns(transaction: Db, ids: readonly string[]): Promise<void> {
  await transaction.deleteFrom('flowRuns').where('id', 'in', ids).execute();
  for (const table of ['flowTags', 'flowTasks', 'flowArtifacts', 'flowLogs'] as const)
    await transaction.deleteFrom(table).where('runId', 'in', ids).execute();
}

function pruneContents(database: Database, usedBefore: number): Promise<number> {
  const unused = (db: Db): SelectQueryBuilder<Tables, 'contents', { id: string }> =>
    db.selectFrom('contents').select('hash as id').where('usedAt', '<', usedBefore).limit(BATCH);
  const remove = async (db: Db, hashes: readonly string[]): Promise<void> => {
    // One may have been sent again since it was found.
    await db.deleteFrom('contents').where('hash', 'in', hashes).where('usedAt', '<', usedBefore).execute();
    const kept = db.selectFrom('contents').select('hash').where('hash', 'in', hashes);
    await db
      .deleteFrom('blobParts')
      .where('holder', 'in', hashes)
      .where('holder', 'not in', kept)
      .where('writtenAt', '<', usedBefore)
      .execute();
  };
  return database
    .write((db) => markUsedContents(db, database, usedBefore + IN_FLIGHT_MS / 2))
    .then(() => inBatches(database, (db) => unused(db).execute(), remove));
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
      .where(inExperiment(false))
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
      .leftJoin('contents', 'contents.hash', 'blobParts.holder')
      .select('blobParts.holder as id')
      .where('part', '=', 0)
      .where('runs.id', 'is', null)
      .where('uploads.id', 'is', null)
      .where('contents.hash', 'is', null)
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
  return (await runBytes(db, false)) + (await uploadedBytes(db));
}

async function runBytes(db: Db, ofExperiments: boolean): Promise<number> {
  const runs = db.selectFrom('runs').select(sql<number | null>`sum(request_bytes + plan_bytes)`.as('bytes'));
  return Number((await runs.where(inExperiment(ofExperiments)).executeTakeFirstOrThrow()).bytes);
}

function inExperiment(isIn: boolean): ExpressionOrFactory<Tables, 'runs', SqlBool> {
  return (run) => {
    const hasTrial = run.exists(run.selectFrom('trials').select('runId').whereRef('runId', '=', 'runs.id'));
    return isIn ? hasTrial : run.not(hasTrial);
  };
}
