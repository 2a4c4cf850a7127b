// A whole plan's objective and the rules that it breaks. A plan is the ids of each vehicle's stops.

import { allStops, drive, haversine, isUnlimited, precedencesOf, secondsOf, sum } from './oracle-route.js';
import type { Day, Settings } from './oracle-route.js';

export function softCapacities(settings: Settings) {
  const text = String(settings['model.objectives.capacities'] ?? '');
  return [...text.matchAll(/name=(\w+);factor=([\d.]+);offset=([\d.]+)/g)]
    .map(([, name, factor, offset]) => ({ name, factor: +factor, offset: +offset }))
    .filter(({ name }) => isUnlimited(settings, name));
}

/** The stops that precedences and groups tie to one, with itself. */
export function unitOf(input: any, settings: Settings, id: string): Set<string> {
  const ties: string[][] = [
    ...precedencesOf(input, settings).map(({ first, second }) => [first, second]),
    ...((!settings['model.constraints.disable.groups'] && input.stop_groups) || []),
  ];
  const unit = new Set([id]);
  for (const member of unit) for (const tie of ties) if (tie.includes(member)) for (const other of tie) unit.add(other);
  return unit;
}

export function keepsFixedStops(input: any, settings: Settings, vehicle: number, ids: string[]): boolean {
  const initial =
    (!settings['model.properties.disable.initial_solution'] && input.vehicles[vehicle].initial_stops) || [];
  const tied = initial.flatMap(({ id, fixed }: any) => (fixed ? [...unitOf(input, settings, id)] : []));
  const pinned = initial.map(({ id }: any) => id).filter((id: string) => tied.includes(id));
  return ids.filter((id) => pinned.includes(id)).join() === pinned.join();
}

export function price(input: any, settings: Settings, days: Day[]) {
  const used = days.filter(({ stops }) => stops.length > 0);
  const unplanned = input.stops.filter((stop: any) => !days.some(({ stops }) => stops.includes(stop)));
  const overDays = (valueOf: (day: Day) => number) => sum(days.map(valueOf));
  const missed = (field: string, sign: number) =>
    overDays(({ visits, departure }) =>
      sum(
        visits
          .filter(({ stop }) => stop?.target_arrival_time && stop[field])
          .map(({ stop, arrival }) => {
            return stop[field] * Math.max(0, sign * (arrival - (secondsOf(stop.target_arrival_time) - departure)));
          }),
      ),
    );
  const unusedAlternates = ({ vehicle: { alternate_stops: ids = [] }, stops }: Day) => {
    if (ids.length === 0 || stops.some(({ id }) => ids.includes(id))) return 0;
    const own = input.alternate_stops.filter(({ id }: any) => ids.includes(id));
    return sum(own.map((stop: any) => stop.unplanned_penalty ?? 2e6)) / ids.length;
  };
  const spread = ({ stops }: Day) => {
    const mean = (axis: string) => sum(stops.map(({ location }) => location[axis])) / stops.length;
    return sum(stops.map(({ location }) => haversine(location, { lon: mean('lon'), lat: mean('lat') }) ** 2));
  };
  const shortfall = ({ vehicle, stops }: Day) =>
    (vehicle.min_stops_penalty ?? 0) * Math.max(0, (vehicle.min_stops ?? 0) - stops.length) ** 2;
  const term = (name: string, weight: number, base: number, isSet = true) => {
    return { name, factor: isSet ? Number(settings[`model.objectives.${name}`] ?? weight) : 0, base };
  };
  const arrivalTerm = (when: string, sign: number) => {
    const field = `${when}_arrival_time_penalty`;
    const isSet = allStops(input).some((stop) => stop.target_arrival_time && stop[field]);
    return term(`${when}_arrival_penalty`, 1, missed(field, sign), isSet);
  };

  const terms = [
    term(
      'vehicle_activation_penalty',
      1,
      sum(used.map(({ vehicle }) => vehicle.activation_penalty ?? 0)),
      input.vehicles.some((it: any) => it.activation_penalty),
    ),
    term(
      'travel_duration',
      0,
      overDays(({ visits }) => sum(visits.map(({ travel }) => travel))),
    ),
    term(
      'vehicles_duration',
      1,
      overDays(({ duration }) => duration),
    ),
    term(
      'unplanned_penalty',
      1,
      sum(unplanned.map((it: any) => it.unplanned_penalty ?? 1e6)) + overDays(unusedAlternates),
    ),
    arrivalTerm('early', -1),
    arrivalTerm('late', 1),
    term('cluster', 0, overDays(spread)),
    term(
      'min_stops',
      1,
      sum(used.map(shortfall)),
      input.vehicles.some((it: any) => it.min_stops && it.min_stops_penalty),
    ),
    ...softCapacities(settings).map(({ name, factor, offset }) => {
      const overload = overDays((day) => day.overloadOf(name));
      return { name: `capacity_${name}`, factor, base: overload > 0 ? overload + offset : 0 };
    }),
    term('stop_balance', 0, Math.max(...days.map(({ stops }) => stops.length))),
  ].filter(({ factor }) => factor > 0);
  return { terms, unplanned, value: sum(terms.map(({ factor, base }) => factor * base)) };
}

export function judge(input: any, settings: Settings, plan: string[][]) {
  const days = plan.map((ids, vehicle) => drive(input, settings, vehicle, ids));
  const broken = days.map(({ broken }, vehicle) => [
    ...broken,
    ...(keepsFixedStops(input, settings, vehicle, plan[vehicle]) ? [] : ['initial_stops']),
  ]);
  return { ...price(input, settings, days), days, broken, isFeasible: broken.flat().length === 0 };
}
