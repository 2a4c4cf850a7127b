import { spellNumber } from '../base/spell-number.js';
import { spreadsheetCsv } from '../formats/results/spreadsheet.js';
import type { ExperimentRun, Results } from '../gen/dray/experiments/v1/experiments.js';
import { STATISTICS, statisticOf } from './statistics/summary.js';

const GROUP_KEYS = ['instanceID', 'versionID', 'inputID', 'optionSet', 'scenarioID'];

/** A row for each run, and a column for each option and each leaf of the statistics. */
export function runsCsv(trials: readonly ExperimentRun[]): string {
  const runs = trials.map(({ run }) => run!);
  const namesIn = (records: readonly object[]): string[] =>
    [...new Set(records.flatMap((record) => Object.keys(record)))].sort();
  const options = namesIn(runs.map((run) => run.options));
  const leaves = namesIn(runs.flatMap((run) => [run.indicators, run.labels]));
  const heads = [
    'run_id',
    'status',
    'instance_id',
    'version_id',
    'input_id',
    'option_set',
    'scenario_id',
    'repetition',
    'unit_index',
  ];
  const rows = trials.map(({ optionSet, scenarioId, repetition, unitIndex }, at) => {
    const run = runs[at];
    return [
      [
        run.id,
        run.status,
        run.applicationInstanceId,
        run.applicationVersionId,
        run.inputId,
        optionSet,
        scenarioId,
        repetition,
        unitIndex,
      ],
      [run.createdAt?.toJSON(), run.error],
      options.map((name) => (Object.hasOwn(run.options, name) ? cellOf(run.options[name]) : '')),
      leaves.map((name) => (name in run.indicators ? spellNumber(run.indicators[name]) : run.labels[name])),
    ].flat();
  });
  return spreadsheetCsv([
    [...heads, 'created_at', 'error', ...options.map((name) => `options.${name}`), ...leaves],
    ...rows,
  ]);
}

/** A row for each group and indicator. */
export function summariesCsv({ groupedDistributionalSummaries: groups }: Results): string {
  const rows = groups.flatMap(({ groupKeys, groupValues, indicatorKeys, indicatorDistributions, numberOfRunsTotal }) =>
    indicatorKeys.map((indicator) => [
      groupKeys.join(' '),
      ...GROUP_KEYS.map((key) => groupValues[groupKeys.indexOf(key)]),
      indicator,
      numberOfRunsTotal,
      ...STATISTICS.map((name) => spellNumber(statisticOf(indicatorDistributions[indicator], name))),
    ]),
  );
  return spreadsheetCsv([['group_keys', ...GROUP_KEYS, 'indicator', 'number_of_runs_total', ...STATISTICS], ...rows]);
}

/** As text, a negative number would be guarded like a formula. */
function cellOf(option: string): string | number {
  return String(Number(option)) === option && Number.isFinite(Number(option)) ? Number(option) : option;
}
