import { pointOf } from '../../engine/index.js';
import type { SolutionResponse } from '../../gen/dray/periodic/v1/periodic.js';
import type { Bulletin, Scribe } from '../reporter.js';
import type { Compiled } from '../routing/compile/index.js';
import { shapesOf } from '../routing/report/index.js';
import { reportRoutes, withIdleVehicles } from '../routing/report/routes.js';
import { counted, listed, quote } from '../wording.js';
import { breachesOf, omissionsOf } from './infeasibilities.js';
import { toSequences } from './sequences.js';

const OBJECTIVE_NAMES = ['cost', 'balance'];
const MOST_JOBS_NAMED = 10;
const NOTHING = { frontier: [], warnings: [], objectives: [], omissions: [] };

/** `noun` is what the model calls a job. */
export function periodicScribe(compiled: Compiled, isEvaluation: boolean, noun: string): Scribe<SolutionResponse> {
  return {
    shapeField: 'routeSegments',
    shapes: (roads) => (isEvaluation ? shapesOf(compiled, roads) : undefined),
    plan: (bulletin) => (isEvaluation ? instanceOf(compiled, bulletin) : frontierOf(compiled, bulletin, noun)),
    heartbeat: (_, progress) => ({ ...NOTHING, progress }),
  };
}

function frontierOf(compiled: Compiled, bulletin: Bulletin, noun: string): SolutionResponse {
  const { catalogue } = compiled;
  const {
    frontier = [],
    schedule: { unserved },
    progress,
    warnings,
    explanations = [],
  } = bulletin;
  const names = unserved.slice(0, MOST_JOBS_NAMED).map((job) => quote(catalogue.jobs.ids[job]));
  const omitted = `the cheapest plan leaves out ${counted(unserved.length, noun)}: ${listed(names, unserved.length)}`;
  return {
    ...NOTHING,
    frontier: frontier.map(({ plan, cost, balance }) => ({
      taskSequence: toSequences(catalogue, plan),
      objectives: [cost, balance],
      objectiveNames: OBJECTIVE_NAMES,
    })),
    progress,
    warnings: unserved.length > 0 ? [...warnings, omitted] : warnings,
    omissions: omissionsOf(compiled, explanations),
  };
}

function instanceOf(compiled: Compiled, { schedule, progress, warnings, shapes }: Bulletin): SolutionResponse {
  const { cost, balance } = pointOf(compiled.problem, schedule);
  const routes = reportRoutes(compiled, withIdleVehicles(compiled, schedule.routes), shapes);
  return {
    ...NOTHING,
    instance: {
      routes: routes.map((route, vehicle) => ({ ...route, day: compiled.catalogue.dayOf(vehicle) })),
      infeasibilities: breachesOf(compiled, schedule.routes),
    },
    objectives: [cost, balance],
    progress,
    warnings,
  };
}
