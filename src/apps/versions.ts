import { buffer } from 'node:stream/consumers';
import { fieldError, invalid } from '../base/errors.js';
import { Instance, type Manifest, type Version } from '../gen/dray/apps/v1/apps.js';
import { entriesOf } from './archive.js';
import { LATEST, type Catalog } from './catalog.js';
import { MANIFEST_FILE, readManifest } from './manifest.js';
import { checkNamed, type Named } from './names.js';
import { adoptSchedule } from './schedules.js';

const MOST_MANIFEST_BYTES = 1 << 18;
/** The id of a push that was given none. */
const UNNAMED = /^push-[\da-f]{10}$/;

export type Code = Pick<Version, 'manifest' | 'fileCount' | 'archiveBytes' | 'digest'>;

/** Reads the whole archive, so that one that could not be run is refused now. */
export async function inspectCode(
  archive: Uint8Array,
  maxUnpackedMib: number,
): Promise<Pick<Code, 'manifest' | 'fileCount'>> {
  const paths: string[] = [];
  let manifest: Manifest | undefined;
  for await (const { path, size, content } of entriesOf(archive, { name: 'archive', maxUnpackedMib })) {
    paths.push(path);
    if (path !== MANIFEST_FILE) continue;
    if (size > MOST_MANIFEST_BYTES) throw invalid(MANIFEST_FILE, `must be at most ${MOST_MANIFEST_BYTES} bytes`);
    ({ manifest } = readManifest(await buffer(content)));
  }
  if (manifest === undefined) throw invalid('archive', `must have ${MANIFEST_FILE} at its top`);
  if (!paths.includes(manifest.entrypoint)) throw invalid('archive', 'must hold the entry point', manifest.entrypoint);
  return { manifest, fileCount: paths.length };
}

export async function addPush(catalog: Catalog, code: Code, named: Named): Promise<Version> {
  const appId = catalog.app.id;
  const unnamed = { ...named, id: `push-${code.digest.slice(0, 10)}` };
  const version = named.id
    ? await addVersion(catalog, code, named, 'version_id')
    : ((await catalog.versions.find(unnamed.id)) ??
      (await catalog.versions.put({ appId, ...code, ...checkNamed(unnamed) }, { contentHash: code.digest })));
  await pointLatestAt(catalog, version);
  await adoptSchedule(catalog, version);
  return version;
}

export async function nameNewestPush(catalog: Catalog, named: Named): Promise<Version> {
  if (catalog.isBuiltIn)
    throw fieldError('conflict', 'app_id', 'names a built-in app, which has one version', catalog.app.id);
  const version = await addVersion(catalog, (await catalog.target(LATEST)).version, named, 'id');
  await pointLatestAt(catalog, version);
  return version;
}

export async function removeVersion(catalog: Catalog, id: string): Promise<void> {
  await catalog.version(id);
  const user = (await catalog.listInstances()).find(({ versionId }) => versionId === id);
  if (user) throw fieldError('conflict', 'id', `is the version of the instance ${user.id}`, id);
  await catalog.versions.remove(id);
}

/** Pushing the same code under the same name again does no harm. */
async function addVersion(catalog: Catalog, code: Code, named: Named, path: string): Promise<Version> {
  if (UNNAMED.test(named.id)) throw invalid(path, 'has the form that is kept for pushes with no name', named.id);
  const earlier = await catalog.versions.find(named.id);
  if (earlier?.digest === code.digest) return earlier;
  const version = { ...code, appId: catalog.app.id, ...checkNamed(named, path) };
  return catalog.versions.add(version, { contentHash: code.digest }, path);
}

async function pointLatestAt(catalog: Catalog, { appId, id: versionId }: Version): Promise<void> {
  const latest = (await catalog.instances.find(LATEST)) ?? Instance.fromPartial({ appId, id: LATEST, name: LATEST });
  await catalog.instances.put({ ...latest, versionId });
  const used = (await catalog.instances.list()).map((instance) => instance.versionId);
  for (const { id } of await catalog.versions.list())
    if (UNNAMED.test(id) && !used.includes(id)) await catalog.versions.remove(id);
}
