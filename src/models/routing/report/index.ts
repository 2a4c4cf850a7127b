import type { SolutionResponse } from '../../../gen/dray/routing/v1/solution.js';
import type { Scribe } from '../../reporter.js';
import { Shapes } from '../../shapes.js';
import type { Compiled } from '../compile/index.js';
import { reportInfeasibilities } from './infeasibilities.js';
import { reportRoutes, withIdleVehicles } from './routes.js';

export function routingScribe(compiled: Compiled): Scribe<SolutionResponse> {
  const { locations, vehicles, classes } = compiled.catalogue;
  return {
    shapeField: 'routeSegments',
    shapes(roads) {
      const geocodes = locations.items.map(({ geocode }) => geocode);
      const profiles = vehicles.items.map(({ classId }) => compiled.profiles[classes.indexOf(classId)]);
      return new Shapes(compiled.problem, geocodes, profiles, roads);
    },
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
