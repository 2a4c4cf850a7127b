import { randomUUID } from 'node:crypto';
import type { StoredInput } from '../../models/model.js';
import { generalError } from '../failure.js';
import { MIB } from '../limits.js';
import type { Db } from './backend.js';
import type { Blobs } from './blobs.js';
import type { Database } from './database.js';
import { isId } from './ids.js';
import type { RunRecords } from './run-records.js';

/** Uploads, and whatever else a request may name by id. */
export class Inputs {
  constructor(
    private readonly database: Database,
    private readonly blobs: Blobs,
    private readonly runs: RunRecords,
  ) {}

  /** Resolves to its id. An upload is never forgotten early, so one for which there is no room is refused. */
  async addUpload(owner: string, bytes: Uint8Array, maxStoredMib: number): Promise<string> {
    const checkRoom = async (db: Db): Promise<void> => {
      if ((await uploadedBytes(db)) + bytes.length <= maxStoredMib * MIB) return;
      const limit = `maxStoredMib is ${maxStoredMib}`;
      throw generalError('exhausted', `there is no room to keep an upload of ${bytes.length} bytes (${limit})`);
    };
    await this.database.read(checkRoom);
    const id = randomUUID();
    const { now, backend } = this.database;
    await this.blobs.create({ holder: id, name: 'upload' }, bytes, async (db) => {
      await backend.lock(db);
      await checkRoom(db);
      await db.insertInto('uploads').values({ id, owner, createdAt: now, usedAt: now, bytes: bytes.length }).execute();
    });
    return id;
  }

  async hasUpload(id: string, owner: string): Promise<boolean> {
    const query = (db: Db): Promise<unknown> =>
      db.selectFrom('uploads').select('id').where('id', '=', id).where('owner', '=', owner).executeTakeFirst();
    return isId(id) && (await this.database.read(query)) !== undefined;
  }

  /** Finding an input counts as using it, which puts off its expiry. */
  async find(id: string, owner: string): Promise<StoredInput | undefined> {
    if (await this.hasUpload(id, owner)) {
      const blob = await this.blobs.find({ holder: id, name: 'upload' });
      this.touch('uploads', id);
      return blob && { kind: 'upload', bytes: blob.bytes };
    }
    const run = await this.runs.find(id, owner);
    const bytes = run && (await this.runs.request(id));
    if (run) this.touch('runs', id);
    return bytes && { kind: 'request', model: run.model, bytes };
  }

  /** A store that cannot be written can still be solved from. */
  private touch(table: 'uploads' | 'runs', id: string): void {
    const { database } = this;
    database
      .write((db) => db.updateTable(table).set({ usedAt: database.now }).where('id', '=', id).execute())
      .catch(() => undefined);
  }
}

export async function uploadedBytes(db: Db): Promise<number> {
  const total = db.selectFrom('uploads').select(({ fn }) => fn.sum('bytes').as('bytes'));
  return Number((await total.executeTakeFirstOrThrow()).bytes);
}
