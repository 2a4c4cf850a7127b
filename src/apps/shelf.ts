import type { RawBuilder } from 'kysely';
import { fieldError } from '../base/errors.js';
import type { Db } from '../runs/store/backend.js';
import { mayBeId } from './names.js';

export interface Resource {
  readonly id: string;
  readonly createTime?: Date;
  readonly updateTime?: Date;
}

export interface ResourceKind<T> {
  /** It is stored, and is what errors call it. */
  readonly kind: string;
  readonly codec: { encode(message: T): { finish(): Uint8Array }; decode(bytes: Uint8Array): T };
}

interface Place {
  readonly appId: string;
  /** Empty for what all keys share. */
  readonly owner: string;
}

interface Attachments {
  readonly contentHash?: string;
  readonly sealed?: Uint8Array;
}

type Unstamped<T extends Resource> = Omit<T, 'createTime' | 'updateTime'> & Resource;

const COLUMNS = ['message', 'createdAt', 'updatedAt'] as const;

/** One app's resources of one kind. */
export class Shelf<T extends Resource> {
  private readonly key: Place & { kind: string };

  constructor(
    private readonly db: Db,
    private readonly now: RawBuilder<number>,
    private readonly type: ResourceKind<T>,
    place: Place,
  ) {
    this.key = { ...place, kind: type.kind };
  }

  async find(id: string): Promise<T | undefined> {
    if (!mayBeId(id)) return undefined;
    const query = this.db.selectFrom('resources').select(COLUMNS);
    const row = await query.where((it) => it.and({ ...this.key, id })).executeTakeFirst();
    return row && decodeResource(this.type, row);
  }

  /** `path` is the field that named it. */
  async get(id: string, path = 'id'): Promise<T> {
    const found = await this.find(id);
    if (found) return found;
    if (id === '') throw fieldError('invalid', path, 'is required');
    throw fieldError('not-found', path, `names no ${this.type.kind} of the app ${this.key.appId}`, id);
  }

  async list(): Promise<T[]> {
    const query = this.db.selectFrom('resources').select(COLUMNS).orderBy('createdAt').orderBy('id');
    return (await query.where((it) => it.and(this.key)).execute()).map((row) => decodeResource(this.type, row));
  }

  async sealed(id: string): Promise<Uint8Array | undefined> {
    const query = this.db.selectFrom('resources').select('sealed');
    return (await query.where((it) => it.and({ ...this.key, id })).executeTakeFirst())?.sealed ?? undefined;
  }

  async add(resource: Unstamped<T>, attachments?: Attachments, path = 'id'): Promise<T> {
    if (await this.find(resource.id))
      throw fieldError('conflict', path, `is taken by another ${this.type.kind}`, resource.id);
    return this.put(resource, attachments);
  }

  async put(resource: Unstamped<T>, attachments?: Attachments): Promise<T> {
    const { id } = resource;
    const message = this.type.codec.encode({ ...resource, createTime: undefined, updateTime: undefined } as T).finish();
    const fields = { message, updatedAt: this.now, ...attachments };
    await this.db
      .insertInto('resources')
      .values({ ...this.key, id, createdAt: this.now, ...fields })
      .onConflict((conflict) => conflict.columns(['appId', 'kind', 'owner', 'id']).doUpdateSet(fields))
      .execute();
    return this.get(id);
  }

  async remove(id: string): Promise<void> {
    await this.db
      .deleteFrom('resources')
      .where((it) => it.and({ ...this.key, id }))
      .execute();
  }
}

export function decodeResource<T>(
  { codec }: ResourceKind<T>,
  row: { message: Uint8Array; createdAt: number; updatedAt: number },
): T {
  // A TextDecoder refuses the shared memory in which SQLite's bytes come.
  const message = codec.decode(new Uint8Array(row.message));
  return { ...message, createTime: new Date(row.createdAt), updateTime: new Date(row.updatedAt) };
}
