import type { Location } from '../../../gen/dray/routing/v1/model.js';
import type { Place } from '../../place.js';
import { checkRange } from '../../road-findings.js';
import type { IdTable } from '../catalogue.js';

/** A coordinate that is absent or out of range is an error only where a leg depends on it. */
export function checkCoordinates(
  model: Place,
  locations: IdTable<Location>,
  lacking: Record<'geocode' | 'point', ReadonlySet<number>>,
): void {
  locations.items.forEach(({ id, geocode, point }, index) => {
    const place = model.at('locations', index, id);
    const isNeeded = lacking.geocode.has(index);
    if (!point && lacking.point.has(index)) place.at('point').error('is missing, and a planar generator needs it');
    if (!geocode && isNeeded) place.at('geocode').error('is missing, and a road or haversine generator needs it');
    if (geocode) checkRange(place.at('geocode'), geocode, isNeeded);
  });
}
