// An app whose newest push has a schedule is run at those times, with no input.
import { CreateAppRunRequest, type Version } from '../gen/dray/apps/v1/apps.js';
import type { Plant } from '../runs/plant.js';
import { UNFINISHED } from '../runs/store/tables.js';
import { LATEST, type Catalog } from './catalog.js';
import type { AppService } from './service.js';
import { nextFiring } from './timetable.js';

const TICK_MS = 1000;
/** A firing that is this late has been missed. */
const LATE_MS = 30_000;

/** Replaces the app's schedule with the version's, or with none. */
export async function adoptSchedule({ db, now, owner }: Catalog, { appId, manifest }: Version): Promise<void> {
  const { schedule } = manifest!;
  if (!schedule) {
    await db.deleteFrom('schedules').where('appId', '=', appId).execute();
    return;
  }
  const fields = { cron: schedule.cron, timeZone: schedule.timeZone, owner, settledUntil: now };
  await db
    .insertInto('schedules')
    .values({ appId, ...fields })
    .onConflict((conflict) => conflict.column('appId').doUpdateSet(fields))
    .execute();
}

/** The queue's scheduler says when, if there is a queue, and else the keeper does. The store sees that each time fires once. */
export async function keepSchedules(plant: Plant, serviceFor: (owner: string) => AppService): Promise<void> {
  const { queue, keeper, store } = plant;
  const list = (): Promise<{ appId: string; cron: string; timeZone: string }[]> =>
    store.database.read((db) => db.selectFrom('schedules').select(['appId', 'cron', 'timeZone']).execute());
  const fire = (appId: string, dueAt?: number): Promise<void> => fireIfDue(plant, serviceFor, appId, dueAt);
  if (queue) {
    await queue.onSchedule(fire);
    keeper.repeat(TICK_MS, async () =>
      queue.setSchedules((await list()).map(({ appId, ...times }) => ({ id: appId, ...times }))),
    );
  } else {
    keeper.repeat(TICK_MS, async () => {
      for (const { appId } of await list()) await fire(appId);
    });
  }
}

/** `dueAt` is the scheduler's, whose clock may be a little ahead of the store's. */
async function fireIfDue(
  { store, log }: Plant,
  serviceFor: (owner: string) => AppService,
  appId: string,
  dueAt = 0,
): Promise<void> {
  const { database } = store;
  const row = await database.read((db) =>
    db.selectFrom('schedules').selectAll().select(database.now.as('now')).where('appId', '=', appId).executeTakeFirst(),
  );
  if (row === undefined) return;
  const time = nextFiring(row, Math.max(row.settledUntil, row.now - LATE_MS));
  if (time > Math.max(row.now, dueAt)) return;
  const { numUpdatedRows } = await database.write((db) =>
    db
      .updateTable('schedules')
      .set({ settledUntil: time })
      .where('appId', '=', appId)
      .where('settledUntil', '<', time)
      .executeTakeFirstOrThrow(),
  );
  if (numUpdatedRows === 0n) return;

  const last = await store.runs.find(row.lastRunId ?? '', undefined);
  if (last && UNFINISHED.includes(last.status))
    return log.warn({ app: appId, runId: last.id }, 'scheduled run skipped: the last has not ended');
  try {
    const request = CreateAppRunRequest.fromPartial({
      appId,
      instanceId: LATEST,
      name: `scheduled for ${new Date(time).toJSON()}`,
    });
    const { id: lastRunId } = await serviceFor(row.owner).createAppRun(request);
    await database.write((db) => db.updateTable('schedules').set({ lastRunId }).where('appId', '=', appId).execute());
  } catch (error) {
    log.error({ app: appId, cause: (error as Error).message }, 'scheduled run refused');
  }
}
