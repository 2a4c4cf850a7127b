// Hands the values of the columnar form to the stops and vehicles that they belong to.
import { NONE } from '../../../engine/problem.js';
import type { alternatesOfVehicle } from './fields/columns.js';
import { give } from './fields/record.js';
import type { StopDraft } from './fields/stop.js';
import type { Entry, Top } from './fields/top.js';
import type { Found, Reference } from './fields/values.js';
import type { VehicleDraft } from './fields/vehicle.js';
import { readColumn, type Draft, type Roster } from './roster.js';

type Offer = NonNullable<ReturnType<typeof alternatesOfVehicle>>;

export function spreadColumns(
  top: Top,
  stops: readonly Entry<StopDraft>[],
  vehicles: readonly Entry<VehicleDraft>[],
): void {
  const toVehicles = <K extends keyof VehicleDraft>(field: K, values: readonly VehicleDraft[K][]): void =>
    values.forEach((found, at) => give(vehicles[at].draft, field, found));
  toVehicles('start_location', readColumn(top.starts, vehicles, 'vehicle'));
  toVehicles('end_location', readColumn(top.ends, vehicles, 'vehicle'));
  toVehicles('capacity', readColumn(top.capacities, vehicles, 'vehicle'));
  toVehicles('speed', readColumn(top.velocities, vehicles, 'vehicle'));
  toVehicles('activation_penalty', readColumn(top.initialization_costs, vehicles, 'vehicle'));
  toVehicles('max_duration', readColumn(top.duration_limits, vehicles, 'vehicle'));
  toVehicles('max_distance', readColumn(top.distance_limits, vehicles, 'vehicle'));
  readColumn(top.shifts, vehicles, 'vehicle').forEach((shift, at) => {
    give(vehicles[at].draft, 'start_time', shift?.value?.start);
    give(vehicles[at].draft, 'end_time', shift?.value?.end);
  });

  readColumn(top.quantities, stops, 'stop').forEach((found, at) => give(stops[at].draft, 'quantity', found));
  readColumn(top.penalties, stops, 'stop').forEach((found, at) => give(stops[at].draft, 'unplanned_penalty', found));
  readColumn(top.windows, stops, 'stop').forEach((window, at) => {
    give(stops[at].draft, 'start_time_window', window?.value?.time_window);
    give(stops[at].draft, 'max_wait', window?.value?.max_wait);
  });
}

export function spreadLists(
  top: Top,
  offers: readonly Offer[],
  stops: Roster<StopDraft>,
  vehicles: Roster<VehicleDraft>,
): void {
  for (const { id, duration } of top.service_times?.value ?? []) give(draftOf(stops, id), 'duration', duration);
  for (const { id, attributes } of top.stop_attributes?.value ?? []) {
    give(draftOf(stops, id), 'compatibility_attributes', attributes);
  }
  for (const { id, attributes } of top.vehicle_attributes?.value ?? []) {
    give(draftOf(vehicles, id), 'compatibility_attributes', attributes);
  }
  for (const it of top.backlogs?.value ?? []) give(draftOf(vehicles, it.vehicle_id), 'initial_stops', it.stops);
  for (const it of offers) give(draftOf(vehicles, it.vehicle_id), 'alternate_stops', it.stops);
}

/** For an unknown id, one that belongs to nothing. */
function draftOf<D extends Draft>(roster: Roster<D>, id: Found<Reference> | undefined): Partial<D> {
  const position = id?.value ? roster.positionOf(id.value) : NONE;
  return position === NONE ? {} : roster.entries[position].draft;
}
