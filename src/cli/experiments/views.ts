import { printable } from '../../base/printable.js';
import type * as api from '../../gen/dray/experiments/v1/experiments.js';
import { statisticOf } from '../../experiments/statistics/summary.js';
import { count, figure, significant } from '../numbers.js';
import { assignments, facts, listing, print } from '../printing.js';
import { localTime } from '../run-views.js';
import { table } from '../table.js';

/** A terminal shows only so many indicators side by side. */
const MOST_COLUMNS = 4;

export function describeProgress({ progress }: api.Experiment): string {
  const { total, succeeded, failed, canceled, running } = progress!;
  const others = Object.entries({ running, failed, canceled }).filter(([, runs]) => runs > 0);
  const ended = `${figure(succeeded + failed + canceled)} of ${count(total, 'run')} ended`;
  return [ended, ...others.map(([status, runs]) => `${figure(runs)} ${status}`)].join(', ');
}

export function printExperiments(list: api.ListExperimentsResponse): void {
  const rows = list.experiments.map((it) => [
    it.id,
    it.kind,
    localTime(it.createTime),
    it.status,
    describeProgress(it),
  ]);
  print('experiments.v1.ListExperimentsResponse', list, () =>
    listing('experiments', ['Experiment', 'Kind', 'Made', 'Status', 'Runs'], rows),
  );
}

export function printExperiment(experiment: api.Experiment): void {
  const { id, appId, kind, name, description, status, results } = experiment;
  print('experiments.v1.Experiment', experiment, () => {
    const head = facts({
      Experiment: `${id} of ${appId}`,
      Name: name === id ? '' : name,
      Description: description,
      Kind: kind,
      Status: `${status}; ${describeProgress(experiment)}`,
    });
    const sections = results
      ? [summaryLines(results), pivotLines(results), unitLines(results), verdictLines(experiment)]
      : [];
    return [head, ...sections]
      .filter((lines) => lines.length > 0)
      .flatMap((lines, at) => (at > 0 ? ['', ...lines] : lines));
  });
}

export function verdictLines({ results }: api.Experiment): string[] {
  const { comparisons, passed, warnings } = results!;
  const rows = comparisons.map(({ field, metric, baseline, candidate, percentDifference: percent, ...rest }) => {
    const { operator = '', tolerancePercent } = metric?.params ?? {};
    const statistic = metric?.statistic ?? 'mean';
    return [
      metric ? `${field}: ${operator} ${statistic}${tolerancePercent ? ` ${tolerancePercent}%` : ''}` : field,
      metric ? (rest.passed ? 'pass' : 'FAIL') : '',
      ...[baseline, candidate].map((side) => significant(side && statisticOf(side, statistic))),
      significant(rest.difference),
      percent === undefined ? '' : `${percent > 0 ? '+' : ''}${figure(percent, 2)}%`,
      rest.pValue?.toPrecision(2) ?? '',
      `${rest.pairs.length}${rest.droppedPairs > 0 ? ` of ${rest.pairs.length + rest.droppedPairs}` : ''}`,
    ];
  });
  return [
    ...(rows.length > 0
      ? table([['Metric', '', 'Baseline', 'Candidate', 'Mean difference', '', 'p', 'Pairs'], ...rows], 2)
      : []),
    ...warnings.map((warning) => `warning: ${printable(warning)}`),
    ...(passed === undefined ? [] : [`The candidate ${passed ? 'passes' : 'fails'}.`]),
  ];
}

/** Of the finest grouping that is not by input. */
function summaryLines({ groupedDistributionalSummaries: all }: api.Results): string[] {
  const finest = all.findLast(({ groupKeys }) => !groupKeys.includes('inputID'))?.groupKeys.join();
  const groups = all.filter(({ groupKeys }) => groupKeys.join() === finest);
  const rows = [...new Set(groups.flatMap(({ indicatorKeys }) => indicatorKeys))].flatMap((indicator) =>
    groups
      .filter(({ indicatorKeys }) => indicatorKeys.includes(indicator))
      .map(({ groupValues, indicatorDistributions }, at) => {
        const { count: runs, mean, std, min, max, percentiles } = indicatorDistributions[indicator];
        return [
          at === 0 ? indicator : '',
          groupValues.filter(Boolean).join(' '),
          ...[runs, mean, std, min, percentiles.p50, max].map(significant),
        ];
      }),
  );
  return rows.length > 0
    ? table([['Indicator', 'Runs of', 'Count', 'Mean', 'Std', 'Min', 'Median', 'Max'], ...rows], 2)
    : [];
}

function pivotLines({ pivot }: api.Results): string[] {
  const columns = columnsOf(pivot);
  const rows = pivot.map((row) => [
    row.scenarioId,
    row.inputId,
    assignments(row.options),
    ...columns.map((name) => significant(row.means[name])),
  ]);
  return rows.length > 0 ? table([['Scenario', 'Input', 'Options', ...columns], ...rows], 3) : [];
}

function unitLines({ units, unitDifferences }: api.Results): string[] {
  if (units.length === 0) return [];
  const columns = columnsOf(units);
  const rows = units.map((unit) => [
    String(unit.index),
    localTime(unit.startTime),
    unit.instanceId,
    figure(unit.runs),
    ...columns.map((name) => significant(unit.means[name])),
  ]);
  const differences = unitDifferences.map((it) => [
    it.field,
    ...[it.baseline?.mean, it.candidate?.mean, it.difference].map(significant),
  ]);
  return [
    ...table([['Unit', 'Begins', 'Instance', 'Runs', ...columns], ...rows], 3),
    ...(differences.length > 0
      ? ['', ...table([['Mean of units', 'Baseline', 'Candidate', 'Difference'], ...differences], 1)]
      : []),
  ];
}

/** The standard indicators before the custom ones. */
function columnsOf(rows: readonly { means: Record<string, number> }[]): string[] {
  const names = [...new Set(rows.flatMap(({ means }) => Object.keys(means)))];
  return names.sort((a, b) => Number(a.includes('.custom.')) - Number(b.includes('.custom.'))).slice(0, MOST_COLUMNS);
}
