// Between the store's rows and the services' messages.
import { describeFault, invalid } from '../base/errors.js';
import type * as api from '../gen/dray/runs/v1/runs.js';
import type { Failure } from './failure.js';
import type { LogLine } from './store/history.js';
import { isId } from './store/ids.js';
import type { RunFilter, Viewer } from './store/run-records.js';
import type { Store } from './store/store.js';
import type { RunRow } from './store/tables.js';

const PAGE_SIZE = { usual: 50, most: 1000 };

export async function listPage(
  store: Store,
  viewer: Viewer,
  filter: RunFilter,
  { pageSize, pageToken }: Pick<api.ListRunsRequest, 'pageSize' | 'pageToken'>,
): Promise<{ rows: RunRow[]; nextPageToken: string }> {
  const size = pageSize || PAGE_SIZE.usual;
  if (size > PAGE_SIZE.most) throw invalid('page_size', `must be at most ${PAGE_SIZE.most}`, size);
  const [, createdAt, id = ''] = /^(\d{1,15})_(.*)$/.exec(pageToken) ?? [];
  if (pageToken && !isId(id)) throw invalid('page_token', 'must be the next_page_token of a page', pageToken);
  const after = pageToken ? { createdAt: Number(createdAt), id } : undefined;
  const rows = await store.runs.list(viewer, { ...filter, after }, size + 1);
  const last = rows.length > size && rows[size - 1];
  return { rows: rows.slice(0, size), nextPageToken: last ? `${last.createdAt}_${last.id}` : '' };
}

export function toTime(path: string, date: Date | undefined): number | undefined {
  if (Number.isNaN(date?.getTime())) throw invalid(path, 'is too far from the present');
  return date?.getTime();
}

export function toDate(time: number | null): Date | undefined {
  return time === null ? undefined : new Date(time);
}

export function toLogLine({ at, level, message }: LogLine): api.LogLine {
  return { time: new Date(at), level, message };
}

/** A line for each fault. */
export function errorOf(row: Pick<RunRow, 'failure'>): string {
  const failure: Failure | null = JSON.parse(row.failure ?? 'null');
  return failure?.faults.map(describeFault).join('\n') ?? '';
}
