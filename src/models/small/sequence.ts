import { repair } from '../../engine/index.js';
import type { Plan } from '../../engine/plan.js';
import { NONE, type Problem } from '../../engine/problem.js';
import type { Place } from '../place.js';
import { checkReference } from '../routing/validate/references.js';
import { counted } from '../wording.js';
import { HOME, taskAt, type SmallInput } from './input.js';
import { SolveType } from './variant.js';

/** Checks `visitSequence`, and gives its routes as they were sent. They are of use only if there is no error. */
export function readSequence(root: Place, { request, sites, variant }: SmallInput): Plan {
  const { visitSequence: ids, solveType } = request;
  if (solveType !== SolveType.Evaluate && solveType !== SolveType.ReOptimise) {
    if (ids.length > 0) root.at('visitSequence').warn('is not used by Optimise: ask for Evaluate or ReOptimise');
    return [];
  }

  const isClosed = !variant.hasFleet && ids.length > 1 && ids[0] === ids.at(-1);
  const routes: number[][] = [[]];
  const seen = new Set<number>();
  (isClosed ? ids.slice(0, -1) : ids).forEach((id, index) => {
    const place = root.at('visitSequence', index);
    const site = checkReference(place, sites, id) ? sites.indexOf(id) : NONE;
    const last = routes[routes.length - 1];
    if (site === NONE) return;
    if (seen.has(site)) return place.error('must not list a point twice', id);
    if (site !== HOME || !variant.hasFleet) seen.add(site);
    if (site !== HOME) last.push(taskAt(site));
    else if (last.length > 0) routes.push([]);
  });
  // A tour goes on from its first point, and comes round to whatever was listed before that.
  const whole = variant.hasFleet ? routes : [routes.reverse().flat()];
  return whole.filter((tasks) => tasks.length > 0).map((tasks, vehicle) => ({ vehicle, tasks }));
}

/** The sequence made feasible, if there is one to improve. Of too many routes, those with most points are kept. */
export function startingPlan(root: Place, input: SmallInput, problem: Problem, sequenced: Plan): Plan | undefined {
  if (sequenced.length === 0) return undefined;
  const { fleetSize } = input;
  const place = root.at('visitSequence');
  const isOversized = sequenced.length > fleetSize;
  const routes = isOversized ? sequenced.toSorted((a, b) => b.tasks.length - a.tasks.length) : sequenced;
  if (isOversized) {
    const spare = input.nameAll(routes.slice(fleetSize).flatMap(({ tasks }) => tasks));
    place.warn(`has ${routes.length} routes for ${counted(fleetSize, 'vehicle')}, so ReOptimise plans afresh ${spare}`);
  }
  const kept = routes.slice(0, fleetSize).map(({ tasks }, vehicle) => ({ vehicle, tasks }));
  const { plan, dropped } = repair(problem, kept);
  if (dropped.length > 0) place.warn(`is infeasible, so ReOptimise plans afresh ${input.nameAll(dropped)}`);
  return plan;
}
