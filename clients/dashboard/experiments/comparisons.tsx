import type { VNode } from 'preact';
import { exact, signed } from '../apps/parts.js';
import { statisticOf, type experimentApi } from '../lab-contract.js';
import { whole } from '../plan/wording.js';
import { Table, type Column } from '../widgets/table.js';
import { Dots } from './dots.js';
import { OPERATOR_SIGNS } from './wording.js';

type Comparison = experimentApi.PairedComparison;

/** Which sign of a difference an operator wishes for. */
const WISHES: Readonly<Record<string, number>> = { lt: -1, le: -1, gt: 1, ge: 1 };

export function ComparisonTable({ comparisons }: { comparisons: readonly Comparison[] }): VNode {
  const side = (head: string, name: 'baseline' | 'candidate'): Column<Comparison> => ({
    head,
    class: 'number',
    cell: ({ [name]: summary, metric }) => exact(summary && statisticOf(summary, metric?.statistic ?? 'mean')),
  });
  const verdict: Column<Comparison>[] = [
    { head: 'Condition', cell: ({ metric }) => conditionOf(metric!) },
    {
      head: 'Verdict',
      cell: ({ passed }) => <strong class={passed ? 'better' : 'worse'}>{passed ? 'Pass' : 'Fail'}</strong>,
    },
  ];
  const hasMetrics = comparisons[0].metric !== undefined;
  const oneSided: Column<Comparison> = {
    head: 'One-sided',
    class: 'number',
    cell: ({ oneSidedPValue }) => oneSidedPValue?.toPrecision(2),
  };
  return (
    <Table
      label="Comparisons"
      rows={comparisons}
      columns={[
        { head: 'Indicator', cell: ({ field }) => field },
        ...(hasMetrics ? verdict : []),
        side('Baseline', 'baseline'),
        side('Candidate', 'candidate'),
        { head: 'Mean difference', class: 'number', cell: ({ difference }) => signed(difference) },
        {
          head: '%',
          class: 'number',
          cell: ({ percentDifference: share }) => signed(share && Number(share.toFixed(2))),
        },
        { head: 'p', class: 'number', cell: ({ pValue }) => pValue?.toPrecision(2) },
        ...(hasMetrics ? [oneSided] : []),
        {
          head: 'Pairs',
          class: 'number',
          cell: ({ pairs: { length }, droppedPairs }) =>
            whole(length) + (droppedPairs ? ` of ${whole(length + droppedPairs)}` : ''),
        },
      ]}
    />
  );
}

export function PairedDifferences({ comparison: { field, metric, pairs } }: { comparison: Comparison }): VNode {
  const wish = WISHES[metric?.params!.operator ?? ''] ?? 0;
  const sorted = pairs
    .map((pair) => ({ ...pair, difference: pair.candidate - pair.baseline }))
    .sort((a, b) => a.difference - b.difference);
  const dots = sorted.map(({ inputId, baseline, candidate, difference }, x) => ({
    x,
    y: difference,
    title: `${inputId}: ${exact(baseline)} to ${exact(candidate)}`,
    class: wish * difference > 0 ? 'better' : wish * difference < 0 ? 'worse' : undefined,
  }));
  return (
    <>
      <h2>Paired differences</h2>
      <p class="quiet">The candidate's {field} less the baseline's, for each input.</p>
      <Dots
        label="Paired differences"
        dots={dots}
        hasStems
        ends={[sorted[0].inputId, sorted.length > 1 ? sorted.at(-1)!.inputId : '']}
      />
    </>
  );
}

function conditionOf({ statistic, params }: experimentApi.Metric): string {
  const { operator, tolerancePercent } = params!;
  return `${statistic} ${OPERATOR_SIGNS[operator]} the baseline's${tolerancePercent ? `, within ${tolerancePercent}%` : ''}`;
}
