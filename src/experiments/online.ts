// What switchback and shadow tests do to live runs.
import { sql } from 'kysely';
import type { Apps, OnlineTests, Turn } from '../apps/apps.js';
import type { Catalog } from '../apps/catalog.js';
import { stamped, toRow, type NewRow, type RunOrder } from '../apps/run-rows.js';
import { toFailure } from '../runs/failure.js';
import { PRIORITY } from '../runs/store/tables.js';
import { designOf, stateAt, type ExperimentRow } from './records.js';
import { unitAt } from './switchback.js';
import { NO_PLACEMENT } from './trials.js';

/** Milliseconds since 1970, by which online tests begin, take turns and end. */
export type Clock = () => number;

/** Of every key: those that have been started and have not ended, even if they have yet to begin. */
export async function liveTests(catalog: Catalog, now: number): Promise<ExperimentRow[]> {
  const rows = await catalog.db
    .selectFrom('experiments')
    .selectAll()
    .where('appId', '=', catalog.app.id)
    .where('state', '=', 'started')
    .whereRef('enrolled', '<', 'mostEnrolled')
    .orderBy('createdAt')
    .execute();
  return rows.filter((row) => stateAt(row, now) === 'started');
}

export class LiveTests implements OnlineTests {
  constructor(
    private readonly apps: Apps,
    /** By default the database's, which all machines share. */
    private readonly clock?: Clock,
  ) {}

  async now({ db, now }: Catalog): Promise<number> {
    return this.clock?.() ?? (await db.selectNoFrom(now.as('now')).executeTakeFirstOrThrow()).now;
  }

  async divert(catalog: Catalog, instanceId: string): Promise<Turn | undefined> {
    const now = await this.now(catalog);
    const [test] = await this.activeOn(catalog, 'switchback', instanceId, now);
    const plan = test && designOf(test).switchback!.plan!;
    const unitIndex = plan && unitAt(plan, now);
    if (unitIndex === undefined) return undefined;
    return { instanceId: plan.instanceIds[unitIndex], record: (runId) => enrol(catalog, test, [runId], unitIndex) };
  }

  async shadow(appId: string, instanceId: string, runId: string, order: RunOrder): Promise<void> {
    const { apps } = this;
    const testsIn = async (catalog: Catalog): Promise<ExperimentRow[]> =>
      this.activeOn(catalog, 'shadow', instanceId, await this.now(catalog));
    try {
      if ((await apps.read(appId, '', testsIn)).length === 0) return;
      await apps.write(appId, '', async (catalog) => {
        for (const test of await testsIn(catalog)) {
          const row = await shadowRow(catalog, test, order);
          await catalog.db
            .insertInto('runs')
            .values({ ...stamped(row, catalog.now), ...(row.failure && { endedAt: catalog.now }) })
            .execute();
          await enrol(catalog, test, [runId, row.id], null);
        }
      });
      apps.plant.lookForWork();
    } catch (error) {
      apps.plant.log.warn({ runId, cause: (error as Error).message }, 'run has no shadow');
    }
  }

  async findUsing(catalog: Catalog, instanceId: string): Promise<string | undefined> {
    const tests = await liveTests(catalog, await this.now(catalog));
    return tests.find(({ baselineId, candidateId }) => [baselineId, candidateId].includes(instanceId))?.id;
  }

  private async activeOn(catalog: Catalog, kind: string, baselineId: string, now: number): Promise<ExperimentRow[]> {
    const tests = await liveTests(catalog, now);
    return tests.filter(
      (test) => test.kind === kind && test.baselineId === baselineId && now >= (test.startsAt ?? now),
    );
  }
}

/** A candidate that does not take the options has a run that has failed, which is what the test is there to show. */
async function shadowRow(catalog: Catalog, test: ExperimentRow, order: RunOrder): Promise<NewRow> {
  const target = await catalog.target(test.candidateId!);
  try {
    return toRow(target, order, test.owner, PRIORITY.shadow);
  } catch (error) {
    const version = { ...target.version, manifest: { ...target.version.manifest!, options: [] } };
    const bare = toRow(
      { version, instance: { ...target.instance, options: {} } },
      { ...order, options: {} },
      test.owner,
      PRIORITY.shadow,
    );
    return { ...bare, status: 'failed', failure: JSON.stringify(toFailure(error)) };
  }
}

/** The first of the runs is the live one, whose id stands for the input of them all. */
async function enrol(
  { db }: Catalog,
  test: ExperimentRow,
  runIds: readonly string[],
  unitIndex: number | null,
): Promise<void> {
  const place = { ...NO_PLACEMENT, experimentKey: test.key, inputId: runIds[0], unitIndex };
  const trials = runIds.map((runId, at) => ({ ...place, runId, position: test.enrolled * runIds.length + at }));
  await db.insertInto('trials').values(trials).execute();
  await db
    .updateTable('experiments')
    .set({ enrolled: sql`enrolled + 1` })
    .where('key', '=', test.key)
    .execute();
}
