import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Route } from '../contract.js';
import type { Board } from './board.js';
import type { Call } from './routes.js';
import { figure, withUnit } from './wording.js';

interface Props {
  readonly board: Board;
  readonly route: Route;
  readonly calls: readonly Call[];
  readonly selected: number;
  readonly onSelect: (call: Call) => void;
}

/** What is on board on leaving each call, against the vehicle's capacity. It opens at the fullest measure. */
export function LoadChart({ board, route, calls, selected, onSelect }: Props): VNode | null {
  const chosen = useSignal<number>();
  const { measures, vehicles } = board.scene;
  if (measures.length === 0) return null;
  const { capacities } = vehicles[route.vehicle];
  const peaks = measures.map((_, at) => calls.reduce((most, { visit }) => Math.max(most, visit.loads[at]), 0));
  const fullness = peaks.map((peak, at) => peak / (capacities[at] ?? Infinity) || 0);
  const measure = chosen.value ?? fullness.indexOf(Math.max(...fullness));
  const [{ name, unit }, capacity, peak] = [measures[measure], capacities[measure], peaks[measure]];

  const top = 1.08 * Math.max(peak, capacity ?? 0) || 1;
  const heightOf = (load: number): number => 1 - Math.max(0, load) / top;
  const steps = calls.map(({ visit }, at) => `V${heightOf(visit.loads[measure])}H${at + 1}`).join('');
  const onClick = ({ clientX, currentTarget }: MouseEvent): void => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    onSelect(calls[Math.min(calls.length - 1, Math.floor((calls.length * (clientX - left)) / width))]);
  };
  const summary =
    capacity === null ? `peak ${withUnit(peak, unit)}` : `peak ${figure(peak)} of ${withUnit(capacity, unit)}`;
  return (
    <figure class="load-chart">
      <figcaption>
        {measures.length === 1 ? (
          <span>{name}</span>
        ) : (
          <select
            aria-label="Measure of load"
            value={measure}
            onChange={({ currentTarget }) => (chosen.value = Number(currentTarget.value))}
          >
            {measures.map((it, at) => (
              <option value={at}>{it.name}</option>
            ))}
          </select>
        )}
        <span class={fullness[measure] > 1.0001 ? 'worse' : 'quiet'}>{summary}</span>
      </figcaption>
      <svg
        viewBox={`0 0 ${calls.length} 1`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`Load along the route: ${summary}`}
        onClick={onClick}
      >
        {selected !== -1 && <rect class="chosen" x={selected} width={1} height={1} />}
        <path class="load" d={`M0 1${steps}V1`} style={{ color: board.colourOf(route) }} />
        {capacity !== null && <path class="capacity" d={`M0 ${heightOf(capacity)}H${calls.length}`} />}
      </svg>
    </figure>
  );
}
