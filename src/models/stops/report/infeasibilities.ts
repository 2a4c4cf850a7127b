import type { RouteSchedule } from '../../../engine/plan.js';
import type { Infeasibility } from '../../../gen/dray/stops/v1/stops.js';
import type { Source } from '../compile/source.js';
import { violationsOf, type Violation } from './violations.js';

/** All that a plan breaks, vehicle by vehicle. */
export function reportInfeasibilities(source: Source, routes: readonly RouteSchedule[]): Infeasibility[] {
  const routeOf = new Map(routes.map((route) => [route.vehicle, route]));
  return source.model.vehicles.flatMap(({ id }, vehicle) => {
    const route = routeOf.get(vehicle);
    const violations = [
      ...(route ? violationsOf(source, route) : []),
      ...unkeptPins(source, vehicle, route?.tasks ?? []),
    ];
    return violations.map(({ stop, ...facts }) => ({ vehicleId: id, stopId: stop?.id, ...facts }));
  });
}

/** The vehicle's fixed stops that its route lacks, or has ahead of one that was fixed before them. */
export function unkeptPins({ model, roster }: Source, vehicle: number, tasks: readonly number[]): Violation[] {
  const pinned = roster.pinnedOn(vehicle);
  const placeOf = new Map(pinned.length === 0 ? [] : tasks.map((task, at) => [task, at]));
  let reached = -1;
  return pinned.flatMap((task) => {
    const at = placeOf.get(task);
    reached = Math.max(reached, at ?? reached);
    if (at === reached) return [];
    const fault = at === undefined ? 'is not on its route' : 'has left its order among the other fixed stops';
    const stop = model.stops[roster.stopOf[task]];
    return [{ stop, constraint: 'initial_stops', message: `it is fixed on the vehicle, but ${fault}` }];
  });
}
