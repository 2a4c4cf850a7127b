import { evaluatePlan, repair } from '../../../engine/index.js';
import type { Plan } from '../../../engine/plan.js';
import type { Problem } from '../../../engine/problem.js';
import { compile } from '../compile/index.js';
import type { Terms } from '../compile/fleet.js';
import { Sites } from '../compile/sites.js';
import { Source } from '../compile/source.js';
import type { Stop, StopsModel } from '../model.js';
import { clusterOf, type ClusterStop } from './cluster.js';
import type { Load } from './filler.js';
import type { ClusterRules } from './parts.js';
import { runTrials, type Allowance } from './trials.js';

/** How many sizes of square the automatic mode tries. */
const SIDES = 12;

/** A model, and the problem that it was compiled to. */
export interface Compiled {
  readonly source: Source;
  readonly terms: Terms;
  readonly problem: Problem;
}

/** What a library caller has put in place of the usual parts. */
export interface Replacements {
  /** What clusters are tried on. Its tasks and vehicles must be numbered as the true one's. */
  readonly simple?: Problem;
  readonly loads?: readonly Load[];
  readonly rules?: ClusterRules;
}

/** The cluster start solution. It is built on a simpler model, and then loses whatever breaks a rule of the true one. */
export async function clusterPlan(
  { source, problem, terms }: Compiled,
  allowance: Allowance & { readonly seed: number },
  { simple, loads = loadsOf(source), rules }: Replacements = {},
): Promise<Plan> {
  const { method, depth, maximum_side: side } = source.options.solve.start;
  const commission = {
    problem: simple ?? simplified(source, terms),
    vehicleIds: source.model.vehicles.map(({ id }) => id),
    loads,
    depth,
    seed: allowance.seed,
  };
  let best = { trial: Infinity, plan: [] as Plan, cost: Infinity };
  await runTrials(
    commission,
    method === 'cluster_auto' ? sidesFor(loads) : [side],
    rules,
    allowance,
    ([trial, made]) => {
      const { plan } = repair(problem, made);
      const { cost } = evaluatePlan(problem, plan);
      if (cost < best.cost || (cost === best.cost && trial < best.trial)) best = { trial, plan, cost };
    },
  );
  return best.plan;
}

/** Each unit is a cluster. Alternates are left to the search. */
export function loadsOf({ model, roster }: Source): Load[] {
  const shown = ({ id, location, customData }: Stop): ClusterStop => ({ id, location, custom_data: customData });
  return roster.units.map(({ stops }, job) => ({
    cluster: clusterOf(stops.map((stop) => shown(model.stops[stop]))),
    jobs: [job],
  }));
}

/** With straight legs at a steady speed, and no duration groups. */
function simplified({ model, options }: Source, terms: Terms): Problem {
  const simple: StopsModel = {
    ...model,
    vehicles: model.vehicles.map((it) => ({
      ...it,
      durations: undefined,
      speed: it.speed ?? options.solve.start.speed,
    })),
    distances: undefined,
    durationGroups: [],
  };
  return compile(new Source(simple, options, new Sites(simple)), terms);
}

/** From the whole input's down to the largest cluster's. The small ones lie closer together, as they differ more. */
function sidesFor(loads: readonly Load[]): number[] {
  if (loads.length === 0) return [];
  const least = loads.reduce((side, { cluster }) => Math.max(side, cluster.width, cluster.height), 0);
  const whole = clusterOf(loads.flatMap(({ cluster }) => cluster.stops));
  const most = Math.max(whole.width, whole.height);
  const between = (step: number): number => least + (most - least) * (1 - step / (SIDES - 1)) ** 2;
  return [...new Set(Array.from({ length: SIDES }, (_, step) => (step === 0 ? most : between(step))))];
}
