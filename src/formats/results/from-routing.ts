import { InternalDimension_eMeasurementUnit as Unit, type Model } from '../../gen/dray/routing/v1/model.js';
import type {
  SolutionResponse,
  SolutionResponse_Route as Route,
  SolutionResponse_Stop as Stop,
} from '../../gen/dray/routing/v1/solution.js';
import { UNITS_PER_HOUR } from '../../models/routing/units.js';
import type { Position } from '../../roads/geometry.js';
import { shortestFloat } from '../../schema/to-json.js';
import type { Itinerary, ItineraryRoute, ItineraryStop, LeftOutStop } from './itinerary.js';
import { routeCost } from './route-cost.js';

const NO_REASON = 'the plan does not include it';

/** What the source of a request knows, and the request does not. */
export interface Annotations {
  readonly firstDay: number | undefined;
  /** Stands in for the ids of the task and its location, which were then made up. */
  readonly describe: (taskId: string) => Pick<LeftOutStop, 'position' | 'details'> | undefined;
}

export function routingItinerary(model: Model, response: SolutionResponse, annotations?: Annotations): Itinerary {
  const { distanceConfig, capacityDimensions } = model.dimensions;
  const teller = new Teller(model, response, annotations);
  const used = response.routes.filter(({ stops }) => stops.length > 2);
  const planned = new Set(used.flatMap(({ stops }) => stops.slice(1, -1).map(({ taskId }) => taskId)));
  return {
    firstDay: annotations?.firstDay,
    distanceUnit: distanceConfig && (distanceConfig.measurementUnit === Unit.MILES ? 'mi' : 'km'),
    measures: capacityDimensions.map(({ id, units }) => ({ name: id, unit: units || undefined })),
    routes: used.map((route) => teller.route(route)),
    leftOut: [...teller.tasks]
      .filter(([taskId]) => !planned.has(taskId))
      .map(([, stop]) => (stop.reasons.length > 0 ? stop : { ...stop, reasons: [NO_REASON] })),
  };
}

class Teller {
  /** What is known of each task wherever it is in the plan. */
  readonly tasks = new Map<string, LeftOutStop>();
  private readonly positions: ReadonlyMap<string, Position | undefined>;
  private readonly reasons: ReadonlyMap<string, string[]>;
  private readonly openRoutes: ReadonlySet<string>;

  constructor(
    private readonly model: Model,
    { infeasibilities }: SolutionResponse,
    private readonly annotations: Annotations | undefined,
  ) {
    this.positions = new Map(model.locations.map(({ id, geocode }) => [id, geocode && tidy(geocode)]));
    this.openRoutes = new Set(model.vehicles.filter(({ shift }) => !shift.shiftEnd).map(({ id }) => id));
    // A message's key is for programs.
    this.reasons = new Map(
      infeasibilities.map((it) => [
        it.taskId,
        it.infeasibilityInfo.map(({ message }) => message.replace(/^[\w-]+: /, '')),
      ]),
    );
    for (const { id: order, pickupTask, dropoffTask } of model.jobs) {
      for (const [kind, task] of [['pickup', pickupTask] as const, ['delivery', dropoffTask] as const]) {
        if (task === undefined) continue;
        const { taskId, locationId } = task;
        const own = annotations?.describe(taskId) ?? { details: { Task: taskId, Location: locationId } };
        this.tasks.set(taskId, { kind, order, ...this.place(taskId, locationId), ...own });
      }
    }
  }

  route(route: Route): ItineraryRoute {
    const stops = route.stops.map((_, index) => this.stop(route, index));
    // The end of an open route is no place of its own.
    if (this.openRoutes.has(route.vehicleId)) {
      const [last, end] = stops.splice(-2);
      stops.push({ ...last, reasons: [...last.reasons, ...end.reasons] });
    }
    const path = route.stops.flatMap(({ locationId }, index) => {
      const shape = route.interStops[index - 1]?.routeSegments ?? [];
      return shape.length > 0 ? shape.map(tidy) : (this.positions.get(locationId) ?? []);
    });
    return {
      vehicle: route.vehicleId,
      cost: routeCost(route),
      stops: stops.flatMap((stop, index) => [stop, ...this.breaksAfter(route, route.stops[index])]),
      path,
    };
  }

  private stop({ stops, interStops }: Route, index: number): ItineraryStop {
    const { taskId, locationId, compartmentId, attributes } = stops[index];
    const { timeConfig, distanceConfig, capacityDimensions } = this.model.dimensions;
    const on = <T extends { dimId: string }>(list: readonly T[] | undefined, id: string | undefined): T | undefined =>
      list?.find(({ dimId }) => dimId === id);
    const [isFirst, isLast] = [index === 0, index === stops.length - 1];
    const terminus: LeftOutStop = {
      kind: isFirst ? 'start' : 'end',
      details: this.annotations ? {} : { Location: locationId },
      ...this.place(taskId, locationId),
    };
    const known = isFirst || isLast ? terminus : this.tasks.get(taskId)!;
    const time = on(attributes, timeConfig?.id);
    const odometer = on(attributes, distanceConfig?.id);
    return {
      ...known,
      details: { ...known.details, Compartment: compartmentId },
      arrival: this.seconds(on(interStops[index - 1]?.attributes, timeConfig?.id)?.endValue ?? time?.startValue),
      start: this.seconds(time?.startValue),
      departure: this.seconds(time?.endValue),
      distance: odometer && odometer.endValue - on(stops[0].attributes, distanceConfig?.id)!.startValue,
      loads: capacityDimensions.map(({ id }) => shortestFloat(on(attributes, id)!.endValue)),
    };
  }

  private breaksAfter({ transitRuleAttributes }: Route, stop: Stop): ItineraryStop[] {
    return transitRuleAttributes
      .filter(({ fromStopId }) => fromStopId === stop.id)
      .map(({ ruleId, dimId, toStopId, startValue, endValue }) => {
        const isOnClock = dimId === this.model.dimensions.timeConfig?.id;
        const [start, departure] = isOnClock ? [this.seconds(startValue), this.seconds(endValue)] : [];
        const position = toStopId === stop.id ? this.positions.get(stop.locationId) : undefined;
        return { kind: 'break', position, details: { Task: ruleId }, reasons: [], start, departure, loads: [] };
      });
  }

  private place(taskId: string, locationId: string): Pick<LeftOutStop, 'position' | 'reasons'> {
    return { position: this.positions.get(locationId), reasons: this.reasons.get(taskId) ?? [] };
  }

  private seconds(time: number | undefined): number | undefined {
    const perHour = UNITS_PER_HOUR.get(this.model.dimensions.timeConfig?.measurementUnit);
    return time === undefined || perHour === undefined ? undefined : (time * 3600) / perHour;
  }
}

export function tidy({ latitude, longitude }: Position): Position {
  return { latitude: shortestFloat(latitude), longitude: shortestFloat(longitude) };
}
