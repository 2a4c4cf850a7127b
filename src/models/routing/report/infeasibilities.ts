import { remembered } from '../../../base/memo.js';
import type { Explanation, Reason, RouteSchedule } from '../../../engine/plan.js';
import { NONE } from '../../../engine/problem.js';
import type {
  SolutionResponse_Infeasibility as Infeasibility,
  SolutionResponse_Infeasibility_Info as Info,
} from '../../../gen/dray/routing/v1/solution.js';
import type { Catalogue } from '../catalogue.js';
import type { Compiled } from '../compile/index.js';
import { breachMessage, reasonMessage } from './messages.js';
import { taskIdAt } from './stops.js';

/** One entry for each task: first the rules broken on routes, then the reasons for the jobs left out. */
export function reportInfeasibilities(
  { catalogue, problem }: Compiled,
  routes: readonly RouteSchedule[],
  explanations: readonly Explanation[],
): Infeasibility[] {
  const byTask = new Map<string, Info[]>();
  const infosOf = (taskId: string): Info[] => remembered(byTask, taskId, () => []);
  for (const route of routes) {
    for (const breach of route.breaches.toSorted((a, b) => a.stop - b.stop)) {
      const info = toInfo(catalogue, breachMessage(catalogue, breach), breach, 1);
      infosOf(taskIdAt(catalogue, route, breach.stop)).push(info);
    }
  }
  for (const { job, impossible, reasons } of explanations) {
    for (const reason of reasons) {
      const info = toInfo(catalogue, reasonMessage(catalogue, reason, impossible), reason, reason.count);
      for (const task of problem.jobs[job].tasks) infosOf(catalogue.tasks.ids[task]).push(info);
    }
  }
  return Array.from(byTask, ([taskId, infeasibilityInfo]) => ({ taskId, infeasibilityInfo }));
}

function toInfo(catalogue: Catalogue, message: string, facts: Omit<Reason, 'count'>, count: number): Info {
  return {
    message,
    dimId: facts.dimension === NONE ? undefined : catalogue.dimensions.ids[facts.dimension],
    limit: facts.limit,
    value: facts.value,
    count,
    constrainingTaskIds: facts.otherTask === NONE ? [] : [catalogue.tasks.ids[facts.otherTask]],
  };
}
