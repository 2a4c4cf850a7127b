import { isObject } from '../../../../schema/from-json.js';
import { amounts, attributes, defaultsFor, location } from './common.js';
import { record, type Draft, type RecordRules } from './record.js';
import { time, windows } from './times.js';
import { anything, flag, integer, listOf, mapOf, mapped, name, nonNegative, number, reference } from './values.js';
import { refuse, whole, type Reader, type Reference } from './values.js';

export interface Link extends Reference {
  readonly isDirect: boolean;
}

const looseLink = mapped(reference, (stop) => ({ ...stop, isDirect: false }));
const fullLink = mapped(
  record({ id: reference, direct: flag }, { required: ['id'] }),
  ({ id, direct }) => id?.value && { ...id.value, isDirect: direct?.value === true },
);
const link: Reader<Link> = (raw, place) => {
  if (typeof raw === 'string') return looseLink(raw, place);
  return isObject(raw) ? fullLink(raw, place) : refuse(raw, place, "a stop's id, or {id, direct}");
};
const links: Reader<Link[]> = (raw, place) =>
  (Array.isArray(raw) ? listOf(link) : mapped(link, (only) => [only]))(raw, place);

const mixingItem = mapped(record({ name, quantity: integer }, { required: ['name', 'quantity'] }), (item) => {
  const [goods, quantity] = [item.name?.value, item.quantity?.value];
  if (quantity === 0) return item.quantity?.place.error('must not be 0: a positive one loads, a negative unloads');
  return goods === undefined || quantity === undefined ? undefined : { name: goods, quantity };
});

export const STOP_FIELDS = {
  id: name,
  location,
  duration: whole,
  quantity: amounts(number),
  start_time_window: windows,
  max_wait: whole,
  target_arrival_time: time,
  early_arrival_time_penalty: nonNegative,
  late_arrival_time_penalty: nonNegative,
  unplanned_penalty: whole,
  compatibility_attributes: attributes,
  precedes: links,
  succeeds: links,
  mixing_items: mapOf(mixingItem),
  custom_data: anything,
};

const RULES: RecordRules<typeof STOP_FIELDS> = {
  required: ['id', 'location'],
  older: {
    position: 'location',
    stop_duration: 'duration',
    hard_window: 'start_time_window',
    unassigned_penalty: 'unplanned_penalty',
    earliness_penalty: 'early_arrival_time_penalty',
    lateness_penalty: 'late_arrival_time_penalty',
    target_time: 'target_arrival_time',
  },
};
const OWN_FIELDS = ['id', 'location', 'position', 'precedes', 'succeeds', 'mixing_items', 'custom_data'];

export type StopDraft = Draft<typeof STOP_FIELDS>;

export const stop = record(STOP_FIELDS, RULES);
export const stopDefaults = defaultsFor(STOP_FIELDS, RULES, OWN_FIELDS);
