import type { Solution } from '../solution/solution.js';

/** A leg counts for no more than this many typical ones, so that a stand-in for "no road" cannot set the scale. */
const OUTLIER = 50;

/** The size of a typical change in cost: what a leg costs on average. Penalties and fixed costs play no part. */
export function costScale(solution: Solution): number {
  const driven = legCosts(solution);
  if (driven.length === 0) {
    // Where legs are free, waiting and lateness are all that there is to trade.
    const { used } = solution.fleet;
    const legs = used.reduce((sum, { size }) => sum + size + 1, 0);
    return Math.max(1e-9, used.reduce((sum, { runningCost }) => sum + runningCost, 0) / Math.max(1, legs));
  }
  const ceiling = OUTLIER * driven[driven.length >> 1];
  return driven.reduce((sum, cost) => sum + Math.min(cost, ceiling), 0) / driven.length;
}

/** The size of the last changes that matter: between the mean leg and the median, as legs to a far depot swell the mean. */
export function fineScale(solution: Solution, scale: number): number {
  const driven = legCosts(solution);
  return driven.length === 0 ? scale : Math.sqrt(scale * Math.min(scale, driven[driven.length >> 1]));
}

/** Those that cost something, in order. */
function legCosts({ fleet, chains, layout }: Solution): Float64Array {
  const legs: number[] = [];
  for (const tour of fleet.used) {
    for (let node = tour.start; node !== tour.end; node = chains.next[node])
      legs.push(chains.legCost[node] * tour.rate);
  }
  if (legs.length === 0) {
    const { costs, rate, start } = layout.profiles[0];
    for (const node of layout.visits) legs.push(costs.between(start.place, layout.placeOf[node]) * rate);
  }
  return Float64Array.from(legs.filter((cost) => cost > 0 && cost < Infinity)).sort();
}
