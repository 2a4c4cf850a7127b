import { concatMap, defer, filter, mergeMap, type Observable } from 'rxjs';
import { invalid } from '../base/errors.js';
import * as api from '../gen/dray/apps/v1/apps.js';
import { SHUTTING_DOWN } from '../runs/attempts.js';
import type { Caller } from '../runs/caller.js';
import { generalError } from '../runs/failure.js';
import { checkQueueRoom } from '../runs/lane.js';
import { storedQueueLimits } from '../runs/limits.js';
import { listPage, toLogLine } from '../runs/rows.js';
import type { Db } from '../runs/store/backend.js';
import { queueSize, unknownRun } from '../runs/store/run-records.js';
import { PRIORITY, PROGRAM, UNFINISHED, type RunRow, type RunStatus } from '../runs/store/tables.js';
import { resultOf } from '../runs/threads/results.js';
import type { Apps, OnlineTests } from './apps.js';
import { isArchive } from './archive.js';
import { properName, type Catalog } from './catalog.js';
import { AppInputs } from './inputs.js';
import { checkSecretsId } from './instances.js';
import { checkName, mayBeId } from './names.js';
import { launchOf, stamped, toAppRun, toRow, type RunInput, type RunOrder } from './run-rows.js';

const STATUSES: readonly string[] = [...UNFINISHED, 'succeeded', 'failed', 'canceled'];

/** One key's runs of apps. */
export class AppRuns {
  private readonly viewer: string | undefined;

  constructor(
    private readonly apps: Apps,
    private readonly tests: OnlineTests,
    private readonly caller: Caller,
  ) {
    this.viewer = caller.seesAll ? undefined : caller.owner;
  }

  async create(request: api.CreateAppRunRequest): Promise<api.AppRun> {
    const { apps, tests, caller } = this;
    const { appId, options, secretsCollectionId, timeoutSeconds } = request;
    if (apps.plant.executor.isClosing) throw generalError('unavailable', SHUTTING_DOWN);
    const instanceId = await apps.read(appId, caller.owner, (catalog) => this.check(catalog, request));
    const order: RunOrder = { input: await this.inputOf(request), options, secretsCollectionId, timeoutSeconds };
    const { id: runId, instanceId: servedBy } = await apps.write(appId, caller.owner, async (catalog) => {
      await this.checkRoom(catalog.db, order.input.size);
      const turn = caller.isExperiment ? undefined : await tests.divert(catalog, instanceId);
      const row = toRow(
        await catalog.target(turn?.instanceId ?? instanceId),
        order,
        caller.owner,
        caller.isExperiment ? PRIORITY.experiment : PRIORITY.live,
      );
      await catalog.db.insertInto('runs').values(stamped(row, catalog.now)).execute();
      await apps.store.history.addNotes(catalog.db, row.id, [{ level: 'info', message: 'Accepted' }]);
      await turn?.record(row.id);
      return row;
    });
    apps.plant.log.info({ runId, app: appId, key: caller.owner || undefined }, 'run accepted');
    if (!caller.isExperiment) {
      await apps.plant.hasten(runId);
      await tests.shadow(appId, servedBy!, runId, order);
    }
    return this.describe(await this.find(runId));
  }

  async get({ runId, withInput, withResult }: api.GetAppRunRequest): Promise<api.GetAppRunResponse> {
    const { history, contents } = this.apps.store;
    const row = await this.find(runId);
    return {
      run: await this.describe(row),
      logs: (await history.logs(runId)).map(toLogLine),
      input: withInput ? await contents.read(row.inputHash!) : undefined,
      result: withResult ? await this.resultOf(row) : undefined,
    };
  }

  async list(request: api.ListAppRunsRequest): Promise<api.ListAppRunsResponse> {
    const { appId, instanceId, status } = request;
    if (status && !STATUSES.includes(status)) throw invalid('status', `must be one of ${STATUSES.join(', ')}`, status);
    if (instanceId && !mayBeId(instanceId)) throw invalid('instance_id', 'is not an id', instanceId);
    await this.apps.read(appId, this.caller.owner, async () => undefined);
    const wanted = {
      appId,
      instanceId: properName(instanceId) || undefined,
      status: (status as RunStatus) || undefined,
    };
    const { rows, nextPageToken } = await listPage(this.apps.store, this.viewer, wanted, request);
    const experiments = await this.experimentsOf(rows);
    return { runs: rows.map((row) => toAppRun(row, experiments.get(row.id))), nextPageToken };
  }

  watch({ runId }: api.WatchAppRunRequest): Observable<api.WatchAppRunResponse> {
    const { store, host, plant } = this.apps;
    return defer(() => this.find(runId).then((row) => this.describe(row))).pipe(
      mergeMap(({ experimentId }) => {
        let [linesSent, statusSent] = [0, ''];
        plant.adopt('runIds', runId);
        const look = async (row: RunRow): Promise<api.WatchAppRunResponse | undefined> => {
          const logs = (await store.history.logs(runId, linesSent)).map(toLogLine);
          if (logs.length === 0 && row.status === statusSent) return undefined;
          [linesSent, statusSent] = [linesSent + logs.length, row.status];
          return { run: toAppRun(row, experimentId), logs };
        };
        return host.rows(runId).pipe(concatMap(look), filter(Boolean));
      }),
    );
  }

  /** Before the input is stored. Resolves to the instance's id. */
  private async check(catalog: Catalog, request: api.CreateAppRunRequest): Promise<string> {
    const { input, inputId, timeoutSeconds } = request;
    const { instance, version } = await catalog.target(request.instanceId);
    checkName(request.name);
    if (inputId && input.length > 0) throw invalid('input_id', 'cannot be used with an input as well');
    if (!inputId && version.manifest!.format === 'multi-file' && !isArchive(input))
      throw invalid('input', 'must be a folder, or a gzipped tar archive of one, for a multi-file app');
    if (!catalog.isBuiltIn && version.manifest!.format === 'json' && isArchive(input))
      throw invalid('input', 'must be JSON, and not a folder or an archive, for this app');
    if (!(timeoutSeconds >= 0 && timeoutSeconds < Infinity))
      throw invalid('timeout_seconds', 'must be 0 or more', timeoutSeconds);
    if (timeoutSeconds && catalog.isBuiltIn)
      throw invalid('timeout_seconds', 'is only for programs; set solve.duration');
    await checkSecretsId(catalog, request.secretsCollectionId);
    await this.checkRoom(catalog.db, input.length);
    return instance.id;
  }

  private async checkRoom(db: Db, bytes: number): Promise<void> {
    const { queue, executor } = this.apps.plant;
    const { maxWaiting, maxWaitingBytes } = storedQueueLimits(executor.limits);
    // On one machine, runs leave the store's queue at once for that of the process.
    if (!queue) executor.scheduler.searches.checkRoom(0);
    const passing = queue ? 0 : executor.limits.maxConcurrentSolves;
    checkQueueRoom({ maxWaiting: maxWaiting + passing, maxWaitingBytes }, await queueSize(db), bytes);
  }

  private async inputOf({ appId, input, inputId, name }: api.CreateAppRunRequest): Promise<RunInput> {
    if (inputId) {
      const found = await new AppInputs(this.apps, this.caller).resolve(appId, inputId, 'input_id');
      return { ...found, name: name || found.name };
    }
    const { hash: digest, bytes: size } = await this.apps.store.contents.keep(input);
    return { id: '', name, digest, size, encodedRequest: false };
  }

  private async find(runId: string): Promise<RunRow> {
    const row = await this.apps.store.runs.get(runId, this.viewer);
    if (row.appId === null) throw unknownRun(runId, 'names a run that was not sent to an app');
    return row;
  }

  private async describe(row: RunRow): Promise<api.AppRun> {
    return toAppRun(row, (await this.experimentsOf([row])).get(row.id));
  }

  private async experimentsOf(rows: readonly RunRow[]): Promise<Map<string, string>> {
    const found = await this.apps.store.database.read((db) =>
      db
        .selectFrom('trials')
        .innerJoin('experiments', 'experiments.key', 'trials.experimentKey')
        .select(['runId', 'experiments.id'])
        .where('runId', 'in', ['', ...rows.map(({ id }) => id)])
        .orderBy('experiments.createdAt', 'desc')
        .execute(),
    );
    return new Map(found.map(({ runId, id }) => [runId, id]));
  }

  /** A solver's plan is stored as its own service sends it, and is made into an app's output when asked for. */
  private async resultOf(row: RunRow): Promise<api.RunResult | undefined> {
    const { store, plant } = this.apps;
    let bytes = (await store.runs.plan(row.id))?.bytes;
    if (bytes === undefined) return undefined;
    if (row.model !== PROGRAM) {
      const job = {
        action: 'result',
        model: row.model,
        options: launchOf(row).options,
        curve: await store.history.costs(row.id),
      } as const;
      const task = { type: 'app', job, bytes } as const;
      const events = plant.executor.scheduler.runOwed(async () => task);
      ({ bytes } = await resultOf(events));
    }
    return api.RunResult.decode(new Uint8Array(bytes));
  }
}
