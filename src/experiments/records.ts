// Experiments as rows of the store. How one stands is worked out from its runs and the time, so nothing has to drive it.
import { randomUUID } from 'node:crypto';
import type { Selectable } from 'kysely';
import type { Catalog } from '../apps/catalog.js';
import { mayBeId, type Named } from '../apps/names.js';
import { fieldError, invalid } from '../base/errors.js';
import { Design, type Experiment, type ExperimentName, type Progress } from '../gen/dray/experiments/v1/experiments.js';
import type { Tables } from '../runs/store/tables.js';
import { isAtWork, readProgress } from './trials.js';

export type ExperimentRow = Selectable<Tables['experiments']>;
export type Kind = ExperimentRow['kind'];
export type Status = ExperimentRow['state'] | 'failed';

export const KINDS: readonly Kind[] = ['acceptance', 'batch', 'scenario', 'switchback', 'shadow'];

export function isOnline({ kind }: Pick<ExperimentRow, 'kind'>): boolean {
  return kind === 'switchback' || kind === 'shadow';
}

export function designOf({ design }: ExperimentRow): Design {
  // A TextDecoder refuses the shared memory in which SQLite's bytes come.
  return Design.decode(new Uint8Array(design));
}

export function encodeDesign(design: Partial<Design>): Uint8Array {
  return Design.encode(Design.fromPartial(design)).finish();
}

/** Those with that id: an acceptance test comes before its batch. */
export async function findExperiments({ db, app, owner }: Catalog, id: string): Promise<ExperimentRow[]> {
  if (!mayBeId(id)) return [];
  const query = db.selectFrom('experiments').selectAll().orderBy('kind');
  return query.where((it) => it.and({ appId: app.id, owner, id })).execute();
}

export async function getExperiment(catalog: Catalog, { id, kind }: ExperimentName): Promise<ExperimentRow> {
  if (kind && !KINDS.includes(kind as Kind)) throw invalid('kind', `must be one of ${KINDS.join(', ')}`, kind);
  const row = (await findExperiments(catalog, id)).find((found) => found.kind === (kind || found.kind));
  if (row) return row;
  throw fieldError('not-found', 'id', `names no ${kind ? `${kind} ` : ''}experiment of the app ${catalog.app.id}`, id);
}

export function listExperiments({ db, app, owner }: Catalog): Promise<ExperimentRow[]> {
  const query = db.selectFrom('experiments').selectAll().orderBy('createdAt', 'desc').orderBy('kind');
  return query.where((it) => it.and({ appId: app.id, owner })).execute();
}

export async function addExperiment(
  catalog: Catalog,
  fields: Named & Pick<ExperimentRow, 'kind' | 'state' | 'design'> & Partial<ExperimentRow>,
): Promise<ExperimentRow> {
  const { db, now, app, owner } = catalog;
  const key = randomUUID();
  await db
    .insertInto('experiments')
    .values({ trialsKey: key, ...fields, key, appId: app.id, owner, createdAt: now, updatedAt: now })
    .execute();
  return db.selectFrom('experiments').selectAll().where('key', '=', key).executeTakeFirstOrThrow();
}

/** Of an online test. */
export function stateAt(row: ExperimentRow, now: number): ExperimentRow['state'] {
  const isOver = now >= (row.endsAt ?? Infinity) || row.enrolled >= (row.mostEnrolled ?? Infinity);
  return row.state === 'started' && isOver ? 'completed' : row.state;
}

/** Without its design or results. */
export async function describeExperiment(
  catalog: Catalog,
  row: ExperimentRow,
  now: number,
): Promise<Experiment & { progress: Progress }> {
  const { appId, id, name, description, kind } = row;
  const progress = await readProgress(catalog.db, row.trialsKey);
  const ofBatch = kind === 'acceptance' ? await getExperiment(catalog, { appId, id, kind: 'batch' }) : row;
  const status = isOnline(row) ? stateAt(row, now) : plannedStatus(ofBatch, progress);
  const times = { createTime: new Date(row.createdAt), updateTime: new Date(row.updatedAt) };
  return { appId, id, name, description, kind, status, progress, ...times, design: undefined, results: undefined };
}

function plannedStatus({ state }: ExperimentRow, progress: Progress): Status {
  if (state === 'canceled') return state;
  if (isAtWork(progress)) return 'started';
  return progress.succeeded > 0 ? 'completed' : 'failed';
}
