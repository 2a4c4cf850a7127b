import type { RawBuilder } from 'kysely';
import { fieldError } from '../base/errors.js';
import type { App, UpdateAppRequest } from '../gen/dray/apps/v1/apps.js';
import type { Db } from '../runs/store/backend.js';
import { inChunks } from '../runs/store/chunks.js';
import { deleteRuns } from '../runs/store/run-records.js';
import { UNFINISHED } from '../runs/store/tables.js';
import { LATEST, appShelf, isBuiltIn, properName, type Catalog } from './catalog.js';
import { checkId, checkNamed, type Named } from './names.js';

export function refuseBuiltIn(appId: string, path: string): void {
  if (isBuiltIn(appId)) throw fieldError('conflict', path, 'is that of a built-in app', appId);
}

export async function addApp(
  db: Db,
  now: RawBuilder<number>,
  given: Named & Pick<App, 'defaultInstance'>,
): Promise<App> {
  const named = checkNamed(given);
  refuseBuiltIn(named.id, 'id');
  // It may name an instance that is yet to be made.
  const defaultInstance = checkId('default_instance', properName(given.defaultInstance || LATEST));
  return appShelf(db, now, named.id).add({ ...named, type: 'custom', defaultInstance });
}

export async function changeApp(catalog: Catalog, changes: UpdateAppRequest): Promise<App> {
  const { db, now, app } = catalog;
  const { name = app.name, description = app.description, defaultInstance: wanted } = changes;
  const defaultInstance =
    wanted === undefined ? app.defaultInstance : (await catalog.instance(wanted || LATEST, 'default_instance')).id;
  return appShelf(db, now, app.id).put({ ...app, ...checkNamed({ id: app.id, name, description }), defaultInstance });
}

export async function removeApp({ db, app }: Catalog): Promise<void> {
  refuseBuiltIn(app.id, 'app_id');
  const runs = await db.selectFrom('runs').select(['id', 'status']).where('appId', '=', app.id).execute();
  if (runs.some(({ status }) => UNFINISHED.includes(status)))
    throw fieldError('conflict', 'app_id', 'has runs that have not ended; cancel them first', app.id);
  for (const ids of inChunks(runs.map(({ id }) => id))) await deleteRuns(db, ids);
  const keys = db.selectFrom('experiments').select('key').where('appId', '=', app.id);
  await db.deleteFrom('trials').where('experimentKey', 'in', keys).execute();
  await db.deleteFrom('experiments').where('appId', '=', app.id).execute();
  await db.deleteFrom('schedules').where('appId', '=', app.id).execute();
  await db.deleteFrom('resources').where('appId', '=', app.id).execute();
}
