import { parseCapacityTerms, type CapacityTerm } from '../capacity-terms.js';
import type { StopsModel } from '../model.js';
import type { StopsOptions } from '../options.js';
import { isLimited } from './switches.js';

/** A resource that may be overloaded, at a price. */
export interface SoftLoad extends CapacityTerm {
  readonly resource: number;
  /** Some stop unloads it, so its overload counts at every stop rather than only at the end. */
  readonly isSummed: boolean;
}

export function softLoadsOf({ stops, resources }: StopsModel, options: StopsOptions): SoftLoad[] {
  return (parseCapacityTerms(options.model.objectives.capacities) ?? [])
    .filter(({ name, factor }) => factor > 0 && !isLimited(name, options))
    .map((term) => {
      const resource = resources.indexOf(term.name);
      return { ...term, resource, isSummed: stops.some(({ quantities }) => quantities[resource] > 0) };
    });
}
