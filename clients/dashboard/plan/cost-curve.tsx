import type { ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import Plot from 'uplot';
import type { CostPoint, PlanView } from '../contract.js';
import { ink, isDark } from '../shell/theme.js';
import { useSize } from '../widgets/size.js';
import { brief, figure, money, searchTime } from './wording.js';

/** In seconds. Ticks that were closer would be worded alike. */
const TIME_STEPS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 21_600, 86_400];

const HEIGHT = 104;
const FONT = '11px system-ui, sans-serif';
/** Early plans may pay huge penalties. Those dearer than this many times the best are off the chart. */
const CEILING = 2;

/** The penalties that the plan on show still pays are taken off, or they would flatten the curve. */
export function CostCurve({
  curve,
  plan,
}: {
  curve: ReadonlySignal<readonly CostPoint[]>;
  plan: ReadonlySignal<PlanView>;
}): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const [plot, setPlot] = useState<Plot>();
  const [pointedAt, setPointedAt] = useState<number>();
  const { width } = useSize(holder);
  const { penalties } = plan.value;
  const points = useMemo(
    () =>
      curve.value.flatMap(([seconds, cost]): CostPoint[] => (cost < penalties ? [] : [[seconds, cost - penalties]])),
    [curve.value, penalties],
  );
  useEffect(() => {
    const made = new Plot(optionsFor(setPointedAt), [[], []], holder.current!);
    setPlot(made);
    return () => made.destroy();
  }, [isDark.value]);
  useEffect(() => plot?.setSize({ width, height: HEIGHT }), [plot, width]);
  useEffect(() => plot?.setData([points.map(([seconds]) => seconds), points.map(([, cost]) => cost)]), [plot, points]);

  const pointed = points[pointedAt ?? -1] as CostPoint | undefined;
  return (
    <figure class="cost-curve">
      <figcaption>
        <span>Cost over time</span>
        <span class="quiet">{pointed ? `${money(pointed[1])} at ${searchTime(pointed[0])}` : gainOf(points)}</span>
      </figcaption>
      <div ref={holder} role="img" aria-label={`The cost curve ${gainOf(points)}`} />
    </figure>
  );
}

function gainOf(points: readonly CostPoint[]): string {
  const [first, last] = [points[0]?.[1], points.at(-1)?.[1] ?? 0];
  return first > last ? `down ${figure(Math.floor(1000 * (1 - last / first)) / 10 || 100 * (1 - last / first))}%` : '';
}

function optionsFor(onPoint: (index: number | undefined) => void): Plot.Options {
  const axis = {
    stroke: ink('quiet'),
    font: FONT,
    grid: { stroke: ink('line'), width: 1 },
    ticks: { show: false },
    gap: 3,
  };
  return {
    width: 0,
    height: HEIGHT,
    padding: [8, 12, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false } },
    hooks: { setCursor: [({ cursor }) => onPoint(cursor.idx ?? undefined)] },
    scales: {
      x: { time: false, range: (plot) => [0, Math.max(0.1, plot.data[0][plot.data[0].length - 1] ?? 0)] },
      y: {
        range: (_, least, most) =>
          least === null ? [0, 1] : Plot.rangeNum(least, Math.min(most, CEILING * least || most), 0.1, true),
      },
    },
    axes: [
      { ...axis, size: 20, space: 48, incrs: TIME_STEPS, values: (_, ticks) => ticks.map(searchTime) },
      { ...axis, size: 48, space: 24, values: (_, ticks) => ticks.map(brief) },
    ],
    series: [
      {},
      {
        stroke: ink('accent'),
        width: 2,
        paths: Plot.paths.stepped!({ align: 1 }),
        points: { show: (plot) => plot.data[0].length < 3 },
      },
    ],
  };
}
