import type { Vehicle_Shift } from '../../../gen/dray/routing/v1/model.js';
import type { Place } from '../../place.js';
import type { Catalogue } from '../catalogue.js';
import type { AttributeChecker } from './attributes.js';
import { checkCapacities } from './capacities.js';
import { checkEquipment } from './classes.js';
import { checkEach, checkReference } from './references.js';

export function checkVehicles(model: Place, catalogue: Catalogue, checker: AttributeChecker): void {
  if (catalogue.vehicles.items.length === 0) model.at('vehicles').error('is empty: at least one vehicle is needed');
  checkEach(model, 'vehicles', catalogue.vehicles, (place, vehicle, position) => {
    checkReference(place.at('classId'), catalogue.classes, vehicle.classId);
    checkReference(place.at('costClassId'), catalogue.costClasses, vehicle.costClassId);
    catalogue
      .shiftsOf(position)
      .forEach((shift, day) => checkShift(place.at('shift', catalogue.roster && day), shift, catalogue, checker));
    checkCapacities(place, vehicle.capacities, catalogue);
    checkEquipment(place, vehicle, catalogue);
    place.nonNegative('maxDuration', vehicle.maxDuration);
    checker.checkNeedsTime(place, 'maxDuration', vehicle.maxDuration);
  });
}

function checkShift(
  place: Place,
  shift: Vehicle_Shift | undefined,
  catalogue: Catalogue,
  checker: AttributeChecker,
): void {
  for (const field of ['shiftStart', 'shiftEnd'] as const) {
    const stop = shift?.[field];
    if (stop === undefined) continue;
    const own = place.at(field);
    checkReference(own.at('locationId'), catalogue.locations, stop.locationId);
    stop.attributes.forEach((attribute, index) => {
      if (field === 'shiftStart') checker.checkShiftStart(own.at('attributes', index), attribute);
      else checker.checkDemand(own.at('attributes', index), attribute);
    });
  }
}
