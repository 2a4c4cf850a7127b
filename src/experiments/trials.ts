import type { Selectable } from 'kysely';
import { remembered } from '../base/memo.js';
import { ROADS_LABEL, readLeaves } from '../formats/apps/statistics.js';
import type { Progress } from '../gen/dray/experiments/v1/experiments.js';
import type { Db } from '../runs/store/backend.js';
import type { RunRow, RunStatus, Tables } from '../runs/store/tables.js';
import { meanOf } from './statistics/summary.js';

export type Placement = Omit<Selectable<Tables['trials']>, 'experimentKey' | 'runId' | 'position'>;

/** A run in an experiment, as the statistics see it. */
export interface Trial extends Placement {
  readonly instanceId: string;
  readonly versionId: string;
  readonly status: RunStatus;
  /** Empty unless it has succeeded. */
  readonly indicators: Readonly<Record<string, number>>;
  /** Of a built-in solver. */
  readonly roads?: string;
}

export const NO_PLACEMENT: Placement = { inputId: '', optionSet: '', scenarioId: '', repetition: 0, unitIndex: null };
const PLACEMENT = ['trials.inputId', 'optionSet', 'scenarioId', 'repetition', 'unitIndex'] as const;

export async function readTrials(db: Db, experimentKey: string): Promise<Trial[]> {
  const rows = await db
    .selectFrom('trials')
    .innerJoin('runs', 'runs.id', 'trials.runId')
    .select([...PLACEMENT, 'instanceId', 'versionId', 'status', 'statistics'])
    .where('experimentKey', '=', experimentKey)
    .orderBy('position')
    .execute();
  return rows.map(({ statistics, instanceId, versionId, ...row }) => {
    const { indicators, labels } = readLeaves(row.status === 'succeeded' ? statistics : null);
    return { ...row, instanceId: instanceId!, versionId: versionId!, indicators, roads: labels[ROADS_LABEL] };
  });
}

export function readTrialRuns(
  db: Db,
  experimentKey: string,
  { offset, limit }: { offset: number; limit: number },
): Promise<(RunRow & Omit<Placement, 'inputId'> & { pairId: string })[]> {
  return db
    .selectFrom('trials')
    .innerJoin('runs', 'runs.id', 'trials.runId')
    .selectAll('runs')
    .select(['trials.inputId as pairId', 'optionSet', 'scenarioId', 'repetition', 'unitIndex'])
    .where('experimentKey', '=', experimentKey)
    .orderBy('position')
    .offset(offset)
    .limit(limit || 2 ** 31 - 1)
    .execute();
}

export async function readProgress(db: Db, experimentKey: string): Promise<Progress> {
  const rows = await db
    .selectFrom('trials')
    .innerJoin('runs', 'runs.id', 'trials.runId')
    .select(({ fn }) => ['status', fn.countAll().as('count')])
    .where('experimentKey', '=', experimentKey)
    .groupBy('status')
    .execute();
  const progress = { total: 0, queued: 0, running: 0, succeeded: 0, failed: 0, canceled: 0 };
  for (const { status, count } of rows) progress.total += progress[status] = Number(count);
  return progress;
}

export function isAtWork({ queued, running }: Progress): boolean {
  return queued + running > 0;
}

/** In the order of each group's first trial. */
export function groupBy(trials: readonly Trial[], keyOf: (trial: Trial) => readonly unknown[]): Trial[][] {
  const groups = new Map<string, Trial[]>();
  for (const trial of trials) remembered(groups, JSON.stringify(keyOf(trial)), () => []).push(trial);
  return [...groups.values()];
}

/** The values of each indicator that any of them reports, with the indicators in order. */
export function valuesOf(trials: readonly Trial[]): [indicator: string, values: number[]][] {
  const values = new Map<string, number[]>();
  for (const { indicators } of trials)
    for (const name in indicators) remembered(values, name, () => []).push(indicators[name]);
  return [...values].sort(([a], [b]) => (a < b ? -1 : 1));
}

export function meansOf(trials: readonly Trial[]): Record<string, number> {
  return Object.fromEntries(valuesOf(trials).map(([name, values]) => [name, meanOf(values)]));
}
