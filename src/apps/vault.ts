import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { link, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fieldError, type DrayError } from '../base/errors.js';
import { describeSystemError } from '../base/system-error.js';
import { draftOf } from '../base/write-whole.js';
import type { StorePlace } from '../runs/store/store.js';

const CIPHER = 'aes-256-gcm';
/** A sealed value is this byte, the nonce, the tag and the ciphertext. */
const FORMAT = 1;
const [NONCE_END, TAG_END] = [13, 29];
const SHORTEST_KEY = 32;
const FLAG = '--secrets-key-file';

export interface VaultSettings extends StorePlace {
  /** By default `secrets.key` in the data folder, which is made if need be. A shared store has no default. */
  readonly secretsKeyFile?: string;
}

/** Encrypts secrets under a key that is not in the store. `label` ties a sealed value to its place there. */
export class Vault {
  constructor(private readonly settings: VaultSettings) {}

  /** Finds out at the start whether a key that was named can be used. */
  async check(): Promise<void> {
    if (this.settings.secretsKeyFile) await this.key(false);
  }

  async seal(plain: Uint8Array, label: string): Promise<Uint8Array> {
    const nonce = randomBytes(NONCE_END - 1);
    const cipher = createCipheriv(CIPHER, await this.key(true), nonce).setAAD(Buffer.from(label));
    const text = Buffer.concat([cipher.update(plain), cipher.final()]);
    return Buffer.concat([Buffer.of(FORMAT), nonce, cipher.getAuthTag(), text]);
  }

  async open(sealed: Uint8Array, label: string): Promise<Uint8Array> {
    const decipher = createDecipheriv(CIPHER, await this.key(false), sealed.subarray(1, NONCE_END));
    decipher.setAAD(Buffer.from(label)).setAuthTag(sealed.subarray(NONCE_END, TAG_END));
    try {
      return Buffer.concat([decipher.update(sealed.subarray(TAG_END)), decipher.final()]);
    } catch {
      throw refusal('is not the key that these secrets were stored with; restore that key, or store them again');
    }
  }

  private async key(mayCreate: boolean): Promise<Uint8Array> {
    const { secretsKeyFile, database, dataDir } = this.settings;
    if (!secretsKeyFile && database)
      throw refusal('is needed for secrets with --database; give every process the same');
    const path = secretsKeyFile ?? join(dataDir, 'secrets.key');
    let text: string;
    try {
      if (!secretsKeyFile && mayCreate) await createKey(path);
      text = (await readFile(path, 'latin1')).trim();
    } catch (error) {
      throw refusal(`cannot be read at ${JSON.stringify(path)}: ${describeSystemError(error)}`);
    }
    if (text.length < SHORTEST_KEY) throw refusal(`must hold at least ${SHORTEST_KEY} random characters`);
    return new Uint8Array(hkdfSync('sha256', Buffer.from(text, 'latin1'), '', 'dray secrets', 32));
  }
}

/** Leaves one that is there as it is, and never shows another process half of one. */
async function createKey(path: string): Promise<void> {
  const draft = draftOf(path);
  await writeFile(draft, `${randomBytes(32).toString('base64url')}\n`, { mode: 0o600, flush: true });
  await link(draft, path)
    .catch((error: NodeJS.ErrnoException) => error.code === 'EEXIST' || Promise.reject(error))
    .finally(() => rm(draft));
}

function refusal(message: string): DrayError {
  return fieldError('conflict', FLAG, message);
}
