import { joinInSharedMemory } from '../threads/shared-memory.js';
import type { Db } from './backend.js';
import type { Database } from './database.js';

/** No one row holds up the main thread, or another run's write, for long. */
const PART_BYTES = 1 << 20;

export interface BlobName {
  /** The id of a run or an upload, or the hash of a content. */
  readonly holder: string;
  readonly name: string;
}

export interface Blob {
  readonly bytes: Uint8Array;
  /** Tells a reader which of a holder's successive blobs it got. */
  readonly version: number;
}

/** Bytes of any size, kept in the database in parts. */
export class Blobs {
  constructor(private readonly database: Database) {}

  async find({ holder, name }: BlobName): Promise<Blob | undefined> {
    // One statement sees one moment, so the parts cannot come from two versions.
    const parts = await this.database.read((db) =>
      db
        .selectFrom('blobParts')
        .select(['version', 'data'])
        .where('holder', '=', holder)
        .where('name', '=', name)
        .orderBy('part')
        .execute(),
    );
    if (parts.length === 0) return undefined;
    return { bytes: await joinInSharedMemory(parts.map(({ data }) => data)), version: parts[0].version };
  }

  /**
   * Stores a blob along with its new holder, which `addHolder` inserts and may refuse to by throwing. The parts go
   * first, a transaction to each; until the holder exists nothing can find them.
   */
  async create(blob: BlobName, bytes: Uint8Array, addHolder: (transaction: Db) => Promise<void>): Promise<void> {
    const last = countParts(bytes) - 1;
    for (let part = 0; part < last; part++) {
      await this.database.write((db) => this.putPart(db, blob, { bytes, version: 0 }, part));
    }
    await this.database.write(async (db) => {
      await addHolder(db);
      await this.putPart(db, blob, { bytes, version: 0 }, last);
    });
  }

  async replace(transaction: Db, blob: BlobName, content: Blob): Promise<void> {
    await this.remove(transaction, blob);
    for (let part = 0; part < countParts(content.bytes); part++) await this.putPart(transaction, blob, content, part);
  }

  async remove(transaction: Db, { holder, name }: BlobName): Promise<void> {
    await transaction.deleteFrom('blobParts').where('holder', '=', holder).where('name', '=', name).execute();
  }

  private async putPart(db: Db, { holder, name }: BlobName, { bytes, version }: Blob, part: number): Promise<void> {
    const data = bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES);
    const writtenAt = this.database.now;
    await db
      .insertInto('blobParts')
      .values({ holder, name, part, version, writtenAt, data })
      .onConflict((conflict) => conflict.columns(['holder', 'name', 'part']).doUpdateSet({ writtenAt }))
      .execute();
  }
}

/** An empty blob has one too. */
function countParts(bytes: Uint8Array): number {
  return Math.max(1, Math.ceil(bytes.length / PART_BYTES));
}
