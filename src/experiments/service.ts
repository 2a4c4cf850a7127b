import { randomBytes } from 'node:crypto';
import { defer, distinctUntilChanged, mergeMap, repeat, takeWhile, type Observable } from 'rxjs';
import type { Apps } from '../apps/apps.js';
import type { Catalog } from '../apps/catalog.js';
import { checkNamed } from '../apps/names.js';
import { toAppRun } from '../apps/run-rows.js';
import { DrayError, fieldError, invalid } from '../base/errors.js';
import type { AppName } from '../gen/dray/apps/v1/apps.js';
import * as api from '../gen/dray/experiments/v1/experiments.js';
import { requireAdmin, type Caller } from '../runs/caller.js';
import type { ServiceOf } from '../runs/store-services.js';
import { inChunks } from '../runs/store/chunks.js';
import { deleteRuns } from '../runs/store/run-records.js';
import { PRIORITY } from '../runs/store/tables.js';
import { addDraft, startDraft } from './online-design.js';
import type { LiveTests } from './online.js';
import { makePlan, storePlan } from './planned.js';
import {
  KINDS,
  describeExperiment,
  designOf,
  findExperiments,
  getExperiment,
  isOnline,
  listExperiments,
} from './records.js';
import type { ExperimentRow, Kind } from './records.js';
import { resultsOf } from './results.js';
import { isAtWork, readTrialRuns, readTrials } from './trials.js';

const POLL_MS = 200;

export type ExperimentService = ServiceOf<api.ExperimentServiceDefinition>;

/** Undoes a dry run's transaction, and carries its answer out. */
class Rehearsed extends DrayError {
  constructor(readonly experiment: api.Experiment) {
    super('cancelled', []);
  }
}

/** One key's experiments. */
export class Experiments implements ExperimentService {
  constructor(
    private readonly apps: Apps,
    private readonly tests: LiveTests,
    private readonly caller: Caller,
  ) {}

  async createExperiment(request: api.CreateExperimentRequest): Promise<api.Experiment> {
    const { apps, caller } = this;
    const { appId, design = api.Design.fromPartial({}), start, dryRun } = request;
    const { maxExperimentRuns, maxStoredMib } = apps.plant.executor.limits;
    const kind = kindOf(design);
    const named = checkNamed({ ...request, id: request.id || `${kind}-${randomBytes(4).toString('hex')}` });
    if (isOnline({ kind })) requireAdmin(caller);
    else if (start) throw invalid('start', 'is only for switchback and shadow tests; the others start at once');
    const plan = isOnline({ kind }) ? undefined : await makePlan(apps, caller, appId, design);
    const store = async (catalog: Catalog): Promise<api.Experiment> => {
      let row = await (plan
        ? storePlan(catalog, named, plan, maxStoredMib)
        : addDraft(catalog, named, design, maxExperimentRuns));
      if (start) row = await startDraft(catalog, row, await this.tests.now(catalog));
      const experiment = { ...(await this.describe(catalog, row)), design: designOf(row) };
      if (dryRun) throw new Rehearsed({ ...experiment, status: 'draft' });
      return experiment;
    };
    return apps
      .write(appId, caller.owner, store)
      .catch((error: unknown) => (error instanceof Rehearsed ? error.experiment : Promise.reject(error)))
      .finally(() => apps.plant.lookForWork());
  }

  async getExperiment(request: api.GetExperimentRequest): Promise<api.Experiment> {
    const { experiment, design, trials } = await this.reading(request, async (catalog, row) => ({
      // Read first, so that no verdict is given on runs that had yet to end.
      experiment: await this.describe(catalog, row),
      design: designOf(row),
      trials: await readTrials(catalog.db, row.trialsKey),
    }));
    return { ...experiment, design, results: await resultsOf(experiment, design, trials, request.indicators) };
  }

  listExperiments({ appId }: AppName): Promise<api.ListExperimentsResponse> {
    return this.apps.read(appId, this.caller.owner, async (catalog) => {
      const experiments = [];
      for (const row of await listExperiments(catalog)) experiments.push(await this.describe(catalog, row));
      return { experiments };
    });
  }

  watchExperiment(name: api.ExperimentName): Observable<api.Experiment> {
    return defer(() =>
      this.reading(name, async (_, row) => this.apps.plant.adopt('experimentKeys', row.trialsKey)),
    ).pipe(
      mergeMap(() =>
        defer(() => this.reading(name, (catalog, row) => this.describe(catalog, row))).pipe(repeat({ delay: POLL_MS })),
      ),
      distinctUntilChanged((a, b) => JSON.stringify(a) === JSON.stringify(b)),
      takeWhile(({ status, progress }) => status === 'draft' || status === 'started' || isAtWork(progress!), true),
      this.apps.host.untilDrained(),
    );
  }

  listExperimentRuns(name: api.ListExperimentRunsRequest): Promise<api.ListExperimentRunsResponse> {
    return this.reading(name, async ({ db }, { id, trialsKey }) => {
      const runs = (await readTrialRuns(db, trialsKey, name)).map((row): api.ExperimentRun => {
        const { optionSet, scenarioId, repetition, unitIndex, pairId: inputId } = row;
        const isOwn = this.caller.seesAll || row.owner === this.caller.owner;
        const run = { ...toAppRun(row, id), inputId, ...(!isOwn && { name: '', options: {}, error: '' }) };
        return { run, optionSet, scenarioId, repetition, unitIndex: unitIndex ?? undefined };
      });
      return { runs };
    });
  }

  startExperiment(name: api.ExperimentName): Promise<api.Experiment> {
    return this.writing(name, async (catalog, row) => {
      const started = await startDraft(catalog, row, await this.tests.now(catalog));
      return { ...(await this.describe(catalog, await getExperiment(catalog, name))), design: designOf(started) };
    });
  }

  stopExperiment(request: api.StopExperimentRequest): Promise<api.Experiment> {
    return this.writing(request, async (catalog, row) => {
      const { intent } = request;
      const intents = isOnline(row) ? ['cancel', 'complete'] : ['cancel'];
      if (intent && !intents.includes(intent)) throw invalid('intent', `must be ${intents.join(' or ')}`, intent);
      const { status } = await this.describe(catalog, row);
      if (status === 'draft' || status === 'started') {
        const changes = { state: intent === 'complete' ? 'completed' : 'canceled', updatedAt: catalog.now } as const;
        await catalog.db.updateTable('experiments').set(changes).where('trialsKey', '=', row.trialsKey).execute();
      }
      await this.apps.store.holds.cancelAll(catalog.db, row.trialsKey);
      return this.describe(catalog, await getExperiment(catalog, request));
    });
  }

  deleteExperiment(name: api.ExperimentName): Promise<object> {
    return this.writing(name, async (catalog, row) => {
      const { db } = catalog;
      if (row.kind !== 'acceptance') {
        await this.checkDeletable(catalog, row);
        const runs = db.selectFrom('trials').innerJoin('runs', 'runs.id', 'runId').select('runId');
        const made = await runs.where('experimentKey', '=', row.key).where('priority', '!=', PRIORITY.live).execute();
        for (const chunk of inChunks(made.map(({ runId }) => runId))) await deleteRuns(db, chunk);
        await db.deleteFrom('trials').where('experimentKey', '=', row.key).execute();
      }
      await db.deleteFrom('experiments').where('key', '=', row.key).execute();
      return {};
    });
  }

  /** A run that is removed while a process has it is dropped there when that next renews its hold. */
  private async checkDeletable(catalog: Catalog, row: ExperimentRow): Promise<void> {
    const refuse = (reason: string): never => {
      throw fieldError('conflict', 'id', reason, row.id);
    };
    if ((await findExperiments(catalog, row.id)).length > 1)
      refuse('names a batch that has an acceptance test; delete that first');
    if ((await this.describe(catalog, row)).status === 'started')
      refuse('names an experiment that is under way; stop it first');
  }

  private async describe(catalog: Catalog, row: ExperimentRow): Promise<api.Experiment> {
    return describeExperiment(catalog, row, await this.tests.now(catalog));
  }

  private reading<T>(name: api.ExperimentName, work: (catalog: Catalog, row: ExperimentRow) => Promise<T>): Promise<T> {
    return this.apps.read(name.appId, this.caller.owner, async (catalog) =>
      work(catalog, await getExperiment(catalog, name)),
    );
  }

  private writing<T>(name: api.ExperimentName, work: (catalog: Catalog, row: ExperimentRow) => Promise<T>): Promise<T> {
    return this.apps.write(name.appId, this.caller.owner, async (catalog) =>
      work(catalog, await getExperiment(catalog, name)),
    );
  }
}

function kindOf(design: api.Design): Kind {
  const kinds = KINDS.filter((kind) => design[kind] !== undefined);
  if (kinds.length === 1 || kinds.join() === 'acceptance,batch') return kinds[0];
  throw invalid('design', `must have just one of ${KINDS.join(', ')}`);
}
