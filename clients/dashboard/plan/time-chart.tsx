import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import Plot from 'uplot';
import { ink, isDark } from '../shell/theme.js';
import { useSize } from '../widgets/size.js';
import { brief, searchTime } from './wording.js';

/** In seconds. Ticks that were closer would be worded alike. */
const TIME_STEPS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 21_600, 86_400];

const HEIGHT = 104;
const FONT = '11px system-ui, sans-serif';
/** Early plans may pay huge penalties. Those dearer than this many times the best are off the chart. */
const CEILING = 2;

interface Props {
  readonly label: string;
  /** The seconds, the costs, and perhaps their lower bounds. */
  readonly columns: readonly (readonly (number | null)[])[];
  /** It must stay the same function. */
  readonly onPoint: (index: number | undefined) => void;
}

export function TimeChart({ label, columns, onPoint }: Props): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const [plot, setPlot] = useState<Plot>();
  const { width } = useSize(holder);
  useEffect(() => {
    const made = new Plot(optionsFor(columns.length > 2, onPoint), undefined, holder.current!);
    setPlot(made);
    return () => made.destroy();
  }, [isDark.value]);
  useEffect(() => plot?.setSize({ width, height: HEIGHT }), [plot, width]);
  useEffect(() => plot?.setData(columns as unknown as Plot.AlignedData), [plot, columns]);
  return <div ref={holder} role="img" aria-label={label} />;
}

function windowOf({ data: [, costs] }: Plot, least: number, most: number): [number, number] {
  const best = costs[costs.length - 1] ?? least;
  return [least, Math.min(most, best + (CEILING - 1) * Math.abs(best) || most)];
}

function optionsFor(hasBound: boolean, onPoint: Props['onPoint']): Plot.Options {
  const axis = {
    stroke: ink('quiet'),
    font: FONT,
    grid: { stroke: ink('line'), width: 1 },
    ticks: { show: false },
    gap: 3,
  };
  const line: Plot.Series = {
    width: 2,
    paths: Plot.paths.stepped!({ align: 1 }),
    points: { show: (plot) => plot.data[0].length < 3 },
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
        range: (plot, least, most) =>
          least === null ? [0, 1] : Plot.rangeNum(...windowOf(plot, least, most), 0.1, true),
      },
    },
    axes: [
      { ...axis, size: 20, space: 48, incrs: TIME_STEPS, values: (_, ticks) => ticks.map(searchTime) },
      { ...axis, size: 48, space: 24, values: (_, ticks) => ticks.map(brief) },
    ],
    series: [
      {},
      { ...line, stroke: ink('accent') },
      ...(hasBound ? [{ ...line, stroke: ink('text'), width: 1.5, dash: [4, 3] }] : []),
    ],
  };
}
