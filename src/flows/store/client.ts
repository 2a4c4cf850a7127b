import { existsSync } from 'node:fs';
import { fieldError } from '../../base/errors.js';
import { prepareDataDir } from '../../base/data-dir.js';
import { suggest } from '../../base/suggest.js';
import { Store, sqlitePath, type StorePlace } from '../../runs/store/store.js';
import { decodeValue } from '../values.js';
import { RESULT } from '../workshop/messages.js';
import { ArtifactStore } from './artifacts.js';
import type { FlowClient, PastRun, PastStep, PastTask } from './client-types.js';
import { FlowRecords, OF_RUN, labelOf, type FlowRun, type RunQuery, type TaskName, type TaskRow } from './records.js';

export async function openStore(place: StorePlace): Promise<Store> {
  if (!place.database && !existsSync(sqlitePath(place.dataDir))) await prepareDataDir(place.dataDir);
  return Store.open(place);
}

export async function openClient(place: StorePlace): Promise<FlowClient> {
  const store = await openStore(place);
  const records = new FlowRecords(store);
  const find = async (query: RunQuery): Promise<PastRun[]> =>
    (await records.runs(query)).map((run) => pastRun(records, run));
  return {
    source: store.database.backend.name,
    flows: () => records.flows(),
    runs: (flow, { tags } = {}) => find({ flow, tags }),
    latestRun: async (flow, { tags } = {}) => (await find({ flow, tags, limit: 1 }))[0],
    latestSuccessfulRun: async (flow, { tags } = {}) => (await find({ flow, tags, status: 'succeeded', limit: 1 }))[0],
    run: async (id) => pastRun(records, await records.get(id.replace(/^.*\//, ''))),
    close: () => store.close(),
  };
}

export function pastRun(records: FlowRecords, run: FlowRun): PastRun {
  const { id, flow, status, error, tags, systemTags, resumedFrom, files } = run;
  const artifacts = new ArtifactStore(records.store, run.bucket);
  const dateOf = (time: number | null): Date | undefined => (time === null ? undefined : new Date(time));
  const load = async <T>(task: TaskName, name: string): Promise<T> => {
    const rows = await records.artifacts(id, task);
    const row = rows.find((it) => it.name === name);
    if (row) return decodeValue(await artifacts.get(row)) as T;
    const others =
      task !== OF_RUN && rows.length > 0
        ? `; ${suggest(
            name,
            rows.map((it) => it.name),
          )}`
        : '';
    throw fieldError(
      'not-found',
      task === OF_RUN ? `run ${id}` : `task ${labelOf(task)}`,
      `has no ${name === RESULT ? RESULT : `artifact ${name}`}${others}`,
    );
  };
  const pastTask = (task: TaskRow, isApp: boolean): PastTask => ({
    path: [flow, id, task.step, task.place].join('/'),
    id: task.place,
    status: task.status,
    attempts: task.attempts,
    error: task.error ?? undefined,
    startedAt: dateOf(task.startedAt),
    endedAt: dateOf(task.endedAt),
    reusedFrom: task.reusedFrom ?? undefined,
    appRunId: (isApp && task.delegateId) || undefined,
    result: async <T>() => (task.status === 'skipped' ? (undefined as T) : load<T>(task, RESULT)),
    artifacts: async () => (await records.artifacts(id, task)).map(({ name }) => name),
    artifact: (name) => load(task, name),
    logs: async () => (await records.logs(task)).map(({ message }) => message),
  });
  const steps = async (): Promise<PastStep[]> => {
    const rows = await records.tasks(run);
    return run.steps.map(({ name, kind, description, isFannedOut, repeat }) => {
      const tasks = rows.filter(({ step }) => step === name).map((task) => pastTask(task, kind === 'app'));
      const result = async <T>(): Promise<T> => {
        if (!isFannedOut && tasks.length === 0) throw fieldError('not-found', `step ${name}`, 'has not run');
        const isList = isFannedOut || (repeat !== undefined && tasks[0].status !== 'skipped');
        return isList ? (Promise.all(tasks.map((task) => task.result())) as T) : tasks[0].result();
      };
      return { name, description, tasks, result };
    });
  };
  return {
    id,
    flow,
    status,
    error: error ?? undefined,
    createdAt: new Date(run.createdAt),
    endedAt: dateOf(run.endedAt),
    tags,
    systemTags,
    resumedFrom,
    files,
    params: () => load(OF_RUN, 'params'),
    config: () => load(OF_RUN, 'config'),
    result: () => load(OF_RUN, RESULT),
    steps,
    async step(name) {
      const found = (await steps()).find((step) => step.name === name);
      if (found) return found;
      throw fieldError(
        'not-found',
        'step',
        `is not in the run; ${suggest(
          name,
          run.steps.map((step) => step.name),
        )}`,
        name,
      );
    },
    addTags: (...added) => records.retag(id, added, []),
    removeTags: (...removed) => records.retag(id, [], removed),
  };
}
