import type { Plan } from '../../engine/plan.js';
import { MOST_SURCHARGES, type Problem } from '../../engine/problem.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../../gen/dray/stops/v1/stops.js';
import type { ModelContext } from '../model.js';
import type { Place } from '../place.js';
import { figure } from '../wording.js';
import type { Terms } from './compile/fleet.js';
import { compile } from './compile/index.js';
import { applyPins } from './compile/pins.js';
import { Sites } from './compile/sites.js';
import { Source } from './compile/source.js';
import { surveyRoads } from './compile/survey.js';
import { applySwitches } from './compile/switches.js';
import { spanOf } from './compile/timeline.js';
import type { Reading } from './input/index.js';
import { initialRoutes, startingPlan } from './start.js';
import { checkStart } from './start/request.js';
import { soleVehiclesOf } from './territories/request.js';

export interface Prepared {
  readonly source: Source;
  readonly terms: Terms;
  readonly problem: Problem;
  /** The plan to evaluate, or a feasible one to improve. */
  readonly given: Plan;
}

export function isEvaluation({ solveType }: SolveRequest): boolean {
  return solveType === SolveType.Evaluate;
}

/** All that comes between reading and a search. Validate does the same, so that it finds just what Solve would. */
export async function prepare(
  root: Place,
  request: SolveRequest,
  reading: Reading,
  context: ModelContext,
): Promise<Prepared | undefined> {
  const switched = applySwitches(reading.model, reading.options);
  const model = reading.plan && !isEvaluation(request) ? applyPins(root, switched, reading.plan) : switched;
  const sites = new Sites(model);
  const source = new Source(model, reading.options, sites, await surveyRoads(root, model, sites, context));
  if (source.softLoads.length > MOST_SURCHARGES) {
    root
      .at('model.objectives.capacities')
      .error(`must price at most ${MOST_SURCHARGES} resources`, source.softLoads.length);
    return undefined;
  }
  warnOfStrandedVehicles(root, source);
  checkStart(root, request, reading, model);

  const terms = { pinsStops: !isEvaluation(request), soleVehicles: soleVehiclesOf(root, source) };
  const problem = compile(source, terms);
  const routes = reading.plan?.routes.map((stops, vehicle) => ({ vehicle, stops }));
  const given = isEvaluation(request)
    ? source.roster.planOf(routes ?? initialRoutes(source))
    : startingPlan(root, source, problem, routes);
  return root.review.errors.isEmpty ? { source, terms, problem, given } : undefined;
}

function warnOfStrandedVehicles(root: Place, { model, idleDrives }: Source): void {
  model.vehicles.forEach((vehicle, index) => {
    const { seconds, metres } = idleDrives[index];
    const warn = (amount: number, limit: number, unit: string): void => {
      if (amount <= limit) return;
      const drive = `needs ${figure(amount)} ${unit} just to drive from its start to its end`;
      root.at(vehicle.path, undefined, vehicle.id).warn(`${drive}, but is allowed only ${figure(limit)}`);
    };
    warn(seconds, spanOf(vehicle), 'seconds');
    warn(metres, vehicle.maxDistance, 'metres');
  });
}
