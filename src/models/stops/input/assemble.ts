import { enforceLimits } from '../../limits.js';
import type { ModelLimits } from '../../model.js';
import type { Place } from '../../place.js';
import type { StopsModel, Vehicle } from '../model.js';
import type { StopsOptions } from '../options.js';
import type { Cast } from './cast.js';
import { chainsOf } from './chains.js';
import { readDurations } from './durations.js';
import type { Top } from './fields/top.js';
import { readGroups } from './groups.js';
import { readInitialStops } from './initial-stops.js';
import { Matrices } from './matrices.js';
import { checkMixingItems } from './mixing.js';
import { readPrecedences } from './precedences.js';
import { checkResourceOptions } from './resource-options.js';
import { Resources } from './resources.js';
import { readColumn } from './roster.js';
import { Seating } from './rounds.js';
import { checkStops, toStop, warnOfUnmetAttributes } from './stops.js';
import { checkStartTimes, checkVehicles, toVehicle } from './vehicles.js';

/** In metres a second. */
const COLUMNAR_SPEED = 10;

interface Circumstances {
  readonly root: Place;
  readonly options: StopsOptions;
  readonly limits: ModelLimits;
  readonly hasRoads: boolean;
}

/** Checks all that concerns more than one field. Undefined if the review has errors by then. */
export function assemble(
  top: Top,
  cast: Cast,
  alternates: readonly (readonly number[])[],
  { root, options, limits, hasRoads }: Circumstances,
): StopsModel | undefined {
  const { constraints, validate } = options.model;
  const [stops, vehicles] = [cast.stops.entries, cast.vehicles.entries];
  if (top.stops?.value?.length === 0) top.stops.place.error('must list at least one stop');
  if (top.vehicles?.value?.length === 0) top.vehicles.place.error('must list at least one vehicle');
  const copies = alternates.reduce((sum, { length }) => sum + length, 0);
  enforceLimits(limits, [{ limit: 'maxTasks', path: 'alternate_stops', amount: cast.ordinaryCount + copies }]);

  const needsSpeed = !top.duration_matrix && !hasRoads;
  checkStops(cast);
  if (!constraints.disable.attributes) warnOfUnmetAttributes(cast);
  checkVehicles(cast, needsSpeed && !cast.isColumnar);

  const resources = new Resources(cast, limits);
  resources.check();
  if (!validate.disable.resources) resources.checkUse();
  checkResourceOptions(root, options, resources);

  const precedences = readPrecedences(top, cast);
  if (stops.some(({ draft }) => draft.mixing_items)) checkMixingItems(cast, chainsOf(stops.length, precedences));
  const groups = readGroups(top, cast);
  const binding = constraints.disable.precedence ? [] : precedences;
  const initialStops = readInitialStops(cast, new Seating(cast, alternates), binding);

  const matrices = new Matrices(cast, validate.enable);
  const distances = top.distance_matrix && matrices.travel(top.distance_matrix.value, top.distance_matrix.place);
  const durations = top.duration_matrix ? readDurations(top.duration_matrix, cast, matrices) : [];
  const measured = readLimits(top, cast, matrices);
  const hasFrames = durations.some((it) => it?.frames.length);
  checkStartTimes(cast, hasFrames, options);

  const { weights, clusterCapacities } = readClusterSizes(top, cast, root);
  if (!root.review.errors.isEmpty) return undefined;
  return {
    stops: stops.map((stop, at) => toStop(stop, cast.isAlternate(at), resources, weights.get(stop.id))),
    vehicles: vehicles.map((vehicle, at) =>
      toVehicle(vehicle, resources, needsSpeed ? COLUMNAR_SPEED : undefined, {
        durations: durations[at],
        alternates: alternates[at],
        initialStops: initialStops[at],
        limit: measured[at],
        clusterCapacity: clusterCapacities[at],
      }),
    ),
    resources: resources.names,
    precedences,
    ...groups,
    distances,
  };
}

function readLimits(top: Top, cast: Cast, matrices: Matrices): Vehicle['limit'][] {
  return readColumn(top.limits, cast.vehicles.entries, 'vehicle').map((limit) => {
    const { measure: given, value } = limit?.value ?? {};
    const measure = given && matrices.measure(given.value, given.place);
    return measure && { measure, value: value?.value ?? Infinity };
  });
}

/** For cluster-then-route. Weights are by id, since the model may have its stops in another order. */
function readClusterSizes(
  top: Top,
  cast: Cast,
  root: Place,
): { weights: Map<string | undefined, number>; clusterCapacities: number[] } {
  const { stop_weight: ofStops, cluster_capacities: ofVehicles } = top;
  if (ofStops && !ofVehicles) root.at('cluster_capacities').error('is required where there is a stop_weight');
  if (ofVehicles && !ofStops) root.at('stop_weight').error('is required where there are cluster_capacities');
  const listed = top.stops?.value ?? [];
  return {
    weights: new Map(readColumn(ofStops, listed, 'stop').map((it, at) => [listed[at].id, it?.value ?? 0])),
    clusterCapacities: readColumn(ofVehicles, cast.vehicles.entries, 'vehicle').map((it) => it?.value ?? Infinity),
  };
}
