import type { Vehicle_Capacity } from '../../../gen/dray/routing/v1/model.js';
import type { Place } from '../../place.js';
import type { Catalogue } from '../catalogue.js';
import { checkReference } from './references.js';

/** Those of a vehicle or of a compartment. */
export function checkCapacities(holder: Place, capacities: readonly Vehicle_Capacity[], catalogue: Catalogue): void {
  const seen = new Set<unknown>();
  capacities.forEach(({ dimensionId, capacity }, index) => {
    const place = holder.at('capacities', index);
    const dimension = checkReference(place.at('dimensionId'), catalogue.dimensions, dimensionId);
    if (dimension && seen.has(dimension)) place.at('dimensionId').error('must not be listed twice', dimensionId);
    seen.add(dimension);
    place.nonNegative('capacity', capacity);
  });
}
