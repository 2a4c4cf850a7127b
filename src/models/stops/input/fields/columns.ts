// The top-level fields of the older, columnar form.
import { attributes, location } from './common.js';
import { record } from './record.js';
import { STOP_FIELDS } from './stop.js';
import { period, time } from './times.js';
import { anything, columnOf, integer, listOf, mapped, nonNegative, positive, reference } from './values.js';
import { references, whole } from './values.js';
import { backlog, VEHICLE_FIELDS } from './vehicle.js';

const timeWindow = mapped(record({ start: time, end: time }), ({ start, end }, place) => {
  if (!start !== !end) place.at(start ? 'end' : 'start').error('is required: a window has both bounds, or neither');
  const window = period(start?.value, end);
  return window ? [window] : [];
});
const waitingLimit = mapped(integer, (seconds) => (seconds < 0 ? Infinity : seconds));
const attributesOf = record({ id: reference, attributes }, { required: ['id', 'attributes'] });
const BY_VEHICLE = { required: ['vehicle_id', 'stops'], older: { id: 'vehicle_id' } } as const;

export const durationGroup = record({ group: references, duration: whole }, { required: ['group', 'duration'] });
export const alternatesOfVehicle = record({ vehicle_id: reference, stops: references }, BY_VEHICLE);

export const COLUMN_FIELDS = {
  starts: columnOf(location),
  ends: columnOf(location),
  capacities: columnOf(VEHICLE_FIELDS.capacity),
  velocities: columnOf(positive),
  initialization_costs: columnOf(whole),
  shifts: columnOf(record({ start: time, end: time })),
  duration_limits: columnOf(whole),
  distance_limits: columnOf(whole),
  limits: columnOf(record({ measure: anything, value: nonNegative }, { required: ['measure', 'value'] })),
  quantities: columnOf(STOP_FIELDS.quantity),
  penalties: columnOf(whole),
  windows: columnOf(record({ time_window: timeWindow, max_wait: waitingLimit })),
  precedences: listOf(record({ pick_up: reference, drop_off: reference }, { required: ['pick_up', 'drop_off'] })),
  service_times: listOf(record({ id: reference, duration: whole }, { required: ['id', 'duration'] })),
  vehicle_attributes: listOf(attributesOf),
  stop_attributes: listOf(attributesOf),
  backlogs: listOf(record({ vehicle_id: reference, stops: backlog }, BY_VEHICLE)),
};
