// A second, slow statement of what a routing model means. It reads the request message directly and shares no code
// with the product, so that the two can be held to the same answer.

import type { TaskSequence, Vehicle } from '../../../src/gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../../src/gen/dray/routing/v1/service.js';
import { sequence } from '../builders.js';
import { stow } from './compartments.js';
import { ModelReader, tasksOf } from './reader.js';
import { orderViolations } from './relations.js';
import { startIntervals, walkFromBestStart } from './start.js';
import type { Dimension, PlanValuation, RouteValuation, Track, Violation, Visit } from './types.js';
import { type Course, sum, walk } from './walk.js';

function courseOf(
  reader: ModelReader,
  vehicle: Vehicle,
  dimension: Dimension,
  visits: Visit[],
  locked: number,
): Course {
  const isTime = dimension.kind === 'time';
  const isHeld = isTime && reader.now !== undefined && visits[locked + 1].task;
  return {
    dimension,
    taskIds: visits.map(({ taskId }) => taskId),
    demands: reader.demands(vehicle, dimension, visits),
    prices: reader.prices(vehicle, dimension),
    triggers: reader.triggers(vehicle, dimension),
    capacity: reader.capacity(vehicle, dimension),
    maxDuration: (isTime ? vehicle.maxDuration : undefined) ?? Infinity,
    hold: isHeld ? { position: locked, until: reader.now! } : undefined,
  };
}

function idleTrack(dimId: string, value: number): Track {
  const still = { startValue: value, endValue: value, cost: 0 };
  const stop = { ...still, slackValue: 0, slackCost: 0, tardyValue: 0, tardyCost: 0 };
  const nothing = { breaks: [], violations: [], excess: 0, costWithoutBreaks: 0, cost: 0 };
  return { dimId, stops: [stop, stop], legs: [still], ...nothing };
}

export function evaluateRoute(reader: ModelReader, route: TaskSequence): RouteValuation {
  const { vehicleId, taskId: taskIds, compartmentId, lockedCount = 0, startedAt } = route;
  const vehicle = reader.model.vehicles.find(({ id }) => id === vehicleId)!;
  const visits = reader.route(vehicle, taskIds);
  const isUsed = taskIds.length > 0;
  const noRoad: Violation[] = [];

  const tracks = reader.dimensions.map((dimension) => {
    const windows = reader.taskWindows(vehicle, dimension, visits[0]);
    const isTime = dimension.kind === 'time';
    const intervals =
      isTime && startedAt !== undefined
        ? [{ start: startedAt, end: startedAt }]
        : startIntervals(windows, isTime && lockedCount === 0 ? reader.now : undefined);
    const earliest = Math.min(...intervals.map(({ start }) => start));
    if (!isUsed) return idleTrack(dimension.id, earliest);

    const course = courseOf(reader, vehicle, dimension, visits, lockedCount);
    for (const { taskId } of visits.filter((_, position) => course.demands[position].isForbidden)) {
      noRoad.push({ key: 'no-road', taskId, dimId: dimension.id });
    }
    if (isTime) return walkFromBestStart(course, intervals);
    return walk(course, earliest + sum(visits.map((visit) => reader.preload(vehicle, dimension, visit))));
  });

  const stowage = isUsed ? stow(reader, vehicle, visits, compartmentId) : { compartmentIds: [], violations: [] };
  const fixedCost = isUsed ? reader.fixedCost(vehicle) : 0;
  return {
    vehicleId,
    visits,
    tracks,
    compartmentIds: stowage.compartmentIds,
    violations: [
      ...tracks.flatMap((track) => track.violations),
      ...noRoad,
      ...orderViolations(vehicle, visits),
      ...stowage.violations,
    ],
    fixedCost,
    cost: fixedCost + sum(tracks.map(({ cost }) => cost)),
  };
}

export function sequencesOf({ routes, model }: SolveRequest): TaskSequence[] {
  return routes.length > 0 ? routes : model!.taskSequence;
}

/** Schedules and prices these sequences, or the request's own. There is a route for every vehicle. */
export function evaluateSlowly(request: SolveRequest, sequences = sequencesOf(request)): PlanValuation {
  const { vehicles, jobs } = request.model!;
  const reader = new ModelReader(request.model!, request.now);
  const routes = vehicles.map(({ id }) =>
    evaluateRoute(reader, sequences.find(({ vehicleId }) => vehicleId === id) ?? sequence(id, [])),
  );
  const listed = new Set(sequences.flatMap(({ taskId }) => taskId));
  const unserved = jobs.filter((job) => tasksOf(job).some(({ taskId }) => !listed.has(taskId)));
  const objective = sum(routes.map(({ cost }) => cost)) + sum(unserved.map(({ penalty }) => penalty));
  return { routes, violations: routes.flatMap(({ violations }) => violations), unserved, objective };
}
