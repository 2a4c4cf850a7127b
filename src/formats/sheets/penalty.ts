import { measure } from '../../engine/transit.js';
import { greatCircleMetric } from '../../roads/estimate.js';
import { FOR_EVER } from '../sketch.js';
import type { Day } from './day.js';
import { DAY } from './moments.js';

const LEAST_PENALTY = 1e6;
const SLOWEST_KMH = 10;

/** Every order is to be done if it can be, so leaving one out costs far more than any vehicle would for it alone. */
export function prohibitivePenalty({ orders, fleet, timeline }: Day): number {
  const visits = orders.flatMap(({ pickup, delivery }) => (pickup ? [pickup, delivery] : [delivery]));
  const sites = [...visits.map(({ site }) => site), ...fleet.flatMap(({ start, end }) => [start, end ?? start])];
  const globe = greatCircleMetric(sites);
  // Three legs, each across the whole area and by a road twice as long as the straight line.
  const km = 12 * sites.reduce((most, _, site) => Math.max(most, measure(globe, 0, site)), 0);
  const busy = visits.reduce(
    (most, { service, windows }) => Math.max(most, 2 * service + (windows[0] ? timeline.window(windows[0])[0][0] : 0)),
    DAY,
  );
  const dearest = fleet.reduce((most, { costs, speed = SLOWEST_KMH }) => {
    const minutes = busy + (60 * km) / speed;
    return Math.max(most, costs.fixed + costs.perKm * km + costs.perMinute * minutes);
  }, 0);
  return Math.min(Math.max(LEAST_PENALTY, 10 ** Math.ceil(Math.log10(100 * dearest))), FOR_EVER);
}
