import type { VehicleClass, VehicleClass_Attribute } from '../../../gen/dray/routing/v1/model.js';
import type { Place } from '../../place.js';
import { NO_MAP } from '../../road-findings.js';
import { quote } from '../../wording.js';
import type { Catalogue } from '../catalogue.js';
import { BUILT_IN_GENERATORS, isRoadNetwork, type BuiltIn } from '../compile/layers.js';
import type { RoutingInput } from '../input.js';
import { checkDistinct, checkEach, checkReference } from './references.js';

const PRICES = ['transitCostCoef', 'taskCostCoef', 'locationCostCoef', 'slackCostCoef', 'tardyCostCoef'] as const;

export function checkClasses(model: Place, input: RoutingInput): void {
  const { catalogue } = input;
  const used = new Set(catalogue.vehicles.items.map(({ classId }) => classId));
  let estimated = false;
  checkEach(model, 'vehicleClasses', catalogue.classes, (place, vehicleClass) => {
    vehicleClass.attributes.forEach((attribute, index) => {
      const own = place.at('attributes', index);
      const builtIn = checkLayer(own, attribute, input);
      if (estimated || input.roads || !used.has(vehicleClass.id) || !isRoadNetwork(builtIn)) return;
      own.at('transitGeneratorId').warn(`asks for the road network, but ${NO_MAP}`, attribute.transitGeneratorId);
      estimated = true;
    });
    checkEquipment(place, vehicleClass, catalogue);
    if (used.has(vehicleClass.id)) warnOfFreeTravel(place, vehicleClass, catalogue);
  });
}

/** The fields that a vehicle takes from its class unless it has its own. */
export function checkEquipment(
  place: Place,
  { transitRuleIds, compartmentSetId }: Pick<VehicleClass, 'transitRuleIds' | 'compartmentSetId'>,
  { rules, compartmentSets }: Catalogue,
): void {
  checkDistinct(place, 'transitRuleIds', rules, transitRuleIds);
  if (compartmentSetId) checkReference(place.at('compartmentSetId'), compartmentSets, compartmentSetId);
}

export function checkCostClasses(model: Place, { costClasses, dimensions }: Catalogue): void {
  checkEach(model, 'vehicleCostClasses', costClasses, (place, { fixedCost, attributes }) => {
    place.nonNegative('fixedCost', fixedCost);
    attributes.forEach((attribute, index) => {
      const own = place.at('attributes', index);
      checkReference(own.at('dimensionId'), dimensions, attribute.dimensionId);
      for (const price of PRICES) own.nonNegative(price, attribute[price]);
    });
  });
}

/** Returns the built-in generator that the attribute uses, if any. */
function checkLayer(place: Place, attribute: VehicleClass_Attribute, input: RoutingInput): BuiltIn | undefined {
  const { dimensionId, transitGeneratorId: id, transitCoef } = attribute;
  const dimension = checkReference(place.at('dimensionId'), input.catalogue.dimensions, dimensionId);
  for (const field of ['transitCoef', 'taskCoef', 'locationCoef'] as const) place.nonNegative(field, attribute[field]);
  if (!id) {
    if ((transitCoef ?? 1) !== 1) {
      place.at('transitCoef').warn('has no effect, because its attribute names no generator', transitCoef);
    }
    return undefined;
  }

  const generator = place.at('transitGeneratorId');
  const builtIn = input.layers.builtIn(id, dimension?.kind ?? 'capacity');
  if (builtIn === undefined && !input.catalogue.generators.has(id)) {
    const names = BUILT_IN_GENERATORS.join(', ');
    generator.error(`must name a transit generator of the model or a built-in (${names}), but this id is unknown`, id);
  }
  const yields = builtIn === 'roadnetwork_time' ? 'time' : 'distance';
  if (builtIn && dimension && dimension.kind !== yields && transitCoef === undefined) {
    generator.warn(`yields ${yields} on a ${dimension.kind} dimension, and no transitCoef converts it`, id);
  }
  return builtIn;
}

function warnOfFreeTravel(place: Place, { attributes }: VehicleClass, { dimensions }: Catalogue): void {
  for (const { id, kind } of dimensions.items) {
    if (kind === 'capacity' || id === undefined) continue;
    if (attributes.some((attribute) => attribute.dimensionId === id && attribute.transitGeneratorId)) continue;
    place.at('attributes').warn(`has no transit generator for ${quote(id)}, so travel takes no ${kind}`);
  }
}
