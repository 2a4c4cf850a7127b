import { describeFault } from '../../base/errors.js';
import { idleSchedule } from '../../engine/index.js';
import type { PlanSchedule, RouteSchedule } from '../../engine/plan.js';
import type { Problem } from '../../engine/problem.js';
import { layeredTransit } from '../../engine/transit.js';
import type { Edge } from '../../gen/dray/tsptw/v1/tsptw.js';
import type { ModelResponse } from '../model.js';
import type { Scribe } from '../reporter.js';
import { Shapes } from '../shapes.js';
import { TRAVEL } from './compile.js';
import { HOME, type SmallInput } from './input.js';
import type { Legs } from './legs.js';
import { shortcomings } from './shortcomings.js';
import type { Trip, Variant } from './variant.js';

export function smallScribe<Response extends ModelResponse>(
  variant: Variant<Response>,
  input: SmallInput,
  legs: Legs,
  problem: Problem,
): Scribe<Response> {
  const respond = (trips: readonly Trip[], schedule: PlanSchedule, notes: ModelResponse): Response =>
    ({ ...variant.layOut(trips, totalTravel(schedule)), ...notes }) as Response;
  return {
    shapeField: 'geometry',
    shapes(roads) {
      const profiles = problem.vehicles.map(() => roads?.profiles[0]);
      return input.isOnRoads ? new Shapes(problem, input.positions(), profiles, roads) : undefined;
    },
    plan({ schedule, progress, warnings, shapes, explanations = [] }) {
      // A tour that visits nothing still leaves its first point and returns to it.
      const routes = variant.hasFleet || schedule.routes.length > 0 ? schedule.routes : [idleSchedule(problem, 0)];
      const trips = routes.map((route) => tripOf(input, legs, route, shapes));
      const faults = shortcomings(input, problem, schedule, explanations);
      return respond(trips, schedule, { progress, warnings: [...warnings, ...faults.map(describeFault)] });
    },
    heartbeat: (schedule, progress) => respond([], schedule, { progress, warnings: [] }),
  };
}

/** Summed afresh, since taking the charges off the cost would lose its precision. */
function totalTravel({ routes }: PlanSchedule): number {
  return routes.reduce((total, { dimensions }) => dimensions[TRAVEL].legCost.reduce((sum, leg) => sum + leg, total), 0);
}

function tripOf({ sites }: SmallInput, legs: Legs, route: RouteSchedule, shapes: Shapes | undefined): Trip {
  const { locations, dimensions } = route;
  const edges = locations.slice(1).map((to, leg): Edge => {
    const from = locations[leg];
    const distance = layeredTransit(legs.distance, from, to);
    return {
      from: sites.ids[from],
      to: sites.ids[to],
      // An evaluation counts a leg with no road as 0.
      distance: distance === Infinity ? 0 : distance,
      time: dimensions[TRAVEL].legCost[leg + 1],
      geometry: shapes?.of(route, leg + 1).map(({ longitude, latitude }) => ({ x: longitude, y: latitude })) ?? [],
    };
  });
  return {
    sequence: locations.map((site) => sites.ids[site]),
    edges,
    visitCapacities: locations.map((site) => (site === HOME ? 0 : (sites.items[site].quantity ?? 0))),
    arrivalTimes: dimensions[TRAVEL].start,
  };
}
