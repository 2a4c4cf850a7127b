import { fieldError } from '../base/errors.js';
import type { Instance } from '../gen/dray/apps/v1/apps.js';
import { LATEST, properName, type Catalog } from './catalog.js';
import { checkNamed } from './names.js';
import { checkOptions } from './options.js';

export async function storeInstance(catalog: Catalog, given: Instance, isNew: boolean): Promise<Instance> {
  const named = checkNamed({ ...given, id: properName(given.id) });
  const latest = await catalog.instance(LATEST);
  if (!isNew) await catalog.instance(named.id, 'id');
  const version = await catalog.version(given.versionId || latest.versionId, 'version_id');
  if (named.id === LATEST && (isNew || version.id !== latest.versionId))
    throw fieldError(
      'conflict',
      isNew ? 'id' : 'version_id',
      'cannot be chosen: the instance latest follows each push',
    );
  const { secretsCollectionId } = given;
  await checkSecretsId(catalog, secretsCollectionId);
  const options = checkOptions(version, given.options);
  const instance = { appId: catalog.app.id, ...named, versionId: version.id, options, secretsCollectionId };
  return catalog.instances[isNew ? 'add' : 'put'](instance);
}

export async function checkSecretsId(catalog: Catalog, id: string): Promise<void> {
  if (id) await catalog.secrets.get(id, 'secrets_collection_id');
}

export async function removeInstance(catalog: Catalog, given: string, testId: string | undefined): Promise<void> {
  const id = properName(given);
  const refuse = (reason: string): never => {
    throw fieldError('conflict', 'id', reason, id);
  };
  if (id === LATEST) refuse('is the instance that follows each push');
  await catalog.instances.get(id);
  if (id === catalog.app.defaultInstance) refuse("is the app's default instance; choose another first");
  if (testId) refuse(`is in the test ${testId}; stop that first`);
  await catalog.instances.remove(id);
}

export async function removeSecrets(catalog: Catalog, id: string): Promise<void> {
  await catalog.secrets.get(id);
  const user = (await catalog.instances.list()).find(({ secretsCollectionId }) => secretsCollectionId === id);
  if (user) throw fieldError('conflict', 'id', `is the collection of the instance ${user.id}`, id);
  await catalog.secrets.remove(id);
}
