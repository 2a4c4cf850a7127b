import type * as api from '../gen/dray/keys/v1/keys.js';
import type { KeyService } from './store-services.js';
import type { Keys } from './store/keys.js';

export class StoredKeys implements KeyService {
  constructor(
    private readonly keys: Keys,
    /** Awaited after each change, so that a server heeds it before it answers. */
    private readonly onChange?: () => Promise<void>,
  ) {}

  async createKey({ name, admin }: api.CreateKeyRequest): Promise<api.CreateKeyResponse> {
    return { secret: await this.change(this.keys.create(name, admin)) };
  }

  async listKeys(): Promise<api.ListKeysResponse> {
    const keys = (await this.keys.list()).map(({ name, admin, revokedAt, createdAt }) => ({
      name,
      admin: admin === 1,
      revoked: revokedAt !== null,
      createTime: new Date(createdAt),
    }));
    return { keys };
  }

  async rotateKey({ name }: api.RotateKeyRequest): Promise<api.RotateKeyResponse> {
    return { secret: await this.change(this.keys.rotate(name)) };
  }

  async revokeKey({ name }: api.RevokeKeyRequest): Promise<api.RevokeKeyResponse> {
    await this.change(this.keys.revoke(name));
    return {};
  }

  private async change<T>(write: Promise<T>): Promise<T> {
    const result = await write;
    // A secret that is stored must reach its caller.
    await this.onChange?.().catch(() => undefined);
    return result;
  }
}
