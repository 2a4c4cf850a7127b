import { createHash, randomBytes } from 'node:crypto';
import type { UpdateObject } from 'kysely';
import { DrayError, type ErrorCode } from '../../base/errors.js';
import type { Database } from './database.js';
import type { Tables } from './tables.js';

export type KeyRow = Tables['apiKeys'];

export const SECRET_PREFIX = 'dray_';
const NAME = /^[\w.-]{1,64}$/;

/** A secret is 256 random bits, which no slow or salted hash could make harder to guess. */
export function hashSecret(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}

/** API keys. A revoked one keeps its row, so that revoking the last does not open the server to all. */
export class Keys {
  constructor(private readonly database: Database) {}

  list(): Promise<KeyRow[]> {
    return this.database.read((db) => db.selectFrom('apiKeys').selectAll().orderBy('name').execute());
  }

  /** Resolves to the secret. */
  async create(name: string, isAdmin: boolean): Promise<string> {
    checkName(name);
    const { secret, hash } = newSecret();
    const { numInsertedOrUpdatedRows } = await this.database.write((db) =>
      db
        .insertInto('apiKeys')
        .values({ name, hash, admin: isAdmin ? 1 : 0, createdAt: this.database.now })
        .onConflict((conflict) => conflict.doNothing())
        .executeTakeFirstOrThrow(),
    );
    if (!numInsertedOrUpdatedRows) throw nameError('conflict', name, 'is taken; rotate that key, or choose another');
    return secret;
  }

  /** Resolves to the new secret. */
  async rotate(name: string): Promise<string> {
    const { secret, hash } = newSecret();
    await this.update(name, { hash, revokedAt: null });
    return secret;
  }

  revoke(name: string): Promise<void> {
    return this.update(name, { revokedAt: this.database.now });
  }

  private async update(name: string, fields: UpdateObject<Tables, 'apiKeys'>): Promise<void> {
    checkName(name);
    const { numUpdatedRows } = await this.database.write((db) =>
      db.updateTable('apiKeys').set(fields).where('name', '=', name).executeTakeFirstOrThrow(),
    );
    if (numUpdatedRows === 0n) throw nameError('not-found', name, 'names no key');
  }
}

function newSecret(): { secret: string; hash: string } {
  const secret = `${SECRET_PREFIX}${randomBytes(32).toString('base64url')}`;
  return { secret, hash: hashSecret(secret).toString('hex') };
}

function checkName(name: string): void {
  if (!NAME.test(name))
    throw nameError('invalid', name, 'must be 1 to 64 letters, digits, dots, hyphens or underscores');
}

function nameError(code: ErrorCode, name: string, message: string): DrayError {
  return new DrayError(code, [{ path: 'name', value: JSON.stringify(name.slice(0, 100)), message }]);
}
