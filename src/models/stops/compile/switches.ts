import type { Stop, StopsModel, Vehicle } from '../model.js';
import type { StopsOptions } from '../options.js';

/** The model without all that the options switch off. Loads stay, since an overload may still have a price. */
export function applySwitches(model: StopsModel, options: StopsOptions): StopsModel {
  const off = { ...options.model.constraints.disable, ...options.model.properties.disable };
  const stopFields: Partial<Stop> = {
    ...(off.attributes && { attributes: [] }),
    ...(off.durations && { duration: 0 }),
    ...(off.maximum_wait_stop && { maxWait: Infinity }),
    ...(off.mixing_items && { mixingItems: [] }),
    ...(off.start_time_windows && { windows: [] }),
  };
  const vehicleFields: Partial<Vehicle> = {
    ...(off.distance_limit && { maxDistance: Infinity }),
    ...(off.initial_solution && { initialStops: [] }),
    ...(off.maximum_duration && { maxDuration: Infinity }),
    ...(off.maximum_stops && { maxStops: Infinity }),
    ...(off.maximum_wait_vehicle && { maxWait: Infinity }),
    ...(off.stop_duration_multipliers && { durationMultiplier: 1 }),
    ...(off.vehicle_end_time && { endTime: Infinity }),
    ...(off.vehicle_start_time && { startTime: undefined, utcOffsetSeconds: 0 }),
  };
  return {
    ...model,
    stops: model.stops.map((stop) => ({ ...stop, ...stopFields })),
    vehicles: model.vehicles.map((vehicle) => ({ ...vehicle, ...vehicleFields })),
    ...(off.duration_groups && { durationGroups: [] }),
    ...(off.groups && { stopGroups: [] }),
    ...(off.precedence && { precedences: [] }),
  };
}

export function isLimited(resource: string, options: StopsOptions): boolean {
  const { capacity, capacities } = options.model.constraints.disable;
  return !capacity && !capacities.includes(resource);
}
