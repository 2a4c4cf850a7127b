import { createHash } from 'node:crypto';
import { invalid } from '../../base/errors.js';
import { remembered } from '../../base/memo.js';
import type { Db } from '../../runs/store/backend.js';
import type { Store } from '../../runs/store/store.js';
import type { Versions } from '../define/types.js';
import { overlay, pythonName, type Declared, type Request } from './declaration.js';
import { makeEnvironment, platformOf, withInterpreters } from './make.js';
import { environmentError, type Pin } from './tools.js';

export const ALIAS = /^[\w.-]+(\/[\w.-]+)*(:[\w.-]+)?$/;

/** It is stored as JSON, so fields may be added but not changed. */
export interface LockedEnvironment {
  /** Of the archive of its packages, which is a content of the store. */
  readonly hash: string;
  readonly platform: string;
  readonly request: Request;
  readonly lock: readonly Pin[];
}

export interface ResolveOptions {
  readonly isPythonStep: boolean;
  /** Ask the installers again, although the store has an answer. */
  readonly force?: boolean;
  readonly signal?: AbortSignal;
  readonly onMaking?: () => void;
}

/** The store's environments, each under the hash of its request and under any names that it was given. */
export class Environments {
  private readonly underWay = new Map<string, Promise<LockedEnvironment>>();

  constructor(private readonly store: Store) {}

  async resolve(
    { base: baseName, npm, pypi, conda, node, python }: Declared,
    options: ResolveOptions,
  ): Promise<LockedEnvironment> {
    const declared = { npm, pypi, conda, node, python };
    const base = baseName === undefined ? undefined : await this.findBase(baseName);
    const addsNothing = Object.values(declared).every((part) => part === undefined);
    if (base && addsNothing) return base;
    const request = await withInterpreters(overlay(base ? pinned(base) : {}, declared), options.isPythonStep);
    const key = `request ${createHash('sha256')
      .update(JSON.stringify([platformOf(request), request]))
      .digest('hex')}`;
    return remembered(
      this.underWay,
      key,
      async () => (!options.force && (await this.find(key))) || this.make(key, request, options),
    );
  }

  async name(alias: string, environment: LockedEnvironment): Promise<void> {
    if (!ALIAS.test(alias)) throw invalid('--alias', 'must be a name such as team/geo:v1', alias);
    await this.put(`name ${alias}`, environment, true);
  }

  /** Takes in one that was made for another store. */
  async adopt(environment: LockedEnvironment, readArchive: () => Promise<Uint8Array>): Promise<void> {
    const key = `archive ${environment.hash}`;
    if (await this.find(key)) return;
    await this.store.contents.keep(await readArchive());
    await this.put(key, environment, false);
  }

  private async make(
    key: string,
    request: Request,
    { force = false, signal, onMaking }: ResolveOptions,
  ): Promise<LockedEnvironment> {
    onMaking?.();
    const { lock, archive } = await makeEnvironment(request, signal);
    const { hash } = await this.store.contents.keep(archive);
    await this.put(key, { hash, platform: platformOf(request), request: withoutPasswords(request), lock }, force);
    // Another launcher may have been first, and all must use the same.
    return (await this.find(key))!;
  }

  private async findBase(name: string): Promise<LockedEnvironment> {
    const [flow, runId = '', step = ''] = name.split('/');
    const found =
      ALIAS.test(name) &&
      ((await this.find(`name ${name}`)) ??
        (await this.store.database.read(async (db) => {
          const tasks = db.selectFrom('flowTasks').innerJoin('flowRuns', 'flowRuns.id', 'runId').select('environment');
          const task = await tasks
            .where((it) => it.and({ flow, runId, step }))
            .where('environment', 'is not', null)
            .executeTakeFirst();
          return task && this.findIn(db, `archive ${task.environment}`);
        })));
    if (found) return found;
    throw environmentError(
      `has the base ${JSON.stringify(name)}, which names no environment, nor a past step that had one`,
    );
  }

  private find(key: string): Promise<LockedEnvironment | undefined> {
    return this.store.database.read((db) => this.findIn(db, key));
  }

  private async findIn(db: Db, key: string): Promise<LockedEnvironment | undefined> {
    const row = await db.selectFrom('environments').select('details').where('key', '=', key).executeTakeFirst();
    return row && JSON.parse(row.details);
  }

  /** Each is kept under its archive's hash too, since past runs name it so. */
  private async put(key: string, environment: LockedEnvironment, replaces: boolean): Promise<void> {
    const fields = { contentHash: environment.hash, details: JSON.stringify(environment) };
    await this.store.database.write(async (db) => {
      for (const name of new Set([key, `archive ${environment.hash}`])) {
        const insertion = db.insertInto('environments').values({ key: name, ...fields });
        await insertion
          .onConflict((conflict) => (replaces ? conflict.column('key').doUpdateSet(fields) : conflict.doNothing()))
          .execute();
      }
    });
  }
}

/** Its request, with each package that it asked for at the version that it got. */
function pinned({ request, lock }: LockedEnvironment): Request {
  const { npm, pypi, conda } = request;
  const pin = (source: Pin['source'], asked: Versions, identify: (name: string) => string): Versions => {
    const versionOf = (name: string): string | undefined =>
      lock.find(
        (it) =>
          it.source === source && (source === 'npm' ? it.file === `node_modules/${name}` : it.name === identify(name)),
      )?.version;
    return Object.fromEntries(Object.entries(asked).map(([name, version]) => [name, versionOf(name) ?? version]));
  };
  return {
    ...request,
    npm: npm && { ...npm, packages: pin('npm', npm.packages, String) },
    pypi: pypi && { ...pypi, packages: pin('pypi', pypi.packages, pythonName) },
    conda: conda && { ...conda, libraries: pin('conda', conda.libraries, (name) => name.split('::').at(-1)!) },
  };
}

function withoutPasswords(request: Request): Request {
  return JSON.parse(JSON.stringify(request).replaceAll(/(:\/\/)[^"/]*@/g, '$1'));
}
