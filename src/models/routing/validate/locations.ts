import type { Place } from '../../place.js';
import type { Catalogue } from '../catalogue.js';
import type { AttributeChecker } from './attributes.js';
import { checkEach, checkReference } from './references.js';

/** Whether coordinates are needed, and so must make sense, is judged with the transits. */
export function checkLocations(model: Place, catalogue: Catalogue, checker: AttributeChecker): void {
  checkEach(model, 'locations', catalogue.locations, (place, { geocode, point, attributes }) => {
    if (geocode) {
      place.at('geocode').finite('longitude', geocode.longitude);
      place.at('geocode').finite('latitude', geocode.latitude);
    }
    if (point) {
      place.at('point').finite('x', point.x);
      place.at('point').finite('y', point.y);
    }
    attributes.forEach((attribute, index) => {
      const own = place.at('attributes', index);
      const dimension = checker.checkQuantity(own, attribute);
      if (attribute.vehicleId) checkReference(own.at('vehicleId'), catalogue.vehicles, attribute.vehicleId);
      checker.checkWindows(own, 'arrivalWindows', attribute.arrivalWindows, dimension);
      checker.checkWindows(own, 'departureWindows', attribute.departureWindows, dimension);
    });
  });
}
