import type { ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { CostPoint, PlanView } from '../contract.js';
import { TimeChart } from './time-chart.js';
import { figure, money, searchTime } from './wording.js';

/** The penalties that the plan on show still pays are taken off, or they would flatten the curve. */
export function CostCurve({
  curve,
  plan,
}: {
  curve: ReadonlySignal<readonly CostPoint[]>;
  plan: ReadonlySignal<PlanView>;
}): VNode {
  const [pointedAt, setPointedAt] = useState<number>();
  const { penalties } = plan.value;
  const points = useMemo(
    () =>
      curve.value.flatMap(([seconds, cost]): CostPoint[] => (cost < penalties ? [] : [[seconds, cost - penalties]])),
    [curve.value, penalties],
  );
  const columns = useMemo(() => [0, 1].map((column) => points.map((point) => point[column])), [points]);

  const pointed = points[pointedAt ?? -1] as CostPoint | undefined;
  return (
    <figure class="cost-curve">
      <figcaption>
        <span>Cost over time</span>
        <span class="quiet">{pointed ? `${money(pointed[1])} at ${searchTime(pointed[0])}` : gainOf(points)}</span>
      </figcaption>
      <TimeChart label={`The cost curve ${gainOf(points)}`} columns={columns} onPoint={setPointedAt} />
    </figure>
  );
}

function gainOf(points: readonly CostPoint[]): string {
  const [first, last] = [points[0]?.[1], points.at(-1)?.[1] ?? 0];
  return first > last ? `down ${figure(Math.floor(1000 * (1 - last / first)) / 10 || 100 * (1 - last / first))}%` : '';
}
