import type { RawBuilder } from 'kysely';
import { fieldError } from '../base/errors.js';
import { DRAY_VERSION } from '../base/version.js';
import { App, Input, InputSet, Instance, Secrets, Version } from '../gen/dray/apps/v1/apps.js';
import { MODEL_KINDS } from '../models/registry.js';
import type { Db } from '../runs/store/backend.js';
import { BUILT_IN, solverSpecs } from './options.js';
import { Shelf, decodeResource, type Resource, type ResourceKind } from './shelf.js';

export const LATEST = 'latest';
const APPS = { kind: 'app', codec: App };

/** What a run is made on. */
export interface Target {
  readonly version: Version;
  /** Absent if just a version was named. */
  readonly instance?: Instance;
}

export function isBuiltIn(appId: string): boolean {
  return MODEL_KINDS.some(({ name }) => name === appId);
}

/** `devint` is another name for `latest`. */
export function properName(instanceId: string): string {
  return instanceId === 'devint' ? LATEST : instanceId;
}

export async function listApps(db: Db): Promise<App[]> {
  const rows = await db.selectFrom('resources').selectAll().where('kind', '=', APPS.kind).execute();
  const apps = [...MODEL_KINDS.map(({ name }) => builtInApp(name)), ...rows.map((row) => decodeResource(APPS, row))];
  return [...new Map(apps.map((app) => [app.id, app])).values()].sort((a, b) => a.id.localeCompare(b.id, 'en'));
}

function builtInApp(id: string): App {
  return App.fromPartial({ id, name: id, description: `Dray's ${id} model.`, type: BUILT_IN, defaultInstance: LATEST });
}

/** One app as one key sees it, within one reading or transaction. A built-in app has rows only for what was changed. */
export class Catalog {
  readonly versions: Shelf<Version>;
  readonly instances: Shelf<Instance>;
  readonly secrets: Shelf<Secrets>;
  readonly inputs: Shelf<Input>;
  readonly inputSets: Shelf<InputSet>;

  private constructor(
    readonly db: Db,
    readonly now: RawBuilder<number>,
    readonly app: App,
    readonly owner: string,
  ) {
    const shelf = <T extends Resource>(type: ResourceKind<T>, holder = ''): Shelf<T> =>
      new Shelf(db, now, type, { appId: app.id, owner: holder });
    this.versions = shelf({ kind: 'version', codec: Version });
    this.instances = shelf({ kind: 'instance', codec: Instance });
    this.secrets = shelf({ kind: 'secrets collection', codec: Secrets });
    this.inputs = shelf({ kind: 'input', codec: Input }, owner);
    this.inputSets = shelf({ kind: 'input set', codec: InputSet }, owner);
  }

  static async open(db: Db, now: RawBuilder<number>, appId: string, owner: string): Promise<Catalog> {
    const app = (await appShelf(db, now, appId).find(appId)) ?? (isBuiltIn(appId) ? builtInApp(appId) : undefined);
    if (app) return new Catalog(db, now, app, owner);
    throw appId
      ? fieldError('not-found', 'app_id', 'names no app', appId)
      : fieldError('invalid', 'app_id', 'is required');
  }

  get isBuiltIn(): boolean {
    return this.app.type === BUILT_IN;
  }

  async version(id: string, path = 'id'): Promise<Version> {
    return this.isBuiltIn && id === DRAY_VERSION ? this.solverVersion() : this.versions.get(id, path);
  }

  async listVersions(): Promise<Version[]> {
    return this.isBuiltIn ? [this.solverVersion()] : this.versions.list();
  }

  /** An empty id means the app's default. */
  async instance(given: string, path = 'instance_id'): Promise<Instance> {
    const id = properName(given || this.app.defaultInstance);
    const found = await this.instances.find(id);
    if (found) return this.upToDate(found);
    if (id !== LATEST) return this.instances.get(id, path);
    if (this.isBuiltIn) return this.upToDate(Instance.fromPartial({ appId: this.app.id, id, name: id }));
    throw fieldError('conflict', 'app_id', 'names an app that has no code yet; push it first', this.app.id);
  }

  async listInstances(): Promise<Instance[]> {
    const kept = (await this.instances.list()).map((instance) => this.upToDate(instance));
    return this.isBuiltIn && !kept.some(({ id }) => id === LATEST) ? [await this.instance(LATEST), ...kept] : kept;
  }

  async target(instanceId: string, path?: string): Promise<Required<Target>> {
    const instance = await this.instance(instanceId, path);
    return { instance, version: await this.version(instance.versionId) };
  }

  /** A solver has only the version that is installed. */
  private upToDate(instance: Instance): Instance {
    return this.isBuiltIn ? { ...instance, versionId: DRAY_VERSION } : instance;
  }

  private solverVersion(): Version {
    const appId = this.app.id;
    const manifest = { type: BUILT_IN, format: 'json', options: solverSpecs(appId), strict: true };
    return Version.fromPartial({ appId, id: DRAY_VERSION, name: `Dray ${DRAY_VERSION}`, manifest });
  }
}

export function appShelf(db: Db, now: RawBuilder<number>, appId: string): Shelf<App> {
  return new Shelf(db, now, APPS, { appId, owner: '' });
}
