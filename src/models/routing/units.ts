import { InternalDimension_eMeasurementUnit as Unit } from '../../gen/dray/routing/v1/model.js';

export const UNITS_PER_HOUR: ReadonlyMap<Unit | undefined, number> = new Map([
  [Unit.SECONDS, 3600],
  [Unit.MINUTES, 60],
  [Unit.HOURS, 1],
  [Unit.DAYS, 1 / 24],
]);

export const UNITS_PER_KILOMETRE: ReadonlyMap<Unit | undefined, number> = new Map([
  [Unit.KILOMETRES, 1],
  [Unit.MILES, 1 / 1.609344],
]);
