import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { Selectable } from 'kysely';
import type { Db } from '../../runs/store/backend.js';
import { digestOf } from '../../runs/store/contents.js';
import type { Store } from '../../runs/store/store.js';
import type { Tables } from '../../runs/store/tables.js';
import type { Encoded } from '../values.js';
import type { Bucket } from './bucket.js';

export type ArtifactRow = Selectable<Tables['flowArtifacts']>;
/** Where one is, and how to read it. */
export type Stored = Pick<ArtifactRow, 'type' | 'hash' | 'size'>;

/** Smaller ones go in the transaction that names them. */
const INLINE_BYTES = 1 << 16;
/** Packed bytes are kept apart from the plain contents that have the same hash. */
const PACKED = 'gzip-';

/** The bytes of artifacts and included files, each kept once: in the database, or in a bucket. */
export class ArtifactStore {
  private bucket?: Promise<Bucket>;
  private readonly unwritten = new Map<string, Uint8Array>();

  constructor(
    private readonly store: Store,
    readonly root: string | undefined,
  ) {}

  /** It is not safe until `write` has been called. */
  async put({ type, bytes }: Encoded): Promise<Stored> {
    const hash = await digestOf(bytes);
    await this.keep(hash, bytes);
    return { type, hash, size: bytes.length };
  }

  /** Packed, under the hash of what it holds. */
  async putFile(digest: string, bytes: Uint8Array): Promise<Stored> {
    await this.keep(PACKED + digest, await promisify(gzip)(bytes));
    return { type: 'bytes', hash: PACKED + digest, size: bytes.length };
  }

  async get({ type, hash }: Pick<Stored, 'type' | 'hash'>): Promise<Encoded> {
    const kept = await (this.root ? (await this.openBucket()).get(hash) : this.store.contents.read(hash));
    return { type: type as Encoded['type'], bytes: hash.startsWith(PACKED) ? await promisify(gunzip)(kept) : kept };
  }

  /** Resolves to what to call once the transaction has been committed. */
  async write(transaction: Db): Promise<() => void> {
    const contents = new Map(this.unwritten);
    await this.store.contents.keepSmall(transaction, contents);
    return () => contents.forEach((_, hash) => this.unwritten.delete(hash));
  }

  private async keep(hash: string, bytes: Uint8Array): Promise<void> {
    if (this.root) await (await this.openBucket()).put(hash, bytes);
    else if (bytes.length <= INLINE_BYTES) this.unwritten.set(hash, bytes);
    else await this.store.contents.keep(bytes, hash);
  }

  private openBucket(): Promise<Bucket> {
    return (this.bucket ??= import('./bucket.js').then(({ Bucket }) => new Bucket(this.root!)));
  }
}
