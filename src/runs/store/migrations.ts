import type { ColumnDefinitionBuilder, CreateTableBuilder } from 'kysely';
import { generalError } from '../failure.js';
import type { Backend, Db } from './backend.js';
import type { Database } from './database.js';

/** A migration's number is its place here, from 1. One that has been released never changes: add another. */
const MIGRATIONS: readonly ((db: Db, backend: Backend) => Promise<void>)[] = [
  createTables,
  addTitles,
  addApps,
  addFlows,
];
export const SCHEMA_VERSION = MIGRATIONS.length;

/** Brings the tables up to date in one transaction, however many processes start at once. */
export function migrate(database: Database): Promise<void> {
  const { backend } = database;
  return database.write(async (db) => {
    await backend.lock(db);
    await backend.prepare(db);
    await db.schema.createTable('schemaVersion').ifNotExists().addColumn('version', 'integer', key).execute();
    const applied = await db.selectFrom('schemaVersion').select('version').execute();
    const found = Math.max(0, ...applied.map(({ version }) => version));
    if (found > SCHEMA_VERSION) {
      const versions = `its schema is version ${found}, and this Dray knows only up to ${SCHEMA_VERSION}`;
      throw generalError('conflict', `${versions}; upgrade Dray`);
    }
    for (let version = found + 1; version <= SCHEMA_VERSION; version++) {
      await MIGRATIONS[version - 1](db, backend);
      await db.insertInto('schemaVersion').values({ version }).execute();
    }
  });
}

const key = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.primaryKey();
const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();
const fromZero = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull().defaultTo(0);
/** Times and large counts are doubles, which both drivers give back as numbers. */
const NUMBER = 'double precision';

async function createTables({ schema }: Db, { bytesType }: Backend): Promise<void> {
  const statements = [
    schema
      .createTable('runs')
      .addColumn('id', 'text', key)
      .addColumn('owner', 'text', required)
      .addColumn('model', 'text', required)
      .addColumn('icepackType', 'text', required)
      .addColumn('status', 'text', required)
      .addColumn('detached', 'integer', required)
      .addColumn('idempotencyKey', 'text')
      .addColumn('digest', 'text')
      .addColumn('options', 'text', required)
      .addColumn('createdAt', NUMBER, required)
      .addColumn('startedAt', NUMBER)
      .addColumn('endedAt', NUMBER)
      .addColumn('usedAt', NUMBER)
      .addColumn('dueAt', NUMBER)
      .addColumn('interruption', 'text')
      .addColumn('holder', 'text')
      .addColumn('attempts', 'integer', required)
      .addColumn('heldAt', NUMBER, required)
      .addColumn('takeovers', 'integer', fromZero)
      .addColumn('resumedAt', NUMBER)
      .addColumn('searchedMs', NUMBER, fromZero)
      .addColumn('trouble', 'text')
      .addColumn('sequence', 'integer', fromZero)
      .addColumn('planSequence', 'integer', fromZero)
      .addColumn('heartbeat', bytesType)
      .addColumn('objective', NUMBER)
      .addColumn('elapsedSeconds', NUMBER, fromZero)
      .addColumn('iterations', NUMBER, fromZero)
      .addColumn('failure', 'text')
      .addColumn('requestBytes', NUMBER, required)
      .addColumn('planBytes', NUMBER, fromZero),
    schema.createIndex('runsByOwner').on('runs').columns(['owner', 'createdAt', 'id']),
    schema.createIndex('runsByStatus').on('runs').columns(['status', 'createdAt']),
    schema.createIndex('runsByEnd').on('runs').column('endedAt'),
    schema.createIndex('runsByIdempotencyKey').on('runs').columns(['owner', 'idempotencyKey']).unique(),
    schema
      .createTable('runLogs')
      .addColumn('runId', 'text', required)
      .addColumn('position', 'integer', required)
      .addColumn('at', NUMBER, required)
      .addColumn('level', 'text', required)
      .addColumn('message', 'text', required)
      .addPrimaryKeyConstraint('runLogsKey', ['runId', 'position']),
    schema
      .createTable('runCosts')
      .addColumn('runId', 'text', required)
      .addColumn('sequence', 'integer', required)
      .addColumn('elapsedSeconds', NUMBER, required)
      .addColumn('objective', NUMBER, required)
      .addPrimaryKeyConstraint('runCostsKey', ['runId', 'sequence']),
    schema
      .createTable('uploads')
      .addColumn('id', 'text', key)
      .addColumn('owner', 'text', required)
      .addColumn('createdAt', NUMBER, required)
      .addColumn('usedAt', NUMBER, required)
      .addColumn('bytes', NUMBER, required),
    schema
      .createTable('blobParts')
      .addColumn('holder', 'text', required)
      .addColumn('name', 'text', required)
      .addColumn('part', 'integer', required)
      .addColumn('version', 'integer', required)
      .addColumn('writtenAt', NUMBER, required)
      .addColumn('data', bytesType, required)
      .addPrimaryKeyConstraint('blobPartsKey', ['holder', 'name', 'part']),
    schema
      .createTable('apiKeys')
      .addColumn('name', 'text', key)
      .addColumn('hash', 'text', required)
      .addColumn('admin', 'integer', required)
      .addColumn('createdAt', NUMBER, required)
      .addColumn('revokedAt', NUMBER),
  ];
  for (const statement of statements) await statement.execute();
}

async function addTitles({ schema }: Db): Promise<void> {
  await schema
    .alterTable('runs')
    .addColumn('title', 'text', (column) => column.notNull().defaultTo(''))
    .execute();
}

async function addApps({ schema }: Db, { bytesType }: Backend): Promise<void> {
  const texts = ['appId', 'instanceId', 'versionId', 'inputId', 'inputHash', 'codeHash', 'launch', 'statistics'];
  const statements = [
    ...['priority', 'turn'].map((name) => schema.alterTable('runs').addColumn(name, 'integer', fromZero)),
    ...texts.map((name) => schema.alterTable('runs').addColumn(name, 'text')),
    schema.createIndex('runsByTurn').on('runs').columns(['status', 'priority', 'createdAt', 'turn']),
    schema.createIndex('runsByApp').on('runs').columns(['appId', 'priority', 'createdAt']),
    schema
      .createTable('contents')
      .addColumn('hash', 'text', key)
      .addColumn('bytes', NUMBER, required)
      .addColumn('usedAt', NUMBER, required),
    schema
      .createTable('resources')
      .addColumn('appId', 'text', required)
      .addColumn('kind', 'text', required)
      .addColumn('owner', 'text', required)
      .addColumn('id', 'text', required)
      .addColumn('createdAt', NUMBER, required)
      .addColumn('updatedAt', NUMBER, required)
      .addColumn('message', bytesType, required)
      .addColumn('contentHash', 'text')
      .addColumn('sealed', bytesType)
      .addPrimaryKeyConstraint('resourcesKey', ['appId', 'kind', 'owner', 'id']),
    schema
      .createTable('experiments')
      .addColumn('key', 'text', key)
      .addColumn('appId', 'text', required)
      .addColumn('owner', 'text', required)
      .addColumn('id', 'text', required)
      .addColumn('kind', 'text', required)
      .addColumn('name', 'text', required)
      .addColumn('description', 'text', required)
      .addColumn('state', 'text', required)
      .addColumn('design', bytesType, required)
      .addColumn('createdAt', NUMBER, required)
      .addColumn('updatedAt', NUMBER, required)
      .addColumn('trialsKey', 'text', required)
      .addColumn('baselineId', 'text')
      .addColumn('candidateId', 'text')
      .addColumn('startsAt', NUMBER)
      .addColumn('endsAt', NUMBER)
      .addColumn('mostEnrolled', NUMBER)
      .addColumn('enrolled', 'integer', fromZero),
    schema.createIndex('experimentsByName').on('experiments').columns(['appId', 'owner', 'id', 'kind']).unique(),
    schema
      .createTable('trials')
      .addColumn('experimentKey', 'text', required)
      .addColumn('runId', 'text', required)
      .addColumn('position', 'integer', required)
      .addColumn('inputId', 'text', required)
      .addColumn('optionSet', 'text', required)
      .addColumn('scenarioId', 'text', required)
      .addColumn('repetition', 'integer', required)
      .addColumn('unitIndex', 'integer')
      .addPrimaryKeyConstraint('trialsKey', ['experimentKey', 'runId']),
    schema.createIndex('trialsByRun').on('trials').column('runId'),
  ];
  for (const statement of statements) await statement.execute();
}

async function addFlows({ schema }: Db): Promise<void> {
  const ofTask = (name: string): CreateTableBuilder<string, string> =>
    schema
      .createTable(name)
      .addColumn('runId', 'text', required)
      .addColumn('step', 'text', required)
      .addColumn('place', 'text', required);
  const statements = [
    schema.alterTable('runs').addColumn('lane', 'text', (column) => column.notNull().defaultTo('search')),
    schema
      .createTable('schedules')
      .addColumn('appId', 'text', key)
      .addColumn('cron', 'text', required)
      .addColumn('timeZone', 'text', required)
      .addColumn('owner', 'text', required)
      .addColumn('settledUntil', NUMBER, required)
      .addColumn('lastRunId', 'text'),
    schema
      .createTable('flowRuns')
      .addColumn('id', 'text', key)
      .addColumn('flow', 'text', required)
      .addColumn('owner', 'text', required)
      .addColumn('status', 'text', required)
      .addColumn('error', 'text')
      .addColumn('createdAt', NUMBER, required)
      .addColumn('endedAt', NUMBER)
      .addColumn('heldAt', NUMBER, required)
      .addColumn('appRunId', 'text')
      .addColumn('details', 'text', required),
    schema.createIndex('flowRunsByFlow').on('flowRuns').columns(['flow', 'createdAt']),
    schema
      .createTable('flowTags')
      .addColumn('runId', 'text', required)
      .addColumn('tag', 'text', required)
      .addPrimaryKeyConstraint('flowTagsKey', ['runId', 'tag']),
    ofTask('flowTasks')
      .addColumn('status', 'text', required)
      .addColumn('attempts', 'integer', required)
      .addColumn('startedAt', NUMBER)
      .addColumn('endedAt', NUMBER)
      .addColumn('error', 'text')
      .addColumn('delegateId', 'text')
      .addColumn('reusedFrom', 'text')
      .addColumn('environment', 'text')
      .addPrimaryKeyConstraint('flowTasksKey', ['runId', 'step', 'place']),
    ofTask('flowArtifacts')
      .addColumn('name', 'text', required)
      .addColumn('type', 'text', required)
      .addColumn('hash', 'text', required)
      .addColumn('size', NUMBER, required)
      .addPrimaryKeyConstraint('flowArtifactsKey', ['runId', 'step', 'place', 'name']),
    ofTask('flowLogs')
      .addColumn('position', 'integer', required)
      .addColumn('attempt', 'integer', required)
      .addColumn('message', 'text', required)
      .addPrimaryKeyConstraint('flowLogsKey', ['runId', 'step', 'place', 'position']),
    schema
      .createTable('environments')
      .addColumn('key', 'text', key)
      .addColumn('contentHash', 'text', required)
      .addColumn('details', 'text', required),
    schema
      .createTable('workers')
      .addColumn('id', 'text', key)
      .addColumn('cpu', NUMBER, required)
      .addColumn('memory', NUMBER, required)
      .addColumn('gpu', NUMBER, required)
      .addColumn('seenAt', NUMBER, required),
  ];
  for (const statement of statements) await statement.execute();
}
