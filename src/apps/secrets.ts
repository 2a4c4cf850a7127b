import { isUtf8 } from 'node:buffer';
import { fieldError, invalid } from '../base/errors.js';
import { Secrets, type Secret } from '../gen/dray/apps/v1/apps.js';
import { PathSet } from './archive.js';
import type { Catalog } from './catalog.js';
import { checkNamed } from './names.js';
import { SHARED_FOLDERS, innerPath } from './paths.js';
import type { Vault } from './vault.js';

const MOST_SECRETS = 100;
const MOST_BYTES = { env: 1 << 16, file: 1 << 20 };
/** What is in these is seen by other runs, or is given back. */
const BARRED_FOLDERS = [...SHARED_FOLDERS, 'outputs'];

/** Stores a collection, and gives it back without its values. */
export async function storeSecrets(catalog: Catalog, vault: Vault, given: Secrets, isNew: boolean): Promise<Secrets> {
  const collection = { appId: catalog.app.id, ...checkNamed(given), secrets: checkSecrets(given.secrets) };
  if (!isNew) await catalog.secrets.get(collection.id);
  const sealed = await vault.seal(
    Secrets.encode(Secrets.fromPartial(collection)).finish(),
    labelOf(catalog, collection.id),
  );
  const secrets = collection.secrets.map((secret) => ({ ...secret, value: new Uint8Array() }));
  return catalog.secrets[isNew ? 'add' : 'put']({ ...collection, secrets }, { sealed });
}

export async function revealSecrets(catalog: Catalog, vault: Vault, id: string): Promise<Secret[]> {
  const sealed = await catalog.secrets.sealed(id);
  if (sealed === undefined) throw fieldError('not-found', 'secrets_collection_id', 'has been deleted', id);
  return Secrets.decode(await vault.open(sealed, labelOf(catalog, id))).secrets;
}

function labelOf({ app }: Catalog, id: string): string {
  return `${app.id}/${id}`;
}

/** No error shows a value. */
function checkSecrets(secrets: readonly Secret[]): Secret[] {
  if (secrets.length === 0 || secrets.length > MOST_SECRETS)
    throw invalid('secrets', `must have 1 to ${MOST_SECRETS} entries`);
  const files = new PathSet('secrets');
  return secrets.map(({ type, location, value }, at) => {
    const path = `secrets[${at}]`;
    if (type !== 'env' && type !== 'file') throw invalid(`${path}.type`, 'must be env or file', type);
    if (value.length > MOST_BYTES[type]) throw invalid(`${path}.value`, `must be at most ${MOST_BYTES[type]} bytes`);
    if (type === 'file') {
      const file = innerPath(`${path}.location`, location);
      if (file === '' || BARRED_FOLDERS.includes(file.split('/')[0]))
        throw invalid(`${path}.location`, `must be a file's path, outside ${BARRED_FOLDERS.join(', ')}`, location);
      files.add(file);
      return { type, location: file, value };
    }
    if (!/^[a-z_]\w{0,199}$/i.test(location))
      throw invalid(`${path}.location`, "must be a variable's name, of letters, digits and _");
    if (secrets.findIndex((other) => other.type === type && other.location === location) < at)
      throw invalid(`${path}.location`, 'is given twice', location);
    if (!isUtf8(value) || value.includes(0))
      throw invalid(`${path}.value`, 'must be UTF-8 with no NUL, for a variable');
    return { type, location, value };
  });
}
