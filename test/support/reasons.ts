import { expect } from 'vitest';
import type { Job } from '../../src/gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import { expectNone, isClose } from './agreement.js';
import { resultSequences } from './checked-solve.js';
import { insertions } from './exhaustive.js';
import { evaluateRoute } from './oracle/evaluate.js';
import { ModelReader, tasksOf } from './oracle/reader.js';
import type { Violation } from './oracle/types.js';
import type { Outcome, Reason } from './outcome.js';
import { overTheWire } from './solve.js';

interface Attempt {
  readonly vehicleId: string;
  readonly violations: Violation[];
  readonly addedCost: number;
}

/** What is untrue in the reasons for one job, given what happens at every place that it could go. */
function untruths(job: Job, reasons: Reason[], attempts: Attempt[]): string[] {
  const feasible = attempts.filter(({ violations }) => violations.length === 0);
  const cheapest = Math.min(...feasible.map(({ addedCost }) => addedCost));
  const found: string[] = [];
  if (cheapest < job.penalty - 1e-3) found.push(`it fits for ${cheapest}, less than its penalty`);
  if (feasible.length > 0 && !reasons.some(({ key }) => key === 'penalty')) found.push(`it fits for ${cheapest}`);
  for (const { key, dimId, limit, value, count } of reasons) {
    if (key === 'penalty') {
      if (!isClose(limit!, job.penalty) || !isClose(value!, cheapest))
        found.push(`the cheapest place costs ${cheapest}`);
      continue;
    }
    const isSame = (violation: Violation) => violation.key === key && (violation.dimId ?? dimId) === dimId;
    const stopped = attempts.filter(({ violations }) => violations.some(isSame));
    const vehicles = new Set(stopped.map(({ vehicleId }) => vehicleId)).size;
    if (!(count! >= 1 && count! <= vehicles)) found.push(`${key} can stop ${vehicles} vehicles, not ${count}`);
  }
  return found.map((untruth) => `${job.id}: ${untruth}; told ${JSON.stringify(reasons)}`);
}

/** Tries each job left out at every place in a feasible plan, and holds its reasons to what happens there. */
export function expectTrueReasons(sent: SolveRequest, outcome: Outcome): void {
  const request = overTheWire(sent);
  const reader = new ModelReader(request.model!, request.now);
  const routes = resultSequences(request, outcome);
  const { served, reasons } = outcome;
  for (const job of request.model!.jobs.filter((each) => !served.includes(tasksOf(each)[0].taskId))) {
    const attempts = routes.flatMap((route) => {
      const before = evaluateRoute(reader, route).cost;
      return insertions(route.taskId, job, route.lockedCount).map((taskId) => {
        const { violations, cost } = evaluateRoute(reader, { ...route, taskId, compartmentId: [] });
        return { vehicleId: route.vehicleId, violations, addedCost: cost - before };
      });
    });
    const [own, ...others] = tasksOf(job).map((task) => reasons.filter(({ taskId }) => taskId === task.taskId));
    for (const other of others) expect(other.map(({ key }) => key)).toEqual(own.map(({ key }) => key));
    expectNone(untruths(job, own, attempts));
  }
}
