import { remembered } from '../../base/memo.js';
import type * as periodic from '../../gen/dray/periodic/v1/periodic.js';
import type { SolutionResponse_Infeasibility as Infeasibility } from '../../gen/dray/routing/v1/solution.js';
import type { SolutionResponse } from '../../gen/dray/territory/v1/territory.js';
import type { Scribe } from '../reporter.js';
import { AT_HOME } from './translate.js';

type Info = Infeasibility['infeasibilityInfo'][number];

const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/the job's vehicleRelations do not allow the vehicle/, "the visit's territoryRelations do not allow the territory"],
  [/a window on "time" is missed by (\S+), where 0 is allowed/, 'the return home is late by $1'],
  [/no vehicle could ever do this job/, 'no territory could ever make this visit'],
  [/the job did not fit/, 'the visit did not fit'],
];

/** Puts what the periodic model would say in the terms of territories. */
export function territoryScribe(scribe: Scribe<periodic.SolutionResponse>): Scribe<SolutionResponse> {
  return {
    ...scribe,
    plan: (bulletin) => translated(scribe.plan(bulletin)),
    heartbeat: (schedule, progress) => translated(scribe.heartbeat(schedule, progress)),
  };
}

function translated({ frontier, instance, omissions, ...rest }: periodic.SolutionResponse): SolutionResponse {
  return {
    ...rest,
    frontier: frontier.map(({ taskSequence, ...point }) => ({
      ...point,
      visitSequence: taskSequence.map(({ vehicleId, dayIndex, taskId }) => ({
        territoryId: vehicleId,
        dayIndex,
        visitId: taskId,
      })),
    })),
    instance: instance && {
      routes: instance.routes.map((route) => ({
        ...route,
        stops: route.stops.map(({ id, sequence, locationId, taskId, attributes }) => ({
          id,
          sequence,
          locationId: locationId.slice(AT_HOME.length),
          visitId: taskId,
          attributes: attributes.map((it) => ({ ...it, tardyValue: 0 })),
        })),
      })),
      infeasibilities: onVisits(instance),
    },
    omissions: omissions.map(({ taskId, infeasibilityInfo }) => ({
      taskId,
      infeasibilityInfo: infeasibilityInfo.map(reworded),
    })),
  };
}

function reworded(info: Info): Info {
  return {
    ...info,
    message: REWORDINGS.reduce((text, [pattern, words]) => text.replace(pattern, words), info.message),
  };
}

/** A late return moves from the end of the shift to the day's last call. */
function onVisits({ routes, infeasibilities }: periodic.SolutionResponse_SolutionInstance): Infeasibility[] {
  const lastCalls = new Map(routes.map(({ stops, day }) => [`${stops.at(-1)!.taskId} ${day}`, stops.at(-2)!.taskId]));
  const byVisit = new Map<string, Info[]>();
  for (const { taskId, infeasibilityInfo } of infeasibilities) {
    for (const info of infeasibilityInfo) {
      const visit = lastCalls.get(`${taskId} ${/on day (\d+)$/.exec(info.message)?.[1]}`) ?? taskId;
      remembered(byVisit, visit, () => []).push(reworded(info));
    }
  }
  return Array.from(byVisit, ([taskId, infeasibilityInfo]) => ({ taskId, infeasibilityInfo }));
}
