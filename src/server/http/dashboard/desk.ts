import { lastValueFrom } from 'rxjs';
import { RunStatus, type Run } from '../../../gen/dray/runs/v1/runs.js';
import type { RunService } from '../../../runs/store-services.js';
import type { Runs } from '../../../runs/runs.js';
import type { Subject, ViewJob, ViewResult } from '../../../views/jobs.js';
import type { CostPoint, RunSummary } from '../../../views/types.js';

/** A stored run, as the dashboard's jobs and pages need it. */
export interface OpenRun {
  readonly subject: Subject;
  readonly summary: RunSummary;
}

/** What the dashboard can do for one caller. */
export class Desk {
  readonly service: RunService;

  constructor(
    readonly runs: Runs,
    readonly owner: string,
  ) {
    this.service = runs.serviceFor(owner);
  }

  /** Fails unless the run is the caller's. */
  async open(runId: string): Promise<OpenRun> {
    const { run } = await this.service.getRun({ runId, withPlan: false, withRequest: false });
    return {
      subject: { runId, model: run!.model, origin: await this.runs.plant.store.runs.origin(runId) },
      summary: summaryOf(run!),
    };
  }

  /** Of a run that has been opened. */
  async curve(runId: string): Promise<CostPoint[]> {
    const costs = await this.runs.plant.store.history.costs(runId);
    return costs.map(({ elapsedSeconds, objective }) => [elapsedSeconds, objective]);
  }

  /** It is seen through even if the caller leaves, since giving it up would cost a worker. */
  perform(job: ViewJob, bytes: Uint8Array = new Uint8Array()): Promise<ViewResult> {
    const { runs, owner } = this;
    return lastValueFrom(runs.perform({ type: 'view', job, bytes, owner, roads: runs.plant.executor.roads }));
  }
}

export function summaryOf(run: Run): RunSummary {
  const { id, title, model, status, createTime, startTime, elapsedSeconds, objective, optionsJson } = run;
  // The store's figure is only that of the newest message.
  const sinceStart = status === RunStatus.RUNNING && startTime ? (Date.now() - startTime.getTime()) / 1000 : 0;
  const { timeLimitSeconds } = JSON.parse(optionsJson) as Pick<RunSummary, 'timeLimitSeconds'>;
  return {
    id,
    title,
    model,
    appId: run.appId || undefined,
    status: RunStatus[status].toLowerCase() as RunSummary['status'],
    createdAt: createTime!.getTime(),
    seconds: Math.max(elapsedSeconds, sinceStart),
    cost: objective,
    timeLimitSeconds,
  };
}
