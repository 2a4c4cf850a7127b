import type { VNode } from 'preact';
import { exact, Facts, signed } from '../apps/parts.js';
import type { experimentApi } from '../lab-contract.js';
import { counted, when, whole } from '../plan/wording.js';
import { Table } from '../widgets/table.js';
import { Dots } from './dots.js';

const MINUTE_MS = 60_000;

interface Props {
  readonly test: experimentApi.SwitchbackTest;
  readonly results: experimentApi.Results;
  readonly indicator: string;
}

/** A switchback's plan over time, with each unit's mean. A draft may have no times yet. */
export function Units({ test: { plan, comparison }, results: { units, unitDifferences }, indicator }: Props): VNode {
  const { start, unitDurationMinutes: minutes, instanceIds } = plan!;
  const { baselineInstanceId: baseline, candidateInstanceId: candidate } = comparison!;
  const sideOf = (id: string): string => (id === baseline ? 'baseline' : 'candidate');
  const timeOf = (unit: number): string =>
    start ? when(start.getTime() + unit * minutes * MINUTE_MS) : `${exact(unit * minutes)} min`;
  const bands = instanceIds.map((id, at) => ({
    from: at,
    to: at + 1,
    class: sideOf(id),
    title: `${timeOf(at)}: ${id}`,
  }));
  const dots = units
    .filter(({ means }) => Number.isFinite(means[indicator]))
    .map(({ index, instanceId, means, runs }) => ({
      x: index + 0.5,
      y: means[indicator],
      class: sideOf(instanceId),
      title: `${instanceId}: ${exact(means[indicator])} over ${counted(runs, 'run')}`,
    }));
  const difference = unitDifferences.find(({ field }) => field === indicator);
  const meanOf = (summary?: experimentApi.Summary): string =>
    summary ? `${exact(summary.mean)} over ${counted(summary.count, 'unit')}` : '';
  return (
    <>
      <div class="section-head">
        <h2>The plan over time</h2>
        <p class="actions">
          <span class="swatch baseline" /> {baseline} <span class="swatch candidate" /> {candidate}
        </p>
      </div>
      <Dots label="The plan over time" dots={dots} bands={bands} ends={[timeOf(0), timeOf(instanceIds.length)]} />
      <Facts
        of={{
          "Baseline's mean of units": meanOf(difference?.baseline),
          "Candidate's mean of units": meanOf(difference?.candidate),
          Difference: signed(difference?.difference),
        }}
      />
      {units.length > 0 && (
        <Table
          label="Units"
          rows={units}
          columns={[
            { head: 'Unit', cell: ({ index }) => index },
            { head: 'Begins', cell: ({ startTime }) => when(startTime) },
            { head: 'Instance', cell: ({ instanceId }) => instanceId },
            { head: 'Runs', class: 'number', cell: ({ runs }) => whole(runs) },
            { head: `Mean ${indicator}`, class: 'number', cell: ({ means }) => exact(means[indicator]) },
          ]}
        />
      )}
    </>
  );
}
