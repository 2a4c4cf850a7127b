import type { Place } from '../../place.js';
import { listed, quote } from '../../wording.js';
import { parseCapacityTerms } from '../capacity-terms.js';
import type { StopsOptions } from '../options.js';
import type { Resources } from './resources.js';

const MOST_NAMED = 10;

/** Checks the options that name resources. */
export function checkResourceOptions(root: Place, { model }: StopsOptions, resources: Resources): void {
  const { disable } = model.constraints;
  const known = listed(resources.names.slice(0, MOST_NAMED).map(quote), resources.names.length) || 'there are none';
  const unknown = `must name only resources that a vehicle has a capacity for (${known})`;
  for (const name of disable.capacities) {
    if (resources.isUnknown(name)) root.at('model.constraints.disable.capacities').error(unknown, name);
  }

  const place = root.at('model.objectives.capacities');
  const terms = parseCapacityTerms(model.objectives.capacities);
  if (!terms) {
    const form = 'name=kg;factor=2;offset=50, with no negative figure, or several of those joined by ";"';
    place.error(`must be like ${form}`, model.objectives.capacities);
  }
  const priced = new Set<string>();
  for (const { name } of terms ?? []) {
    if (resources.isUnknown(name)) place.error(unknown, name);
    else if (priced.has(name)) place.error('must not name a resource twice', name);
    else if (!disable.capacity && !disable.capacities.includes(name)) {
      place.warn('has no effect on a resource unless model.constraints.disable.capacities names it too', name);
    }
    priced.add(name);
  }
}
