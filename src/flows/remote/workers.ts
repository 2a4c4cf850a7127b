// The workers that take remote steps, and what each has.
import { sql } from 'kysely';
import type { Store } from '../../runs/store/store.js';
import type { Resources } from '../define/types.js';

export type Capacity = Required<Resources>;

export const ANNOUNCE_MS = 2000;
const SILENCE_MS = 5 * ANNOUNCE_MS;

export function fits(wanted: Capacity, had: Capacity): boolean {
  return wanted.cpu <= had.cpu + 1e-9 && wanted.memory <= had.memory && wanted.gpu <= had.gpu;
}

/** Workers of one size share a queue, so that a task is offered only to those that could ever do it. */
export function queueOf({ cpu, memory, gpu }: Capacity): string {
  return `tasks-${cpu}-${memory}-${gpu}`;
}

export function describeCapacity({ cpu, memory, gpu }: Capacity): string {
  return `cpu ${cpu}, memory ${memory} MB, gpu ${gpu}`;
}

export async function announce({ database }: Store, id: string, { cpu, memory, gpu }: Capacity): Promise<void> {
  const { now: seenAt } = database;
  await database.write(async (db) => {
    await db
      .insertInto('workers')
      .values({ id, cpu, memory, gpu, seenAt })
      .onConflict((conflict) => conflict.column('id').doUpdateSet({ seenAt }))
      .execute();
    await db
      .deleteFrom('workers')
      .where('seenAt', '<', sql<number>`${seenAt} - ${SILENCE_MS}`)
      .execute();
  });
}

export async function withdraw({ database }: Store, id: string): Promise<void> {
  await database.write((db) => db.deleteFrom('workers').where('id', '=', id).execute());
}

/** Each size once. */
export function workerSizes({ database }: Store): Promise<Capacity[]> {
  const isLive = sql<boolean>`seen_at >= ${database.now} - ${SILENCE_MS}`;
  return database.read((db) =>
    db.selectFrom('workers').select(['cpu', 'memory', 'gpu']).distinct().where(isLive).execute(),
  );
}
