import type { CompartmentSet_GroupLimit } from '../../../gen/dray/routing/v1/model.js';
import type { Place } from '../../place.js';
import type { Catalogue } from '../catalogue.js';
import { checkCapacities } from './capacities.js';
import { checkDistinct, checkEach, checkReference } from './references.js';

export function checkCompartments(model: Place, catalogue: Catalogue): void {
  checkEach(model, 'compartments', catalogue.compartments, (place, { capacities }) => {
    checkCapacities(place, capacities, catalogue);
    capacities.forEach(({ dimensionId }, index) => checkIsLoad(place.at('capacities', index), dimensionId, catalogue));
  });
  checkEach(model, 'compartmentSets', catalogue.compartmentSets, (place, { compartmentIds, groupLimits }) => {
    checkDistinct(place, 'compartmentIds', catalogue.compartments, compartmentIds);
    if (compartmentIds.length === 0) {
      place.at('compartmentIds').warn('is empty, so a vehicle with this set can carry no load');
    }
    const members = new Set(compartmentIds);
    groupLimits.forEach((limit, index) => checkGroupLimit(place.at('groupLimits', index), limit, members, catalogue));
  });
}

function checkGroupLimit(
  place: Place,
  { compartmentIds, coefficients, dimensionId, limit }: CompartmentSet_GroupLimit,
  members: ReadonlySet<string>,
  catalogue: Catalogue,
): void {
  checkDistinct(place, 'compartmentIds', catalogue.compartments, compartmentIds);
  compartmentIds.forEach((id, index) => {
    if (members.has(id) || !catalogue.compartments.has(id)) return;
    place.at('compartmentIds', index).error('must name a compartment of this set', id);
  });
  if (coefficients.length !== compartmentIds.length) {
    const message = `must have the same length as compartmentIds, ${compartmentIds.length}`;
    place.at('coefficients').error(message, coefficients.length);
  }
  coefficients.forEach((coefficient, index) => place.finite(`coefficients[${index}]`, coefficient));
  checkReference(place.at('dimensionId'), catalogue.dimensions, dimensionId);
  checkIsLoad(place, dimensionId, catalogue);
  place.finite('limit', limit);
}

function checkIsLoad(holder: Place, dimensionId: string, { dimensions }: Catalogue): void {
  const kind = dimensions.find(dimensionId)?.kind ?? 'capacity';
  if (kind !== 'capacity') holder.at('dimensionId').error(`must name a capacity dimension, not ${kind}`, dimensionId);
}
