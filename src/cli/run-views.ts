// Stored runs, as text and as JSON.
import { printable } from '../base/printable.js';
import { RunStatus, type GetRunResponse, type Run } from '../gen/dray/runs/v1/runs.js';
import { count, figure } from './numbers.js';
import { table } from './table.js';

/** A longer curve is thinned out for a terminal. */
const MOST_COSTS_SHOWN = 12;

function statusOf({ status }: Run): string {
  return RunStatus[status].toLowerCase();
}

function costOf({ objective }: Pick<Run, 'objective'>): string {
  return objective === undefined ? '' : figure(objective, 2);
}

/** As `2026-03-01 09:30:00`, in local time. */
export function localTime(date: Date | undefined): string {
  return date?.toLocaleString('sv-SE') ?? '';
}

export function runJson(run: Run): object {
  const { optionsJson, ...fields } = run;
  return { ...fields, status: statusOf(run), options: JSON.parse(optionsJson) };
}

export function runTable(runs: readonly Run[]): string {
  const rows = runs.map((run) => [
    run.id,
    localTime(run.createTime),
    run.model,
    statusOf(run),
    figure(run.elapsedSeconds, 1),
    costOf(run),
  ]);
  return `${table([['Run', 'Accepted', 'Model', 'Status', 'Seconds', 'Cost'], ...rows], 4).join('\n')}\n`;
}

export function describeProgress(run: Run): string {
  const cost = run.objective === undefined ? '' : `  cost ${costOf(run)}`;
  return `${figure(run.elapsedSeconds, 1).padStart(5)} s  ${statusOf(run)}${cost}`;
}

export function describeRun({ run, logs, costs }: GetRunResponse): string {
  if (run === undefined) return '';
  const facts = [
    ['Run', run.id],
    ['Title', printable(run.title)],
    ['Model', run.model],
    ['Status', `${statusOf(run)}, after ${figure(run.elapsedSeconds, 1)} s in ${count(run.attempts, 'attempt')}`],
    ['Key', run.owner],
    ['Options', run.optionsJson],
    ['Cost', costOf(run)],
  ];
  const step = Math.ceil(costs.length / MOST_COSTS_SHOWN);
  const curve = costs
    .filter((_, at) => at % step === 0 || at === costs.length - 1)
    .map((point) => [figure(point.elapsedSeconds, 1), costOf(point)]);
  const sections = [
    table(
      facts.filter(([, value]) => value),
      2,
    ),
    curve.length > 0 ? table([['Seconds', 'Cost'], ...curve], 0) : [],
    logs.map(({ time, level, message }) => `${localTime(time)}  ${level.padEnd(7)}  ${printable(message)}`),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
