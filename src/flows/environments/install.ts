import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, realpath, rm, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { unpackInto } from '../../apps/archive.js';
import { cacheFolder } from '../../base/cache-folder.js';
import { describeSystemError } from '../../base/system-error.js';
import type { Store } from '../../runs/store/store.js';
import { PREFIX, installConda } from './conda.js';
import { platformOf } from './make.js';
import { SITE } from './pypi.js';
import { findPython } from './python.js';
import type { LockedEnvironment } from './registry.js';
import { environmentError } from './tools.js';

const MAX_UNPACKED_MIB = 65_536;

/** An environment on this machine. */
export interface Installed {
  readonly hash: string;
  readonly node: string;
  readonly nodePackages: readonly string[];
  /** Absent if it has no Python. */
  readonly python?: { readonly path: string; readonly site: string; readonly isConda: boolean };
  /** To go before the host's search path. */
  readonly programs: readonly string[];
}

/** From the store, unless this machine has it already. No installer is asked for anything. */
export async function install(store: Store, environment: LockedEnvironment): Promise<Installed> {
  const { hash, request, platform } = environment;
  if (platform !== platformOf(request))
    throw environmentError(`was resolved for ${platform}, and this is ${platformOf(request)}`);
  const link = join(cacheFolder(), 'environments', hash);
  if (!existsSync(link)) await unpack(store, environment, link);
  const folder = await realpath(link);
  const programs = join(folder, PREFIX, 'bin');
  const isConda = request.conda !== undefined;
  const python =
    request.python === undefined
      ? undefined
      : isConda
        ? join(programs, 'python')
        : (await findPython(request.python)).path;
  return {
    hash,
    node: request.node === undefined ? process.execPath : join(programs, 'node'),
    nodePackages: request.npm ? [join(folder, 'node_modules')] : [],
    python: python === undefined ? undefined : { path: python, site: join(folder, SITE), isConda },
    programs: isConda ? [programs] : [],
  };
}

/** In a folder of its own, which the link then shows whole. */
async function unpack(store: Store, { hash, lock }: LockedEnvironment, link: string): Promise<void> {
  const folder = await mkdir(dirname(link), { recursive: true })
    .then(() => mkdtemp(join(dirname(link), `${hash.slice(0, 8)}-`)))
    .catch((error: unknown) => {
      throw environmentError(`cannot be kept in ${dirname(link)}: ${describeSystemError(error)}; set DRAY_CACHE_DIR`);
    });
  try {
    await unpackInto(folder, await store.contents.read(hash), {
      name: 'environment',
      maxUnpackedMib: MAX_UNPACKED_MIB,
    });
    await installConda(folder, lock);
    // One may be there whose folder has been deleted.
    if (!existsSync(link)) await rm(link, { force: true });
    await symlink(folder, link, 'junction');
  } catch (error) {
    await rm(folder, { recursive: true, force: true });
    if (!existsSync(link)) throw error;
  }
}
