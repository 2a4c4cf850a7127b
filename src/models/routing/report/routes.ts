import { remembered } from '../../../base/memo.js';
import { idleSchedule } from '../../../engine/index.js';
import type { RouteSchedule } from '../../../engine/plan.js';
import { NONE } from '../../../engine/problem.js';
import type {
  SolutionResponse_InterStop as InterStop,
  SolutionResponse_Route as Route,
  SolutionResponse_Stop as Stop,
} from '../../../gen/dray/routing/v1/solution.js';
import type { Shapes } from '../../shapes.js';
import type { Catalogue } from '../catalogue.js';
import type { Compiled } from '../compile/index.js';
import { jobIdAt, taskIdAt } from './stops.js';

/** A schedule for every vehicle, in order. */
export function withIdleVehicles({ problem }: Compiled, used: readonly RouteSchedule[]): RouteSchedule[] {
  const idleByType = new Map<number, RouteSchedule>();
  let next = 0;
  return problem.vehicles.map((type, vehicle) =>
    used[next]?.vehicle === vehicle
      ? used[next++]
      : { ...remembered(idleByType, type, () => idleSchedule(problem, vehicle)), vehicle },
  );
}

/** Stop ids run on from one route to the next. Without `shapes`, legs have no geometry. */
export function reportRoutes(compiled: Compiled, routes: readonly RouteSchedule[], shapes?: Shapes): Route[] {
  const { catalogue, breakNames } = compiled;
  let nextId = 0;
  return routes.map((route) => {
    const firstId = nextId;
    nextId += route.locations.length;
    const stops: Stop[] = [];
    const interStops: InterStop[] = [];
    for (let stop = 0; stop < route.locations.length; stop++) {
      stops.push(reportStop(catalogue, route, stop, firstId));
      if (stop > 0) interStops.push(reportLeg(catalogue, route, stop, firstId, shapes));
    }
    return {
      vehicleId: catalogue.vehicleId(route.vehicle),
      stops,
      interStops,
      fixedCost: [route.fixedCost],
      transitRuleAttributes: route.breaks.map(({ label, dimension, fromStop, toStop, start, end, cost }) => ({
        ruleId: breakNames[route.vehicle][dimension][label],
        dimId: catalogue.dimensions.ids[dimension],
        fromStopId: firstId + fromStop,
        toStopId: firstId + toStop,
        startValue: start,
        endValue: end,
        cost,
      })),
    };
  });
}

function reportStop(catalogue: Catalogue, route: RouteSchedule, stop: number, firstId: number): Stop {
  const compartment = stop > 0 && stop <= route.compartments.length ? route.compartments[stop - 1] : NONE;
  return {
    id: firstId + stop,
    sequence: stop,
    locationId: catalogue.locations.ids[route.locations[stop]],
    taskId: taskIdAt(catalogue, route, stop),
    jobId: jobIdAt(catalogue, route, stop),
    attributes: route.dimensions.map((values, d) => ({
      dimId: catalogue.dimensions.ids[d],
      startValue: values.start[stop],
      endValue: values.end[stop],
      cost: values.cost[stop],
      slackValue: values.slack[stop],
      slackCost: values.slackCost[stop],
      tardyValue: values.tardy[stop],
      tardyCost: values.tardyCost[stop],
    })),
    compartmentId: compartment === NONE ? undefined : catalogue.compartments.ids[compartment],
  };
}

/** The leg that leads to `stop`. */
function reportLeg(
  { dimensions }: Catalogue,
  route: RouteSchedule,
  stop: number,
  firstId: number,
  shapes: Shapes | undefined,
): InterStop {
  return {
    fromStopId: firstId + stop - 1,
    toStopId: firstId + stop,
    attributes: route.dimensions.map((values, d) => ({
      dimId: dimensions.ids[d],
      startValue: values.end[stop - 1],
      endValue: values.legEnd[stop],
      cost: values.legCost[stop],
    })),
    routeSegments: shapes?.of(route, stop) ?? [],
  };
}
