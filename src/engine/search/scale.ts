import type { Solution } from '../solution/solution.js';

/** A leg counts for no more than this many typical ones, so that a stand-in for "no road" cannot set the scale. */
const OUTLIER = 50;

/** The size of a typical change in cost: what a leg costs on average. Penalties and fixed costs play no part. */
export function costScale({ fleet, chains, layout }: Solution): number {
  const legs: number[] = [];
  let runningCost = 0;
  for (const tour of fleet.used) {
    runningCost += tour.runningCost;
    for (let node = tour.start; node !== tour.end; node = chains.next[node])
      legs.push(chains.legCost[node] * tour.rate);
  }
  if (legs.length === 0) {
    const { costs, rate, start } = layout.profiles[0];
    for (const node of layout.visits) legs.push(costs.between(start.place, layout.placeOf[node]) * rate);
  }
  const driven = Float64Array.from(legs.filter((cost) => cost > 0 && cost < Infinity)).sort();
  // Where legs are free, waiting and lateness are all that there is to trade.
  if (driven.length === 0) return Math.max(1e-9, runningCost / Math.max(1, legs.length));
  const ceiling = OUTLIER * driven[driven.length >> 1];
  return driven.reduce((sum, cost) => sum + Math.min(cost, ceiling), 0) / driven.length;
}
