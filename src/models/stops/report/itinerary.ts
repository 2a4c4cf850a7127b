import type { RouteSchedule } from '../../../engine/plan.js';
import { TIME, type Source } from '../compile/source.js';
import type { Stop } from '../model.js';

/** A vehicle's day in the format's terms, unrounded. Each list but `stops` runs from its start to its end. */
export interface Itinerary {
  readonly vehicle: number;
  readonly stops: readonly Stop[];
  /** In seconds since the vehicle's departure. */
  readonly arrivals: readonly number[];
  readonly starts: readonly number[];
  readonly ends: readonly number[];
  /** Of the leg that leads there. */
  readonly metres: readonly number[];
}

/** By vehicle. */
export function itinerariesOf(source: Source, routes: readonly RouteSchedule[]): Itinerary[] {
  const itineraries = source.idleDrives.map(({ seconds, metres }, vehicle): Itinerary => {
    const times = [0, seconds];
    return { vehicle, stops: [], arrivals: times, starts: times, ends: times, metres: [0, metres] };
  });
  for (const route of routes) itineraries[route.vehicle] = itineraryOf(source, route);
  return itineraries;
}

export function itineraryOf({ model, roster, travel }: Source, route: RouteSchedule): Itinerary {
  const { vehicle, tasks, locations } = route;
  const { legEnd, start, end } = route.dimensions[TIME];
  const sinceDeparture = (time: number): number => time - start[0];
  return {
    vehicle,
    stops: tasks.map((task) => model.stops[roster.stopOf[task]]),
    arrivals: legEnd.map(sinceDeparture),
    starts: start.map(sinceDeparture),
    ends: end.map(sinceDeparture),
    metres: locations.map((to, at) => (at === 0 ? 0 : travel.metres(locations[at - 1], to))),
  };
}

export function drivingOf({ arrivals, ends }: Itinerary): number {
  return arrivals.reduce((sum, arrival, at) => (at === 0 ? 0 : sum + (arrival - ends[at - 1])), 0);
}

export function durationOf({ ends }: Itinerary): number {
  return ends[ends.length - 1];
}

/** Truncates, but keeps a whole number whole where adding and subtracting has left it a hair short. */
export function whole(value: number): number {
  return Math.floor(value + 1e-6);
}
