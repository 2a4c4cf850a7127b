import type { Clustering, Problem, Surcharge } from '../../../engine/problem.js';
import { compileFleet, type Fleet, type Terms } from './fleet.js';
import { compileJobs } from './jobs.js';
import { Service } from './service.js';
import type { Source } from './source.js';
import { compileLocations, compileTasks } from './tasks.js';

const SQUARE_METRES_PER_SQUARE_KILOMETRE = 1e6;

/** The plainest problem that means the same. A plan's cost in it is the format's objective. */
export function compile(source: Source, terms: Terms): Problem {
  const { model, timeline, gauges, weights } = source;
  const service = new Service(model);
  const tasks = compileTasks(source, service);
  const fleet = compileFleet(source, service, tasks, terms);
  return {
    dimensions: [
      { kind: 'time', overloadMax: 0, origin: timeline.origin, isPrecise: true },
      ...gauges.map(({ dimension }) => dimension),
    ],
    locations: compileLocations(source),
    tasks,
    jobs: compileJobs(source, fleet, terms),
    vehicleTypes: fleet.types,
    vehicles: fleet.vehicles,
    now: 0,
    baseCost: model.vehicles.reduce((sum, _, vehicle) => sum + baseCostOf(source, vehicle), 0),
    longestRouteCost: weights.stop_balance,
    surcharges: surchargesOf(source, fleet),
    clustering: clusteringOf(source),
  };
}

/** A vehicle's idle drive, less the penalties of all its alternates but one. */
function baseCostOf(source: Source, vehicle: number): number {
  const spare = Math.max(0, source.roster.copies[vehicle].size - 1);
  return source.idleCost(vehicle) - spare * source.weights.unplanned_penalty * source.alternatesPenalty(vehicle);
}

function surchargesOf({ model: { stops, vehicles }, roster, softLoads }: Source, { models }: Fleet): Surcharge[] {
  return softLoads
    .filter(({ resource }) => stops.some(({ quantities }) => quantities[resource] < 0))
    .map(({ resource, factor, offset, isSummed }) => ({
      quantities: roster.stopOf.map((stop) => 0 - stops[stop].quantities[resource]),
      startLoads: models.map((vehicle) => vehicles[vehicle].startLevels[resource]),
      limits: models.map((vehicle) => vehicles[vehicle].capacities[resource]),
      unitCost: factor,
      isSummed,
      flatCost: factor * offset,
    }));
}

function clusteringOf({ options, weights, travel }: Source): Clustering | undefined {
  const isEnforced = options.model.constraints.enable.cluster;
  if (!isEnforced && weights.cluster === 0) return undefined;
  return { globe: travel.globe, cost: weights.cluster * SQUARE_METRES_PER_SQUARE_KILOMETRE, isEnforced };
}
