import { concat, concatMap, defer, mergeMap, of, type Observable } from 'rxjs';
import { invalid } from '../base/errors.js';
import type { Improvement } from '../formats/apps/solver-output.js';
import { ROADS_LABEL } from '../formats/apps/statistics.js';
import type { InputFile } from '../formats/sheets/choose-sheets.js';
import { describeRoads } from '../roads/settings.js';
import type { Slot } from '../runs/launcher.js';
import type { Limits } from '../runs/limits.js';
import type { Claim } from '../runs/store/holds.js';
import type { Store } from '../runs/store/store.js';
import type { TaskEvent } from '../runs/threads/messages.js';
import { resultOf, type Result } from '../runs/threads/results.js';
import { isArchive, unpackFiles } from './archive.js';
import { launchOf } from './run-rows.js';

/** A run of a built-in app: its input is made into a request, which is solved and stored as any other is. */
export function runSolver(store: Store, limits: Limits, { row, hold }: Claim, slot: Slot): Observable<TaskEvent> {
  const { model, owner } = row;
  const { input, options } = launchOf(row);
  const curve: Improvement[] = [];

  const makeRequest = async (): Promise<Result> => {
    const bytes = await store.contents.read(row.inputHash!);
    const files = input.encodedRequest ? [] : await filesIn(bytes, input.name || 'input', limits);
    const job = { action: 'request', model, options, files } as const;
    const made = await resultOf(slot.perform({ type: 'app', job, bytes, owner, roads: slot.roads }));
    await store.holds.keepRequest(hold, { request: made.bytes, origin: made.origin, options: made.options! });
    curve.push(...(await store.history.costs(row.id)));
    return made;
  };
  const withStatistics = async (event: TaskEvent): Promise<TaskEvent> => {
    if (event.type !== 'frame' || event.frame.kind === 'heartbeat') return event;
    const { frame } = event;
    const { elapsedSeconds = 0, objective } = frame.progress;
    if (objective !== undefined) curve.push({ elapsedSeconds, objective });
    if (frame.kind !== 'final') return event;
    const job = { action: 'statistics', model, options, curve } as const;
    const { statistics } = await resultOf(slot.perform({ type: 'app', job, bytes: frame.response }));
    return {
      type: 'frame',
      frame: {
        ...frame,
        statistics: JSON.stringify({ ...JSON.parse(statistics!), [ROADS_LABEL]: describeRoads(slot.roads) }),
      },
    };
  };

  return defer(makeRequest).pipe(
    mergeMap(({ bytes, warnings = [] }) =>
      concat(
        of<TaskEvent>({ type: 'notes', notes: warnings.map((message) => ({ level: 'warning', message })) }),
        slot.solve(bytes).pipe(concatMap(withStatistics)),
      ),
    ),
  );
}

async function filesIn(
  bytes: Uint8Array,
  name: string,
  { maxMessageMib, maxUnpackedMib }: Limits,
): Promise<InputFile[]> {
  if (!isArchive(bytes)) return [{ name, bytes }];
  // These are held in memory, as a request is.
  const files = await unpackFiles(bytes, { name, maxUnpackedMib: Math.min(maxUnpackedMib, maxMessageMib) });
  if (files.length === 0) throw invalid(name, 'is an archive with no files');
  return files.map((file) => ({ name: file.path, bytes: file.bytes }));
}
