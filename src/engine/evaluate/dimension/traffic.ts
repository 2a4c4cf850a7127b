import type { Layer, Traffic } from '../../problem.js';
import { layeredTransit } from '../../transit.js';

/** How long a leg takes when it is begun at a given time. */
export function transitInTraffic({ usual, periods }: Traffic, from: number, to: number, departure: number): number {
  const whole = (layers: readonly Layer[]): number => layeredTransit(layers, from, to) || 0;
  let time = departure;
  let share = 1;
  for (let i = firstOpenPeriod(periods, time); ;) {
    const isInside = i < periods.length && time >= periods[i].start;
    const until = isInside ? periods[i].end : (periods[i]?.start ?? Infinity);
    const transit = whole(isInside ? periods[i++].layers : usual);
    if (time + share * transit <= until) return time - departure + share * transit;
    share -= (until - time) / transit;
    time = until;
  }
}

function firstOpenPeriod(periods: Traffic['periods'], time: number): number {
  let [low, high] = [0, periods.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (periods[middle].end <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
