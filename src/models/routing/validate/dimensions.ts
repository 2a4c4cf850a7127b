import { InternalDimension_eMeasurementUnit as Unit } from '../../../gen/dray/routing/v1/model.js';
import type { CapacityDimension, InternalDimension } from '../../../gen/dray/routing/v1/model.js';
import type { Place } from '../../place.js';
import type { RoutingInput } from '../input.js';
import { UNITS_PER_HOUR, UNITS_PER_KILOMETRE } from '../units.js';
import { checkId } from './references.js';

export function checkDimensions(place: Place, { model, catalogue }: RoutingInput): void {
  if (model.dimensions === undefined) return;
  const { timeConfig: time, distanceConfig: distance, capacityDimensions } = model.dimensions;
  let index = 0;
  const check = (field: string, position: number | undefined, config: InternalDimension | CapacityDimension): Place => {
    const own = place.at(field, position, config.id);
    checkId(own, 'id', catalogue.dimensions, index++);
    own.nonNegative('slackMax', config.slackMax);
    own.nonNegative('tardyMax', config.tardyMax);
    return own;
  };

  if (time) {
    const unit = check('timeConfig', undefined, time).at('measurementUnit');
    if (UNITS_PER_KILOMETRE.has(time.measurementUnit)) {
      unit.error('must be a unit of time: SECONDS, MINUTES, HOURS or DAYS', Unit[time.measurementUnit]);
    }
  }
  if (distance) {
    const unit = check('distanceConfig', undefined, distance).at('measurementUnit');
    if (UNITS_PER_HOUR.has(distance.measurementUnit)) {
      unit.error('must be a unit of distance: KILOMETRES or MILES', Unit[distance.measurementUnit]);
    }
  }
  capacityDimensions.forEach((config, position) => check('capacityDimensions', position, config));
}
