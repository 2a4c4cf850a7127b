// The engine minimises one sum. These charges make that the same as ranking by points, then vehicles, then travel.
import { readField } from '../engine/hubs.js';
import type { Field, Labels, Layer, Metric } from '../engine/problem.js';
import { measure } from '../engine/transit.js';

/** The search takes a job for optional unless its penalty dwarfs a leg, as it would not in a model of few points. */
const PENALTY_MARGIN = 1000;

export interface Charges {
  /** More than all the travel of any plan. */
  readonly perVehicle: number;
  /** More than all the vehicles and travel of any plan. */
  readonly perOmission: number;
}

/** They are kept near the least that will do, since the search overlooks savings that are tiny beside the total. */
export function chargesFor(travel: readonly Layer[], sites: number, vehicles: number): Charges {
  const ceiling = 2 * travel.reduce((sum, { metric, scale }) => sum + scale * mostTravel(metric, sites), 0) || 1;
  return { perVehicle: vehicles > 1 ? ceiling : 0, perOmission: PENALTY_MARGIN * (vehicles + 1) * ceiling };
}

/** No plan's legs add up to more than this. It has at most two legs to a site. */
function mostTravel(metric: Metric, sites: number): number {
  switch (metric.kind) {
    case 'planar':
    case 'greatCircle': {
      // A straight leg is no longer than the way round by the first site.
      let sum = 0;
      for (let site = 0; site < sites; site++) sum += 2 * measure(metric, 0, site);
      return sum;
    }
    case 'dense':
    case 'sparse':
      return 2 * sites * largestFinite(metric.values);
    case 'hubs':
      return (
        2 * sites * (furthestHub(metric.paths.outward, metric.field) + furthestHub(metric.paths.inward, metric.field))
      );
  }
}

function largestFinite(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > largest && values[i] < Infinity) largest = values[i];
  return largest;
}

function furthestHub({ weight }: Labels, field: Field): number {
  let furthest = 0;
  for (let i = 0; i < weight.length; i++) furthest = Math.max(furthest, readField(weight[i], field) || 0);
  return furthest;
}
