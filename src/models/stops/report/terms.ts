import { exceeds, laxityOf } from '../../../engine/evaluate/tolerance.js';
import { kilometresTo } from '../../../engine/transit.js';
import { greatCircleMetric } from '../../../roads/estimate.js';
import type { SoftLoad } from '../compile/soft-loads.js';
import type { Source } from '../compile/source.js';
import type { Point, Stop } from '../model.js';
import { drivingOf, durationOf, type Itinerary } from './itinerary.js';

/** One part of the objective. */
export interface Term {
  readonly name: string;
  readonly factor: number;
  /** One vehicle's share. */
  shareOf(itinerary: Itinerary): number;
  /** From all vehicles' shares, and the penalties of the stops that are left out. Absent, it is the shares' sum. */
  total?(shares: readonly number[], penalties: number): number;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The terms that have a weight, and a price in the input if they need one, in the order of the output. */
export function termsOf(source: Source): Term[] {
  const { weights, softLoads } = source;
  const { stops, vehicles } = source.model;
  const term = (
    name: Exclude<keyof typeof weights, 'capacities'>,
    isSet: boolean,
    shareOf: Term['shareOf'],
    total?: Term['total'],
  ): Term => ({ name, factor: isSet ? weights[name] : 0, shareOf, total });
  const arrivalTerm = (
    name: `${'early' | 'late'}_arrival_penalty`,
    field: `${'early' | 'late'}Penalty`,
    sign: number,
  ): Term =>
    term(
      name,
      stops.some((stop) => stop.target !== undefined && stop[field]),
      ({ vehicle, stops, arrivals }) => {
        const { startTime = 0 } = vehicles[vehicle];
        const miss = ({ target }: Stop, at: number): number =>
          target === undefined ? 0 : Math.max(0, sign * (arrivals[at + 1] - (target - startTime)));
        return sum(stops.map((stop, at) => (stop[field] ?? 0) * miss(stop, at)));
      },
    );

  return [
    term(
      'vehicle_activation_penalty',
      vehicles.some(({ activationPenalty }) => activationPenalty),
      ({ vehicle, stops }) => (stops.length > 0 ? (vehicles[vehicle].activationPenalty ?? 0) : 0),
    ),
    term('travel_duration', true, drivingOf),
    term('vehicles_duration', true, durationOf),
    term(
      'unplanned_penalty',
      true,
      ({ vehicle, stops }) => (stops.some(({ isAlternate }) => isAlternate) ? 0 : source.alternatesPenalty(vehicle)),
      (shares, penalties) => sum(shares) + penalties,
    ),
    arrivalTerm('early_arrival_penalty', 'earlyPenalty', -1),
    arrivalTerm('late_arrival_penalty', 'latePenalty', 1),
    term('cluster', true, ({ stops }) => sum(metresFrom(centreOf(stops), stops).map((metres) => metres ** 2))),
    term(
      'min_stops',
      vehicles.some(({ minStops, minStopsPenalty }) => minStops > 0 && minStopsPenalty),
      ({ vehicle, stops }) => {
        const { minStops, minStopsPenalty = 0 } = vehicles[vehicle];
        return stops.length === 0 ? 0 : minStopsPenalty * Math.max(0, minStops - stops.length) ** 2;
      },
    ),
    ...softLoads.map((load) => overloadTerm(source, load)),
    term(
      'stop_balance',
      true,
      ({ stops }) => stops.length,
      (shares) => shares.reduce((most, share) => Math.max(most, share), 0),
    ),
  ].filter(({ factor }) => factor > 0);
}

export function centreOf(stops: readonly Stop[]): Point {
  const mean = (axis: keyof Point): number => sum(stops.map(({ location }) => location[axis])) / stops.length;
  return { lon: mean('lon'), lat: mean('lat') };
}

export function metresFrom({ lon, lat }: Point, stops: readonly Stop[]): number[] {
  const globe = greatCircleMetric(stops.map(({ location }) => ({ longitude: location.lon, latitude: location.lat })));
  return stops.map((_, at) => 1000 * kilometresTo(globe, at, lon, lat));
}

function overloadTerm({ model }: Source, { name, factor, offset, resource, isSummed }: SoftLoad): Term {
  return {
    name: `capacity_${name}`,
    factor,
    shareOf({ vehicle, stops }) {
      const { capacities, startLevels } = model.vehicles[vehicle];
      const levels = [startLevels[resource]];
      for (const { quantities } of stops) levels.push(levels[levels.length - 1] - quantities[resource]);
      const counted = [...(isSummed ? levels : []), levels[levels.length - 1]];
      const limit = capacities[resource];
      return sum(counted.map((level) => (exceeds(level, limit, laxityOf({ isPrecise: true })) ? level - limit : 0)));
    },
    total: (shares) => (sum(shares) > 0 ? sum(shares) + offset : 0),
  };
}
