import type { Stop, Vehicle } from '../model.js';
import { drivingOf, durationOf, whole, type Itinerary } from './itinerary.js';
import type { MixItem, RouteEntry, StopReference, VehicleOutput } from './output.js';
import { sum } from './terms.js';
import { timestamps } from './timestamp.js';

const NOTHING: MixItem = { name: '', quantity: 0 };

export function referenceTo({ id, location: { lon, lat }, customData }: Stop): StopReference {
  return { id, location: { lon, lat }, custom_data: customData };
}

/** `kinds` are those of all the input's mixing items. */
export function reportVehicle(vehicle: Vehicle, itinerary: Itinerary, kinds: readonly string[]): VehicleOutput {
  const route = entriesOf(vehicle, itinerary, kinds);
  const [duration, driving] = [whole(durationOf(itinerary)), whole(drivingOf(itinerary))];
  const service = sum(route.map((entry) => entry.duration ?? 0));
  const alternates = itinerary.stops.filter(({ isAlternate }) => isAlternate).map(({ id }) => id);
  return {
    id: vehicle.id,
    route,
    route_travel_duration: driving,
    route_travel_distance: route.at(-1)?.cumulative_travel_distance,
    route_stops_duration: positive(service),
    route_waiting_duration: positive(duration - driving - service),
    route_duration: duration,
    custom_data: vehicle.customData,
    alternate_stops: vehicle.alternates.length > 0 ? alternates : undefined,
  };
}

/** Waits and misses are the differences between the whole seconds that are shown, so that the figures add up. */
function entriesOf(vehicle: Vehicle, itinerary: Itinerary, kinds: readonly string[]): RouteEntry[] {
  const { stops, arrivals, starts, ends, metres } = itinerary;
  const { startTime: departure = 0 } = vehicle;
  const timestamp = timestamps(vehicle.utcOffsetSeconds);
  const timeOf = (elapsed: number): string | undefined =>
    vehicle.startTime === undefined ? undefined : timestamp(departure + elapsed);
  const mixAfter = mixer(kinds);

  const entries: RouteEntry[] = [];
  let [driving, distance] = [0, 0];
  for (let at = 0; at < arrivals.length; at++) {
    const stop: Stop | undefined = at === 0 ? undefined : stops[at - 1];
    const reference = stop ? referenceTo(stop) : terminus(vehicle, at === 0 ? 'start' : 'end');
    if (reference === undefined) continue;
    const leg = at === 0 ? 0 : arrivals[at] - ends[at - 1];
    driving += leg;
    distance += whole(metres[at]);
    const arrival = whole(departure + arrivals[at]);
    const lateness = stop?.target === undefined ? 0 : arrival - whole(stop.target);
    entries.push({
      stop: reference,
      travel_duration: whole(leg),
      cumulative_travel_duration: whole(driving),
      travel_distance: positive(whole(metres[at])),
      cumulative_travel_distance: positive(distance),
      target_arrival_time: stop?.target === undefined ? undefined : timestamp(stop.target),
      arrival_time: timeOf(arrivals[at]),
      waiting_duration: positive(whole(departure + starts[at]) - arrival),
      start_time: timeOf(starts[at]),
      duration: positive(Math.round(ends[at] - starts[at])),
      end_time: timeOf(ends[at]),
      early_arrival_duration: stop?.earlyPenalty === undefined ? undefined : positive(-lateness),
      late_arrival_duration: stop?.latePenalty === undefined ? undefined : positive(lateness),
      mix_items: stop && kinds.length > 0 ? mixAfter(stop) : undefined,
    });
  }
  return entries;
}

function terminus(vehicle: Vehicle, end: 'start' | 'end'): StopReference | undefined {
  const point = vehicle[end];
  return point && { id: `${vehicle.id}-${end}`, location: { lon: point.lon, lat: point.lat } };
}

/** Follows what is on board from stop to stop. A name is shown up to the stop that unloads the last of it. */
function mixer(kinds: readonly string[]): (stop: Stop) => Record<string, MixItem> {
  const aboard = new Map(kinds.map((kind) => [kind, NOTHING]));
  return ({ mixingItems }) => {
    for (const [kind, { quantity }] of aboard) if (quantity === 0) aboard.set(kind, NOTHING);
    for (const { kind, name, quantity } of mixingItems) {
      if (quantity !== 0) aboard.set(kind, { name, quantity: quantity + (aboard.get(kind)?.quantity ?? 0) });
    }
    return Object.fromEntries(aboard);
  };
}

function positive(value: number): number | undefined {
  return value > 0 ? value : undefined;
}
