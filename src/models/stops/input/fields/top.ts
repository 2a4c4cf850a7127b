import { isObject } from '../../../../schema/from-json.js';
import type { Place } from '../../../place.js';
import { COLUMN_FIELDS, durationGroup } from './columns.js';
import { record, type Draft } from './record.js';
import { stop, stopDefaults } from './stop.js';
import { anything, columnOf, find, listOf, listOfAll, name, references, whole, type Reader } from './values.js';
import { vehicle, vehicleDefaults, type VehicleDraft } from './vehicle.js';

/** A stop or a vehicle. A faulty one keeps its position. */
export interface Entry<D> {
  readonly id: string | undefined;
  readonly place: Place;
  readonly draft: D;
}

function entriesOf<D extends object>(read: Reader<D>): Reader<Entry<Partial<D>>[]> {
  return listOfAll((raw, position) => {
    const given = isObject(raw) ? raw.id : raw;
    const id = typeof given === 'string' && given !== '' ? given : undefined;
    const place = position.about(id);
    return { id, place, draft: read(raw, place) ?? {} };
  });
}

const vehicleOrId: Reader<VehicleDraft> = (raw, place) =>
  typeof raw === 'string' ? { id: find(name, raw, place) } : vehicle(raw, place);

export const stopEntries = entriesOf(stop);

/** Those read as `anything` depend on others, and have their turn later. */
const TOP_FIELDS = {
  stops: stopEntries,
  vehicles: entriesOf(vehicleOrId),
  defaults: record({ vehicles: vehicleDefaults, stops: stopDefaults }),
  alternate_stops: anything,
  stop_groups: listOf(references),
  duration_groups: listOf(durationGroup),
  distance_matrix: anything,
  duration_matrix: anything,
  stop_weight: columnOf(whole),
  cluster_capacities: columnOf(whole),
  custom_data: anything,
  options: anything,
  ...COLUMN_FIELDS,
};

export type Top = Draft<typeof TOP_FIELDS>;

export const top = record(TOP_FIELDS, {
  required: ['stops', 'vehicles'],
  older: { groups: 'stop_groups', service_groups: 'duration_groups' },
});
