import { layeredTransit } from '../../engine/transit.js';
import {
  MatrixRequest_eDistanceUnit as DistanceUnit,
  MatrixRequest_eDurationUnit as DurationUnit,
  type MatrixRequest,
  type MatrixResponse,
} from '../../gen/dray/matrix/v1/matrix.js';
import { greatCircleMetric, roadDistance, roadTime } from '../../roads/estimate.js';
import type { Cells } from '../../roads/source.js';
import { numberList } from '../../schema/lists.js';
import type { Grid } from './validate.js';

const SECONDS_IN: Readonly<Record<DurationUnit, number>> = {
  [DurationUnit.SECONDS]: 1,
  [DurationUnit.MINUTES]: 60,
  [DurationUnit.HOURS]: 3600,
  [DurationUnit.DAYS]: 86_400,
};
const METRES_IN: Readonly<Record<DistanceUnit, number>> = {
  [DistanceUnit.KILOMETRES]: 1000,
  [DistanceUnit.MILES]: 1609.344,
};

type Legs = Pick<MatrixResponse, 'elements' | 'durations' | 'distances'>;

/** Whatever was not measured is estimated. Also counts the legs that have no road. */
export function reportLegs(
  request: MatrixRequest,
  grid: Grid,
  measured: Cells | undefined,
): { legs: Legs; roadless: number } {
  const { locations, dense } = request;
  const [seconds, metres] = [SECONDS_IN[request.durationUnit], METRES_IN[request.distanceUnit]];
  const globe = greatCircleMetric(locations.map(({ geocode }) => geocode));
  const [time, length] = [roadTime(globe, undefined, 3600 / seconds), roadDistance(globe, undefined, 1000 / metres)];
  const cells = dense ? grid.sources.length * grid.destinations.length : 0;
  const legs: Legs = { elements: [], durations: numberList(cells), distances: numberList(cells) };
  let [cell, roadless] = [0, 0];
  for (const from of grid.sources) {
    for (const to of grid.destinations) {
      const isMeasured = measured !== undefined && from !== to && !Number.isNaN(measured.seconds[cell]);
      const duration = isMeasured ? measured.seconds[cell] / seconds : layeredTransit(time, from, to);
      const distance = isMeasured ? measured.metres[cell] / metres : layeredTransit(length, from, to);
      if (duration === Infinity) roadless++;
      if (dense) {
        legs.durations[cell] = duration;
        legs.distances[cell] = distance;
      } else if (from !== to) {
        legs.elements.push({ fromId: locations[from].id, toId: locations[to].id, distance, duration });
      }
      cell++;
    }
  }
  return { legs, roadless };
}
