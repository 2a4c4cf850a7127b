import { fieldError } from '../base/errors.js';
import type * as api from '../gen/dray/apps/v1/apps.js';
import { requireAdmin, type Caller } from '../runs/caller.js';
import type { ServiceOf } from '../runs/store-services.js';
import { checkLastingRoom } from '../runs/store/retention.js';
import { addApp, changeApp, refuseBuiltIn, removeApp } from './app-records.js';
import { AppRuns } from './app-runs.js';
import type { Apps, OnlineTests } from './apps.js';
import { Catalog, appShelf, listApps, properName } from './catalog.js';
import { AppInputs } from './inputs.js';
import { removeInstance, removeSecrets, storeInstance } from './instances.js';
import { checkId } from './names.js';
import { storeSecrets } from './secrets.js';
import { addPush, inspectCode, nameNewestPush, removeVersion } from './versions.js';

export type AppService = ServiceOf<api.AppServiceDefinition>;

type OfApp = { readonly appId: string };

export function appService(apps: Apps, tests: OnlineTests, caller: Caller): AppService {
  const { owner } = caller;
  const { database } = apps.store;
  const inputs = new AppInputs(apps, caller);
  const runs = new AppRuns(apps, tests, caller);
  const reading =
    <Request extends OfApp, T>(work: (catalog: Catalog, request: Request) => Promise<T>) =>
    (request: Request): Promise<T> =>
      apps.read(request.appId, owner, (catalog) => work(catalog, request));
  const asAdmin =
    <Request extends OfApp, T>(work: (catalog: Catalog, request: Request) => Promise<T>) =>
    async (request: Request): Promise<T> => {
      requireAdmin(caller);
      return apps.write(request.appId, owner, (catalog) => work(catalog, request));
    };
  const done = (): object => ({});

  return {
    async createApp(app) {
      requireAdmin(caller);
      return apps.exclusively((db) => addApp(db, database.now, app));
    },
    getApp: reading(async ({ app }) => app),
    listApps: async () => ({ apps: await database.read(listApps) }),
    updateApp: asAdmin(changeApp),
    deleteApp: asAdmin((catalog) => removeApp(catalog).then(done)),
    pushApp: (request) => push(apps, caller, request),

    createVersion: asAdmin((catalog, version) => nameNewestPush(catalog, version)),
    getVersion: reading((catalog, { id }) => catalog.version(id)),
    listVersions: reading(async (catalog) => ({ versions: await catalog.listVersions() })),
    deleteVersion: asAdmin((catalog, { id }) => removeVersion(catalog, id).then(done)),

    createInstance: asAdmin((catalog, instance) => storeInstance(catalog, instance, true)),
    getInstance: reading((catalog, { id }) => catalog.instance(id, 'id')),
    listInstances: reading(async (catalog) => ({ instances: await catalog.listInstances() })),
    updateInstance: asAdmin((catalog, instance) => storeInstance(catalog, instance, false)),
    deleteInstance: asAdmin(async (catalog, { id }) =>
      removeInstance(catalog, id, await tests.findUsing(catalog, properName(id))).then(done),
    ),

    createSecrets: asAdmin((catalog, secrets) => {
      if (catalog.isBuiltIn) throw fieldError('conflict', 'app_id', 'names a built-in app, which takes no secrets');
      return storeSecrets(catalog, apps.vault, secrets, true);
    }),
    getSecrets: reading(({ secrets }, { id }) => secrets.get(id)),
    listSecrets: reading(async ({ secrets }) => ({ collections: await secrets.list() })),
    updateSecrets: asAdmin((catalog, secrets) => storeSecrets(catalog, apps.vault, secrets, false)),
    deleteSecrets: asAdmin((catalog, { id }) => removeSecrets(catalog, id).then(done)),

    createInput: (input) => inputs.create(input),
    getInput: ({ appId, id }) => inputs.get(appId, id),
    listInputs: reading(async (catalog) => ({ inputs: await catalog.inputs.list() })),
    deleteInput: ({ appId, id }) => inputs.remove(appId, id).then(done),

    createInputSet: (request) => inputs.createSet(request),
    getInputSet: reading(({ inputSets }, { id }) => inputSets.get(id)),
    listInputSets: reading(async ({ inputSets }) => ({ inputSets: await inputSets.list() })),
    deleteInputSet: ({ appId, id }) =>
      apps.write(appId, owner, ({ inputSets }) => inputSets.get(id).then(() => inputSets.remove(id))).then(done),

    createAppRun: (request) => runs.create(request),
    getAppRun: (request) => runs.get(request),
    listAppRuns: (request) => runs.list(request),
    watchAppRun: (request) => runs.watch(request),
  };
}

async function push(apps: Apps, caller: Caller, request: api.PushAppRequest): Promise<api.Version> {
  const { appId, archive, versionId: id, name, description } = request;
  const { database, contents } = apps.store;
  const { maxUnpackedMib, maxStoredMib } = apps.plant.executor.limits;
  requireAdmin(caller);
  refuseBuiltIn(checkId('app_id', appId), 'app_id');
  const found = await inspectCode(archive, maxUnpackedMib);
  await database.read((db) => checkLastingRoom(db, archive.length, maxStoredMib));
  const { hash: digest, bytes: archiveBytes } = await contents.keep(archive);
  return apps.exclusively(async (db) => {
    const isNew = (await appShelf(db, database.now, appId).find(appId)) === undefined;
    if (isNew) await addApp(db, database.now, { id: appId, name: '', description: '', defaultInstance: '' });
    const catalog = await Catalog.open(db, database.now, appId, caller.owner);
    return addPush(catalog, { ...found, digest, archiveBytes }, { id, name, description });
  });
}
