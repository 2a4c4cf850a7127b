import type { Place } from '../../place.js';
import type { Catalogue } from '../catalogue.js';
import type { AttributeChecker } from './attributes.js';
import { checkCapacities } from './capacities.js';
import { checkEquipment } from './classes.js';
import { checkEach, checkReference } from './references.js';

export function checkVehicles(model: Place, catalogue: Catalogue, checker: AttributeChecker): void {
  if (catalogue.vehicles.items.length === 0) model.at('vehicles').error('is empty: at least one vehicle is needed');
  checkEach(model, 'vehicles', catalogue.vehicles, (place, vehicle) => {
    checkReference(place.at('classId'), catalogue.classes, vehicle.classId);
    checkReference(place.at('costClassId'), catalogue.costClasses, vehicle.costClassId);
    for (const field of ['shiftStart', 'shiftEnd'] as const) {
      const stop = vehicle.shift?.[field];
      if (stop === undefined) continue;
      const own = place.at('shift').at(field);
      checkReference(own.at('locationId'), catalogue.locations, stop.locationId);
      stop.attributes.forEach((attribute, index) => {
        if (field === 'shiftStart') checker.checkShiftStart(own.at('attributes', index), attribute);
        else checker.checkDemand(own.at('attributes', index), attribute);
      });
    }
    checkCapacities(place, vehicle.capacities, catalogue);
    checkEquipment(place, vehicle, catalogue);
    place.nonNegative('maxDuration', vehicle.maxDuration);
    checker.checkNeedsTime(place, 'maxDuration', vehicle.maxDuration);
  });
}
