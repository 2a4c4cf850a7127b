import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { exact } from '../apps/parts.js';
import { PERCENTILES, statisticOf, type experimentApi } from '../lab-contract.js';
import { Choice } from '../widgets/choice.js';
import { Table, type Column } from '../widgets/table.js';
import { percent, scaleOf, type Scale } from './scale.js';
import { KEY_NAMES } from './wording.js';

type Group = experimentApi.GroupSummary;

const FIGURES = {
  Count: 'count',
  Mean: 'mean',
  Std: 'std',
  'Shifted geo. mean': 'shifted_geometric_mean',
  Min: 'min',
  Max: 'max',
};

export function Summaries({ groups: all, indicator }: { groups: readonly Group[]; indicator: string }): VNode {
  const groupings = [...new Set(all.map(({ groupKeys }) => groupKeys.join()))];
  const chosen = useSignal<string>();
  const grouping = chosen.value ?? groupings.findLast((keys) => !keys.includes('inputID'))!;
  const groups = all.filter(
    ({ groupKeys, indicatorKeys }) => groupKeys.join() === grouping && indicatorKeys.includes(indicator),
  );
  const summaryOf = (group: Group): experimentApi.Summary => group.indicatorDistributions[indicator];
  const scale = scaleOf(groups.flatMap((group) => [summaryOf(group).min, summaryOf(group).max]));
  const names = grouping
    .split(',')
    .map((key, at): Column<Group> => ({ head: KEY_NAMES[key], cell: ({ groupValues }) => groupValues[at] }));
  const figure = ([head, name]: string[]): Column<Group> => ({
    head,
    class: 'number',
    cell: (group) => exact(statisticOf(summaryOf(group), name)),
  });
  const plot: Column<Group> = {
    head: `${exact(scale.least)} to ${exact(scale.most)}`,
    class: 'chart',
    cell: (group) => <BoxPlot summary={summaryOf(group)} scale={scale} />,
  };
  const choices = groupings.map(
    (keys) =>
      [
        keys,
        keys
          .split(',')
          .map((key) => KEY_NAMES[key])
          .join(', '),
      ] as const,
  );
  return (
    <>
      <div class="section-head">
        <h2>Summaries</h2>
        <Choice label="Grouped by" choices={choices} value={grouping} onChange={(keys) => (chosen.value = keys)} />
      </div>
      <Table label="Summaries" rows={groups} columns={[...names, plot, ...Object.entries(FIGURES).map(figure)]} />
      <p class="quiet">
        A box holds the middle half of the runs. Its bar is the median, its dot the mean, and its whiskers reach the
        extremes.
      </p>
      <Table
        label="Percentiles"
        rows={groups}
        columns={[...names, ...PERCENTILES.map((name) => figure([name, name]))]}
      />
    </>
  );
}

function BoxPlot({
  summary: { min, max, mean, percentiles },
  scale,
}: {
  summary: experimentApi.Summary;
  scale: Scale;
}): VNode | null {
  if (!Number.isFinite(min) || !Number.isFinite(max)) return null;
  const { p25, p50, p75 } = percentiles;
  const at = (value: number): string => percent(scale.share(value));
  return (
    <svg
      class="box-plot"
      role="img"
      aria-label={`From ${exact(min)} to ${exact(max)}; quartiles ${[p25, p50, p75].map(exact).join(', ')}`}
    >
      <line x1={at(min)} x2={at(max)} y1="10" y2="10" />
      {[min, max].map((end) => (
        <line x1={at(end)} x2={at(end)} y1="6" y2="14" />
      ))}
      <rect x={at(p25)} width={percent(scale.share(p75) - scale.share(p25))} y="2" height="16" rx="2" />
      <line class="median" x1={at(p50)} x2={at(p50)} y1="2" y2="18" />
      <circle cx={at(mean)} cy="10" r="2.5" />
    </svg>
  );
}
