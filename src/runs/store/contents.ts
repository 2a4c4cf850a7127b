import { createHash } from 'node:crypto';
import { generalError } from '../failure.js';
import { inSlices } from '../threads/shared-memory.js';
import type { Db } from './backend.js';
import type { Blobs } from './blobs.js';
import { inChunks } from './chunks.js';
import type { Database } from './database.js';
import { UNFINISHED } from './tables.js';

const NAME = 'content';

export interface Content {
  /** SHA-256, in hexadecimal. */
  readonly hash: string;
  readonly bytes: number;
}

export async function digestOf(bytes: Uint8Array): Promise<string> {
  const hash = createHash('sha256');
  for await (const slice of inSlices([bytes])) hash.update(slice);
  return hash.digest('hex');
}

/** Bytes that are kept once, however many rows name them. Those that no row has named for a while are pruned. */
export class Contents {
  constructor(
    private readonly database: Database,
    private readonly blobs: Blobs,
  ) {}

  async keep(bytes: Uint8Array, hash?: string): Promise<Content> {
    const content = { hash: hash ?? (await digestOf(bytes)), bytes: bytes.length };
    const { now: usedAt } = this.database;
    const add = async (db: Db): Promise<void> => {
      await db
        .insertInto('contents')
        .values({ ...content, usedAt })
        .onConflict((conflict) => conflict.column('hash').doUpdateSet({ usedAt }))
        .execute();
    };
    await this.blobs.create({ holder: content.hash, name: NAME }, bytes, add);
    return content;
  }

  /** Many at once, by their hashes. Each must fit in one part of a blob. */
  async keepSmall(transaction: Db, contents: ReadonlyMap<string, Uint8Array>): Promise<void> {
    const { now } = this.database;
    // In one order, so that two writers cannot wait for each other.
    for (const chunk of inChunks([...contents].sort(([a], [b]) => (a < b ? -1 : 1)))) {
      await transaction
        .insertInto('contents')
        .values(chunk.map(([hash, { length }]) => ({ hash, bytes: length, usedAt: now })))
        .onConflict((conflict) => conflict.column('hash').doUpdateSet({ usedAt: now }))
        .execute();
      await transaction
        .insertInto('blobParts')
        .values(chunk.map(([holder, data]) => ({ holder, name: NAME, part: 0, version: 0, writtenAt: now, data })))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
  }

  async read(hash: string): Promise<Uint8Array> {
    const blob = await this.blobs.find({ holder: hash, name: NAME });
    if (blob === undefined) throw generalError('not-found', `the store has lost the content ${hash}`);
    return blob.bytes;
  }
}

/** Counts each content that some row names as used now, if it was last so before that time. */
export async function markUsedContents(transaction: Db, database: Database, usedBefore: number): Promise<void> {
  const runs = transaction.selectFrom('runs');
  const named = transaction
    .selectFrom('resources')
    .select('contentHash')
    .union(transaction.selectFrom('environments').select('contentHash'))
    .union(transaction.selectFrom('flowArtifacts').select('hash as contentHash'))
    .union(runs.select('inputHash as contentHash'))
    .union(runs.select('codeHash as contentHash').where('status', 'in', UNFINISHED));
  const due = transaction.updateTable('contents').where('usedAt', '<', usedBefore);
  await due.set({ usedAt: database.now }).where('hash', 'in', named).execute();
}
