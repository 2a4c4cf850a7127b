import { remembered } from '../../base/memo.js';
import { attendanceOf } from '../../engine/index.js';
import type { Explanation, RouteSchedule } from '../../engine/plan.js';
import type { SolutionResponse_Infeasibility as Infeasibility } from '../../gen/dray/routing/v1/solution.js';
import type { Compiled } from '../routing/compile/index.js';
import { reportInfeasibilities } from '../routing/report/infeasibilities.js';
import { counted, listed } from '../wording.js';

type Info = Infeasibility['infeasibilityInfo'][number];

const MOST_DAYS_NAMED = 12;

/** One entry for each task: what its routes break, day by day, and then what its job's days do. */
export function breachesOf(compiled: Compiled, routes: readonly RouteSchedule[]): Infeasibility[] {
  const { problem, catalogue } = compiled;
  const { duties, patterns } = problem.calendar!;
  const byTask = new Map<string, Info[]>();
  const note = (taskId: string, info: Omit<Info, 'constrainingTaskIds'>): unknown =>
    remembered(byTask, taskId, () => []).push({ count: 1, constrainingTaskIds: [], ...info });

  for (const route of routes) {
    const { day, isOff } = duties[problem.vehicles[route.vehicle]];
    for (const { taskId, infeasibilityInfo } of reportInfeasibilities(compiled, [route], [])) {
      for (const info of infeasibilityInfo) note(taskId, { ...info, message: `${info.message}, on day ${day}` });
    }
    // Otherwise the late return says as much.
    if (isOff && !route.breaches.some(({ stop }) => stop > route.tasks.length)) {
      note(catalogue.tasks.ids[route.tasks[0]], { message: `day-off: the route is on a day off, on day ${day}` });
    }
  }
  attendanceOf(problem, routes).forEach(({ days, owners, isOnPattern }, job) => {
    const [limit, value] = [patterns[job][0].length, days.length];
    const named = listed(days.slice(0, MOST_DAYS_NAMED).map(String), value);
    const fault =
      limit === value
        ? `its days, ${named}, are none of its patterns`
        : `it needs ${counted(limit, 'visit')}, and has ${value}`;
    for (const id of problem.jobs[job].tasks.map((task) => catalogue.tasks.ids[task])) {
      if (!isOnPattern) note(id, { message: `pattern: ${fault}`, limit, value });
      if (owners.length > 1)
        note(id, {
          message: `territory: it is shared by ${owners.length} territories`,
          limit: 1,
          value: owners.length,
        });
    }
  });
  return Array.from(byTask, ([taskId, infeasibilityInfo]) => ({ taskId, infeasibilityInfo }));
}

/** The engine tries a job on single routes, so one that fits some of them has failed for want of a whole pattern. */
export function omissionsOf(compiled: Compiled, explanations: readonly Explanation[]): Infeasibility[] {
  const reworded = explanations.map((explanation) => {
    const fit = explanation.reasons.find(({ kind }) => kind === 'penalty');
    if (fit === undefined || fit.value >= fit.limit) return explanation;
    const price = compiled.problem.calendar!.hidesPenalties ? '' : ' for less than its penalty';
    const note = `it fits on some days, but no whole pattern was found${price}`;
    return { ...explanation, reasons: [{ ...fit, note }, ...explanation.reasons.filter((it) => it !== fit)] };
  });
  return reportInfeasibilities(compiled, [], reworded);
}
