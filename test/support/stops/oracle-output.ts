// The vehicles of the output, as the oracle would write them.

import { secondsOf, sum, type Day, type Settings } from './oracle-route.js';

const cut = (value: number) => Math.floor(value + 1e-6);
const unlessZero = (value: number) => (value > 0 ? value : undefined);

export function referenceOf({ id, location, custom_data }: any) {
  return { id, location, custom_data };
}

export function expectedVehicle(input: any, settings: Settings, day: Day) {
  const { vehicle, stops, visits, hasClock, departure } = day;
  const zone = hasClock ? vehicle.start_time.match(/Z|[+-]\d\d:\d\d$/)[0] : 'Z';
  const offset = secondsOf('2000-01-01T00:00:00Z') - secondsOf(`2000-01-01T00:00:00${zone}`);
  const stamp = (seconds: number) => new Date(1000 * (cut(seconds) + offset)).toISOString().slice(0, 19) + zone;
  const timeOf = (elapsed: number) => (hasClock ? stamp(departure + elapsed) : undefined);
  const mixed = settings['model.constraints.disable.mixing_items'] ? [] : input.stops;
  const kinds: string[] = mixed.flatMap((stop: any) => Object.keys(stop.mixing_items ?? {}));
  const aboard = (kind: string, count: number) => {
    const items = stops.slice(0, count).map((stop) => stop.mixing_items?.[kind]);
    const quantity = sum(items.map((item) => item?.quantity ?? 0));
    return { name: quantity !== 0 || items.at(-1) ? items.findLast(Boolean).name : '', quantity };
  };

  const route = visits.map(({ stop, location, travel, metres, arrival, start, end }, at) => {
    const soFar = visits.slice(0, at + 1);
    const target = stop?.target_arrival_time && secondsOf(stop.target_arrival_time);
    const miss = (field: string, sign: number) =>
      target && stop[field] !== undefined ? unlessZero(sign * (cut(departure + arrival) - target)) : undefined;
    return {
      stop: stop ? referenceOf(stop) : { id: `${vehicle.id}-${at === 0 ? 'start' : 'end'}`, location },
      travel_duration: cut(travel),
      cumulative_travel_duration: cut(sum(soFar.map((visit) => visit.travel))),
      travel_distance: unlessZero(cut(metres)),
      cumulative_travel_distance: unlessZero(sum(soFar.map((visit) => cut(visit.metres)))),
      target_arrival_time: target && stamp(target),
      arrival_time: timeOf(arrival),
      waiting_duration: unlessZero(cut(start) - cut(arrival)),
      start_time: timeOf(start),
      duration: unlessZero(Math.round(end - start)),
      end_time: timeOf(end),
      early_arrival_duration: miss('early_arrival_time_penalty', -1),
      late_arrival_duration: miss('late_arrival_time_penalty', 1),
      mix_items: stop && kinds.length > 0 ? Object.fromEntries(kinds.map((it) => [it, aboard(it, at)])) : undefined,
    };
  });
  const { cumulative_travel_duration: travel, cumulative_travel_distance: distance } = route.at(-1)!;
  const service = sum(route.map(({ duration = 0 }) => duration));
  const alternates: string[] = vehicle.alternate_stops ?? [];
  return {
    id: vehicle.id,
    route: route.filter(({ stop }) => stop.location),
    route_duration: cut(day.duration),
    route_travel_duration: travel,
    route_travel_distance: distance,
    route_stops_duration: unlessZero(service),
    route_waiting_duration: unlessZero(cut(day.duration) - travel - service),
    custom_data: vehicle.custom_data,
    alternate_stops:
      alternates.length > 0 ? stops.map(({ id }) => id).filter((id) => alternates.includes(id)) : undefined,
  };
}
