import { amounts, attributes, defaultsFor, location } from './common.js';
import { record, type Draft, type RecordRules } from './record.js';
import { time } from './times.js';
import { anything, distinct, flag, listOf, mapped, name, nonNegative, positive, reference } from './values.js';
import { references, whole, type Reader, type Reference } from './values.js';

export interface InitialStop extends Reference {
  readonly isFixed: boolean;
}

const initialStop: Reader<InitialStop> = mapped(
  record({ id: name, fixed: flag }, { required: ['id'] }),
  ({ id, fixed }, place) => (id?.value === undefined ? undefined : { id: id.value, place, isFixed: !!fixed?.value }),
);

export const backlog: Reader<InitialStop[]> = mapped(listOf(reference), (stops) =>
  distinct(stops).map((stop) => ({ ...stop, isFixed: true })),
);

export const VEHICLE_FIELDS = {
  id: name,
  start_location: location,
  end_location: location,
  speed: positive,
  capacity: amounts(nonNegative),
  start_level: amounts(nonNegative),
  start_time: time,
  end_time: time,
  max_duration: whole,
  max_distance: whole,
  max_stops: whole,
  max_wait: whole,
  min_stops: whole,
  min_stops_penalty: nonNegative,
  activation_penalty: whole,
  compatibility_attributes: attributes,
  stop_duration_multiplier: nonNegative,
  alternate_stops: references,
  initial_stops: mapped(listOf(initialStop), distinct<InitialStop>),
  custom_data: anything,
};

const RULES: RecordRules<typeof VEHICLE_FIELDS> = {
  required: ['id'],
  older: {
    start: 'start_location',
    end: 'end_location',
    shift_start: 'start_time',
    shift_end: 'end_time',
    initialization_cost: 'activation_penalty',
    backlog: ['initial_stops', backlog],
  },
};
const OWN_FIELDS = ['id', 'stop_duration_multiplier', 'initial_stops', 'backlog', 'custom_data'];

export type VehicleDraft = Draft<typeof VEHICLE_FIELDS>;

export const vehicle = record(VEHICLE_FIELDS, RULES);
export const vehicleDefaults = defaultsFor(VEHICLE_FIELDS, RULES, OWN_FIELDS);
