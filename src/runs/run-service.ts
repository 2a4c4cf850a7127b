import { concatWith, defer, distinctUntilChanged, identity, ignoreElements, map } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import { invalid } from '../base/errors.js';
import * as api from '../gen/dray/runs/v1/runs.js';
import { MODEL_KINDS } from '../models/registry.js';
import { Follower } from './follow.js';
import { errorOf, listPage, toDate, toLogLine, toTime } from './rows.js';
import type { RunService } from './store-services.js';
import type { RunFilter, Viewer } from './store/run-records.js';
import type { Store } from './store/store.js';
import { PROGRAM, type RunRow, type RunStatus } from './store/tables.js';

const PATIENCE_MS = 20_000;
const STATUSES: Readonly<Record<RunStatus, api.RunStatus>> = {
  queued: api.RunStatus.QUEUED,
  running: api.RunStatus.RUNNING,
  succeeded: api.RunStatus.SUCCEEDED,
  failed: api.RunStatus.FAILED,
  canceled: api.RunStatus.CANCELED,
};

/** What a server adds to the store: it may know of runs sooner, and can reach those that it holds. */
export interface RunHost {
  rows(runId: string): Observable<RunRow>;
  settled(runId?: string): Promise<void>;
  cancel(runId: string): Promise<void>;
  /** Ends a stream when the server does. */
  untilDrained<T>(): MonoTypeOperatorFunction<T>;
}

/** For a command that has the store itself. */
export function directHost(store: Store): RunHost {
  return {
    rows: (runId) => new Follower(store, PATIENCE_MS).rows(runId),
    settled: async () => undefined,
    cancel: (runId) => store.holds.interrupt(runId, 'cancel'),
    untilDrained: () => identity,
  };
}

export class StoredRuns implements RunService {
  constructor(
    private readonly store: Store,
    private readonly host: RunHost,
    private readonly viewer: Viewer,
  ) {}

  async listRuns(request: api.ListRunsRequest): Promise<api.ListRunsResponse> {
    const filter = toFilter(request);
    await this.host.settled();
    const { rows, nextPageToken } = await listPage(this.store, this.viewer, filter, request);
    return { runs: rows.map(toRun), nextPageToken };
  }

  async getRun({ runId, withRequest, withPlan }: api.GetRunRequest): Promise<api.GetRunResponse> {
    const { runs, history } = this.store;
    const run = toRun(await this.find(runId));
    const [logs, costs] = await Promise.all([history.logs(runId), history.costs(runId)]);
    return {
      run,
      logs: logs.map(toLogLine),
      costs: costs.map(({ elapsedSeconds, objective }) => ({ elapsedSeconds, objective })),
      request: withRequest ? await runs.request(runId) : undefined,
      plan: withPlan ? (await runs.plan(runId))?.bytes : undefined,
    };
  }

  watchRun({ runId }: api.WatchRunRequest): Observable<api.WatchRunResponse> {
    return defer(() => this.find(runId)).pipe(
      ignoreElements(),
      concatWith(this.host.rows(runId)),
      distinctUntilChanged((a, b) => a.status === b.status && a.sequence === b.sequence && a.attempts === b.attempts),
      map((row) => ({ run: toRun(row) })),
    );
  }

  async cancelRun({ runId }: api.CancelRunRequest): Promise<api.CancelRunResponse> {
    await this.find(runId);
    await this.host.cancel(runId);
    return {};
  }

  async deleteRun({ runId }: api.DeleteRunRequest): Promise<api.DeleteRunResponse> {
    await this.host.settled(runId);
    await this.store.runs.delete(runId, this.viewer);
    return {};
  }

  private async find(runId: string): Promise<RunRow> {
    await this.host.settled(runId);
    return this.store.runs.get(runId, this.viewer);
  }
}

function toFilter({ status, model, since, until }: api.ListRunsRequest): RunFilter {
  const names = [...MODEL_KINDS.map(({ name }) => name), PROGRAM];
  if (model && !names.includes(model)) throw invalid('model', `must be one of ${names.join(', ')}`, model);
  const statusName = (Object.keys(STATUSES) as RunStatus[]).find((name) => STATUSES[name] === status);
  if (status && !statusName) throw invalid('status', 'must be a RunStatus', status);
  return {
    status: statusName,
    model: model || undefined,
    since: toTime('since', since),
    until: toTime('until', until),
  };
}

function toRun(row: RunRow): api.Run {
  const { id, model, title, owner, attempts, elapsedSeconds, iterations } = row;
  return {
    id,
    model,
    title,
    appId: row.appId ?? '',
    status: STATUSES[row.status],
    owner,
    detached: row.detached === 1,
    idempotencyKey: row.idempotencyKey ?? '',
    optionsJson: row.options,
    createTime: toDate(row.createdAt),
    startTime: toDate(row.startedAt),
    endTime: toDate(row.endedAt),
    attempts,
    objective: row.objective ?? undefined,
    elapsedSeconds,
    iterations,
    error: errorOf(row),
    storedBytes: row.requestBytes + row.planBytes,
  };
}
