import { concatWith, defer, distinctUntilChanged, ignoreElements, map, type Observable } from 'rxjs';
import { DrayError, describeFault } from '../base/errors.js';
import * as api from '../gen/dray/runs/v1/runs.js';
import { MODEL_KINDS } from '../models/registry.js';
import type { Failure } from './failure.js';
import type { RunService } from './store-services.js';
import { isId } from './store/ids.js';
import type { RunFilter, Viewer } from './store/run-records.js';
import type { Store } from './store/store.js';
import type { RunRow, RunStatus } from './store/tables.js';

const PAGE_SIZE = { usual: 50, most: 1000 };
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
}

export class StoredRuns implements RunService {
  constructor(
    private readonly store: Store,
    private readonly host: RunHost,
    private readonly viewer: Viewer,
  ) {}

  async listRuns(request: api.ListRunsRequest): Promise<api.ListRunsResponse> {
    const size = request.pageSize || PAGE_SIZE.usual;
    if (size > PAGE_SIZE.most) throw invalid('page_size', size, `must be at most ${PAGE_SIZE.most}`);
    const filter = toFilter(request);
    await this.host.settled();
    const rows = await this.store.runs.list(this.viewer, filter, size + 1);
    const last = rows.length > size && rows[size - 1];
    return { runs: rows.slice(0, size).map(toRun), nextPageToken: last ? `${last.createdAt}_${last.id}` : '' };
  }

  async getRun({ runId, withRequest, withPlan }: api.GetRunRequest): Promise<api.GetRunResponse> {
    const { runs, history } = this.store;
    const run = toRun(await this.find(runId));
    const [logs, costs] = await Promise.all([history.logs(runId), history.costs(runId)]);
    return {
      run,
      logs: logs.map(({ at, level, message }) => ({ time: new Date(at), level, message })),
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

function toFilter({ status, model, since, until, pageToken }: api.ListRunsRequest): RunFilter {
  const names = MODEL_KINDS.map(({ name }) => name);
  if (model && !names.includes(model)) throw invalid('model', model, `must be one of ${names.join(', ')}`);
  const statusName = (Object.keys(STATUSES) as RunStatus[]).find((name) => STATUSES[name] === status);
  if (status && !statusName) throw invalid('status', status, 'must be a RunStatus');
  const [, createdAt, id = ''] = /^(\d{1,15})_(.*)$/.exec(pageToken) ?? [];
  if (pageToken && !isId(id)) throw invalid('page_token', pageToken, 'must be the next_page_token of a page');
  return {
    status: statusName,
    model: model || undefined,
    since: toTime('since', since),
    until: toTime('until', until),
    after: pageToken ? { createdAt: Number(createdAt), id } : undefined,
  };
}

function toTime(path: string, date: Date | undefined): number | undefined {
  if (Number.isNaN(date?.getTime())) throw new DrayError('invalid', [{ path, message: 'is too far from the present' }]);
  return date?.getTime();
}

function toRun(row: RunRow): api.Run {
  const { id, model, title, owner, attempts, elapsedSeconds, iterations } = row;
  const failure: Failure | null = JSON.parse(row.failure ?? 'null');
  const date = (time: number | null): Date | undefined => (time === null ? undefined : new Date(time));
  return {
    id,
    model,
    title,
    status: STATUSES[row.status],
    owner,
    detached: row.detached === 1,
    idempotencyKey: row.idempotencyKey ?? '',
    optionsJson: row.options,
    createTime: date(row.createdAt),
    startTime: date(row.startedAt),
    endTime: date(row.endedAt),
    attempts,
    objective: row.objective ?? undefined,
    elapsedSeconds,
    iterations,
    error: failure?.faults.map(describeFault).join('\n') ?? '',
    storedBytes: row.requestBytes + row.planBytes,
  };
}

function invalid(path: string, value: string | number, message: string): DrayError {
  return new DrayError('invalid', [{ path, value: JSON.stringify(value).slice(0, 100), message }]);
}
