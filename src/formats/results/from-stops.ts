import type { Infeasibility, SolutionResponse, SolveRequest } from '../../gen/dray/stops/v1/stops.js';
import { DEFAULT_MODEL_LIMITS } from '../../models/model.js';
import { Review } from '../../models/place.js';
import { readRequest } from '../../models/stops/input/index.js';
import type { Vehicle } from '../../models/stops/model.js';
import type { CheckedUnit, StopReference, StopsOutput, VehicleOutput } from '../../models/stops/report/output.js';
import type { Position } from '../../roads/geometry.js';
import type { Itinerary, ItineraryRoute, LeftOutStop } from './itinerary.js';

/** The output has no loads, so they come from the input. It must be sound, as one that has been solved is. */
export function stopsItinerary(request: SolveRequest, response: SolutionResponse): Itinerary {
  const { model } = readRequest(request, DEFAULT_MODEL_LIMITS, new Review(), true)!;
  const [{ vehicles, unplanned, check }] = (JSON.parse(response.output!) as StopsOutput).solutions;
  const quantities = new Map(model.stops.map(({ id, quantities }) => [id, quantities]));
  const units = new Map(check?.plan_units.flatMap((unit) => unit.stops.map((id) => [id, unit])));
  const routes = vehicles.map((output, at) => {
    const breaches = response.infeasibilities.filter(({ vehicleId }) => vehicleId === output.id);
    return routeOf(output, model.vehicles[at], quantities, breaches);
  });
  return {
    firstDay: 0,
    distanceUnit: 'km',
    measures: model.resources.map((name) => ({ name })),
    routes: routes.filter(({ stops }) => stops.some(({ kind }) => kind === 'stop')),
    leftOut: unplanned.map((stop) => leftOut(stop, units.get(stop.id))),
  };
}

function routeOf(
  { id, route }: VehicleOutput,
  { start, end, startLevels }: Vehicle,
  quantities: ReadonlyMap<string, readonly number[]>,
  breaches: readonly Infeasibility[],
): ItineraryRoute {
  let loads = startLevels;
  const stops = route.map((entry, at) => {
    const kind = start && at === 0 ? 'start' : end && at === route.length - 1 ? 'end' : 'stop';
    const order = kind === 'stop' ? entry.stop.id : undefined;
    if (order !== undefined) loads = loads.map((load, resource) => load - quantities.get(order)![resource]);
    const broken = breaches.filter(({ stopId }) => (stopId === undefined ? at === route.length - 1 : stopId === order));
    return {
      kind,
      order,
      position: positionOf(entry.stop),
      arrival: onClock(entry.arrival_time),
      start: onClock(entry.start_time),
      departure: onClock(entry.end_time),
      distance: (entry.cumulative_travel_distance ?? 0) / 1000,
      loads,
      reasons: broken.map(({ message = '' }) => message),
    } as const;
  });
  // The format prices a plan as a whole.
  return { vehicle: id, cost: NaN, stops, path: stops.map(({ position }) => position) };
}

function leftOut(stop: StopReference, unit: CheckedUnit | undefined): LeftOutStop {
  const isDear = unit?.planning_makes_objective_worse;
  const reasons = isDear ? ['serving it would cost more than its penalty'] : Object.keys(unit?.constraints ?? {});
  return { kind: 'stop', order: stop.id, position: positionOf(stop), reasons };
}

function positionOf({ location }: StopReference): Position {
  return { longitude: location.lon, latitude: location.lat };
}

/** As the vehicle's own clock shows it. */
function onClock(time: string | undefined): number | undefined {
  return time === undefined ? undefined : Date.parse(time.replace(/[+-]\d\d:\d\d$/, 'Z')) / 1000;
}
