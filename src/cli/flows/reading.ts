// The commands on flows' past runs.
import { fieldError, invalid } from '../../base/errors.js';
import { printable } from '../../base/printable.js';
import type { StoreOptions } from '../../flows/define/types.js';
import { readProfile } from '../../flows/profile.js';
import type { PastRun, PastTask } from '../../flows/store/client-types.js';
import { pastRun } from '../../flows/store/client.js';
import { FlowRecords, type FlowRun } from '../../flows/store/records.js';
import { REPORT } from '../../flows/workshop/messages.js';
import { confirmDeletion } from '../confirm.js';
import { figure } from '../numbers.js';
import { listing } from '../printing.js';
import { localTime } from '../run-views.js';
import { withStore } from '../store-flags.js';
import { printEither, printValue } from './printing.js';

export async function status(flags: StoreOptions): Promise<void> {
  const { name, settings } = await readProfile(flags);
  printEither({ profile: name, settings }, () => [
    `Profile ${printable(name)}`,
    ...listing(
      'settings',
      ['Setting', 'Value', 'From'],
      settings.map(({ key, value, source }) => [key, value || 'none', source]),
    ),
  ]);
}

export async function runs(flags: StoreOptions & { tag?: string[]; limit: number }, flow?: string): Promise<void> {
  const found = await withRecords(flags, (records) => records.runs({ flow, tags: flags.tag, limit: flags.limit }));
  const rows = found.map((run) => [
    run.id,
    run.flow,
    localTime(new Date(run.createdAt)),
    run.status,
    run.tags.join(' '),
  ]);
  printEither({ runs: found.map(runJson) }, () => listing('runs', ['Run', 'Flow', 'Started', 'Status', 'Tags'], rows));
}

export function tasks(flags: StoreOptions, id: string): Promise<void> {
  return withRun(flags, id, async (run) => {
    const all = await tasksOf(run);
    const seconds = ({ startedAt, endedAt }: PastTask): string =>
      startedAt && endedAt ? figure((+endedAt - +startedAt) / 1000, 2) : '';
    const rows = all.map(([step, task]) => [
      step,
      task.id,
      task.reusedFrom ? 'reused' : task.status,
      seconds(task),
      task.error ?? '',
    ]);
    const json = all.map(
      ([step, { id: task, status: state, attempts, error, startedAt, endedAt, reusedFrom, appRunId }]) => ({
        step,
        task,
        status: state,
        attempts,
        error,
        startedAt,
        endedAt,
        reusedFrom,
        appRunId,
      }),
    );
    printEither({ status: run.status, error: run.error, tasks: json }, () =>
      listing('tasks', ['Step', 'Task', 'Status', 'Seconds', 'Error'], rows),
    );
  });
}

export function result(
  flags: StoreOptions & { artifact?: string },
  id: string,
  step?: string,
  task?: string,
): Promise<void> {
  return withRun(flags, id, async (run) => {
    const { artifact } = flags;
    if (artifact === undefined && task === undefined)
      return printValue(await (step === undefined ? run : await run.step(step)).result());
    const chosen = step === undefined ? [] : await tasksOf(run, step, task);
    if (chosen.length !== 1) throw invalid('--artifact', 'needs a step, and if that has many tasks one of those');
    const [[, one]] = chosen;
    if (artifact === REPORT && !process.stdout.isTTY) process.stdout.write(await one.artifact<string>(REPORT));
    else printValue(await (artifact === undefined ? one.result() : one.artifact(artifact)));
  });
}

export function logs(flags: StoreOptions, id: string, step?: string, task?: string): Promise<void> {
  return withRun(flags, id, async (run) => {
    for (const [name, one] of await tasksOf(run, step, task))
      process.stdout.write((await one.logs()).map((line) => `[${name}_${one.id}] ${printable(line)}\n`).join(''));
  });
}

export function tag(flags: StoreOptions & { add?: string[]; remove?: string[] }, id: string): Promise<void> {
  return withRecords(flags, async (records) => {
    await records.retag((await records.get(id)).id, flags.add ?? [], flags.remove ?? []);
    const { tags, systemTags } = await records.get(id);
    printEither({ tags, systemTags }, () => [...tags, ...systemTags].map(printable));
  });
}

export async function remove(flags: StoreOptions & { confirm?: true }, id: string): Promise<void> {
  await confirmDeletion(flags, `the run ${id}, with its artifacts`);
  await withRecords(flags, async (records) => records.delete(await records.get(id)));
}

function runJson({
  id,
  flow,
  status: state,
  error,
  createdAt,
  endedAt,
  tags,
  systemTags,
  resumedFrom,
  appRunId,
}: FlowRun): object {
  return {
    id,
    flow,
    status: state,
    error,
    createdAt: new Date(createdAt),
    endedAt: endedAt && new Date(endedAt),
    tags,
    systemTags,
    resumedFrom,
    appRunId,
  };
}

async function tasksOf(run: PastRun, step?: string, task?: string): Promise<[step: string, task: PastTask][]> {
  const steps = step === undefined ? await run.steps() : [await run.step(step)];
  const found = steps.flatMap(({ name, tasks: all }) =>
    all.filter(({ id }) => id === (task ?? id)).map((one): [string, PastTask] => [name, one]),
  );
  if (task !== undefined && found.length === 0)
    throw fieldError('not-found', 'task', `is not one of the step ${step}`, task);
  return found;
}

async function withRecords<T>(flags: StoreOptions, work: (records: FlowRecords) => Promise<T>): Promise<T> {
  const { place } = await readProfile(flags);
  return withStore({ ...place, tls: false }, false, (store) => work(new FlowRecords(store)));
}

function withRun(flags: StoreOptions, id: string, work: (run: PastRun) => Promise<void>): Promise<void> {
  return withRecords(flags, async (records) => work(pastRun(records, await records.get(id))));
}
