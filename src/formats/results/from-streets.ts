import {
  Configuration_eMeasurementUnit as Unit,
  type Model,
  type SolutionResponse,
  type SolutionResponse_Route as Route,
} from '../../gen/dray/streets/v1/streets.js';
import { SECONDS_PER_UNIT } from '../../models/streets/tariff.js';
import { shortestFloat } from '../../schema/to-json.js';
import { tidy } from './from-routing.js';
import type { Itinerary, ItineraryRoute, ItineraryStop } from './itinerary.js';

export function streetsItinerary({ configuration, collections }: Model, response: SolutionResponse): Itinerary {
  const seconds = SECONDS_PER_UNIT.get(configuration.timeUnit)!;
  const reasons = new Map<string | undefined, string[]>(
    response.infeasibilities.map((it) => [it.collectionId, it.infeasibilityInfo.map(({ message }) => message)]),
  );
  const names = new Map<number | undefined, string>(response.segments.map(({ id, name }) => [id, name]));
  const routeOf = (route: Route): ItineraryRoute => {
    let trip = 1;
    const stops = route.stops.map(
      ({ collectionId, offloadSiteId, segmentId, location, attributes }, at): ItineraryStop => {
        const [time, distance, load] = attributes;
        const kind =
          collectionId !== undefined ? 'pickup' : offloadSiteId !== undefined ? 'offload' : at === 0 ? 'start' : 'end';
        const own = kind === 'pickup' ? trip : kind === 'offload' ? trip++ : undefined;
        return {
          kind,
          order: collectionId,
          position: tidy(location),
          details: { Trip: own?.toString(), Street: names.get(segmentId), Site: offloadSiteId },
          reasons: reasons.get(collectionId) ?? [],
          arrival: time.startValue * seconds,
          start: time.startValue * seconds,
          departure: time.endValue * seconds,
          distance: distance.endValue,
          loads: [shortestFloat(load.endValue)],
        };
      },
    );
    const path = route.stops.flatMap(({ location }, at) => [...(route.interStops[at - 1]?.geometry ?? []), location]);
    return { vehicle: route.vehicleId, cost: streetRouteCost(route), stops, path: path.map(tidy) };
  };
  const planned = new Set(response.routes.flatMap(({ stops }) => stops.map(({ collectionId }) => collectionId)));
  return {
    distanceUnit: configuration.distanceUnit === Unit.MILES ? 'mi' : 'km',
    measures: [{ name: 'load' }],
    routes: response.routes.filter(({ stops }) => stops.length > 2).map(routeOf),
    leftOut: collections
      .filter(({ id }) => !planned.has(id))
      .map(({ id, location }) => ({
        kind: 'pickup',
        order: id,
        position: tidy(location),
        reasons: reasons.get(id) ?? [],
      })),
  };
}

export function streetRouteCost({ stops, interStops }: Route): number {
  return [...stops, ...interStops].flatMap(({ attributes }) => attributes).reduce((sum, { cost }) => sum + cost, 0);
}
