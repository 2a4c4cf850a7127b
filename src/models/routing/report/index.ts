import type { SolutionResponse } from '../../../gen/dray/routing/v1/solution.js';
import type { RoadSource } from '../../../roads/source.js';
import type { Scribe } from '../../reporter.js';
import { Shapes } from '../../shapes.js';
import type { Compiled } from '../compile/index.js';
import { reportInfeasibilities } from './infeasibilities.js';
import { reportRoutes, withIdleVehicles } from './routes.js';

export function routingScribe(compiled: Compiled): Scribe<SolutionResponse> {
  return {
    shapeField: 'routeSegments',
    shapes: (roads) => shapesOf(compiled, roads),
    plan: ({ schedule: { cost, routes }, progress, warnings, shapes, explanations }) => ({
      objective: cost,
      progress,
      routes: reportRoutes(compiled, progress.isFinal ? withIdleVehicles(compiled, routes) : routes, shapes),
      infeasibilities: reportInfeasibilities(compiled, routes, explanations ?? []),
      warnings,
    }),
    heartbeat: ({ cost }, progress) => ({ objective: cost, routes: [], infeasibilities: [], progress, warnings: [] }),
  };
}

export function shapesOf({ problem, catalogue, profiles }: Compiled, roads: RoadSource | undefined): Shapes {
  const { locations, vehicles, classes } = catalogue;
  const geocodes = locations.items.map(({ geocode }) => geocode);
  const own = vehicles.items.map(({ classId }) => profiles[classes.indexOf(classId)]);
  return new Shapes(
    problem,
    geocodes,
    problem.vehicles.map((_, vehicle) => own[vehicle % own.length]),
    roads,
  );
}
