// When a request gets a cluster start.
import { clock } from '../../../engine/options.js';
import type { Plan } from '../../../engine/plan.js';
import type { SolveOptions } from '../../../gen/dray/routing/v1/options.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../../../gen/dray/stops/v1/stops.js';
import type { RunContext } from '../../model.js';
import { toSearchOptions } from '../../options.js';
import type { Place } from '../../place.js';
import type { Reading } from '../input/index.js';
import type { StopsModel } from '../model.js';
import type { StopsOptions } from '../options.js';
import { clusterPlan, type Compiled } from './index.js';

/** The most of a run's time that the start may take. */
const TIME_SHARE = 0.5;

function usesClusters({ solveType = SolveType.Optimise }: SolveRequest, { solve }: StopsOptions): boolean {
  return solve.start.method !== 'standard' && solveType === SolveType.Optimise;
}

/** `model` has had its switches applied. */
export function checkStart(root: Place, request: SolveRequest, { options, isGiven }: Reading, model: StopsModel): void {
  const { method } = options.solve.start;
  const warnIfGiven = (name: string, when: string): void => {
    if (isGiven(`solve.start.${name}`)) root.at(`solve.start.${name}`).warn(`has no effect ${when}`);
  };
  if (method === 'standard') {
    for (const name of ['depth', 'speed', 'maximum_side'])
      warnIfGiven(name, 'unless solve.start.method asks for clusters');
  } else if (!usesClusters(request, options)) {
    warnIfGiven('method', 'where a plan is given, to evaluate or improve');
  } else {
    if (method === 'cluster_auto') warnIfGiven('maximum_side', 'on cluster_auto, which tries sides of its own');
    refuseInitialStops(root, model);
  }
}

export function refuseInitialStops(root: Place, model: StopsModel): void {
  for (const { id, path } of model.vehicles.filter(({ initialStops }) => initialStops.length > 0)) {
    const advice = 'remove them, or set model.properties.disable.initial_solution';
    root.at(path, undefined, id).at('initial_stops').error(`cannot be used with a cluster start: ${advice}`);
  }
}

/** Undefined if the run is to have none. One that goes on from an earlier plan has no need of it. */
export async function clusterStartOf(
  request: SolveRequest,
  compiled: Compiled,
  options: SolveOptions,
  context: RunContext,
): Promise<Plan | undefined> {
  if (!usesClusters(request, compiled.source.options) || context.resume) return undefined;
  const search = toSearchOptions(options, context);
  return clusterPlan(compiled, { ...search, until: clock() + TIME_SHARE * (search.deadline - clock()) });
}
