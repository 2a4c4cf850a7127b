import type { Job } from '../../../src/gen/dray/routing/v1/model.js';
import { except, only, task, taskAttribute } from '../builders.js';
import { Trip } from '../wire-values.js';
import { type Cast, type Draw, HORIZON } from './features.js';
import { timeWindow, visitWindows } from './windows.js';

function loadAttributes(cast: Cast, amounts: number[], sign: number) {
  return cast.loads.map((id, index) => taskAttribute(id, { quantity: sign * amounts[index] || 0 }));
}

/** A task at a customer, with windows that open between `earliest` and `latest`. */
function visit(draw: Draw, cast: Cast, id: string, place: string, loads: any[], earliest?: number, latest?: number) {
  const attributes = [...loads];
  if (draw.uses('vehicleAttributes', 0.4)) {
    const vehicleIds = [...new Set([draw.pick(cast.vehicles), draw.pick(cast.vehicles)])];
    const quantity = draw.chance(0.7) ? draw.amount(0, 25) : undefined;
    const windows = draw.uses('windows', 0.4) ? visitWindows(draw, earliest, latest) : [];
    attributes.push(taskAttribute('time', { quantity, windows, vehicleIds }));
  }
  if (draw.uses('distanceLimits', 0.15)) {
    attributes.push(taskAttribute('distance', { quantity: draw.amount(0, 4), windows: [[0, draw.amount(60, 150)]] }));
  }
  if (draw.uses('loadWindows', 0.25)) {
    attributes.push(taskAttribute('load', { windows: [[draw.pick([0, 0, 2]), draw.amount(8, 16)]] }));
  }
  const windows = draw.uses('windows', 0.75) ? visitWindows(draw, earliest, latest) : undefined;
  return task(id, place, { time: draw.chance(0.8) ? draw.amount(0, 12) : undefined, windows, attributes });
}

function depotPickup(draw: Draw, cast: Cast, id: string, loads: any[]) {
  const release = draw.uses('releaseTimes', 0.5) ? draw.amount(0, 150) : 0;
  const closes = draw.uses('pickupWindows', 0.5);
  const open = release > 0 ? [[release, draw.pick([HORIZON * 2, 1e6])]] : undefined;
  const windows = closes ? [timeWindow(draw, release, release + draw.amount(20, 200))] : open;
  const time = draw.has('loadingTimes') ? draw.amount(0, 6) : undefined;
  return { release, pickupTask: task(id, draw.pick(cast.depots), { time, windows, attributes: loads }) };
}

function tasksOf(draw: Draw, cast: Cast, index: number, mayPair: boolean, singleShare: number) {
  const amounts = cast.loads.map(() => (draw.chance(0.1) ? 0 : draw.amount(1, 8)));
  const loads = (sign: number) => loadAttributes(cast, amounts, sign);
  const place = cast.places[index % cast.places.length];
  const kinds = (['depotPickups', 'depotPickups', 'pairs'] as const).filter((kind) => draw.has(kind));
  if (!mayPair || kinds.length === 0 || draw.chance(singleShare)) {
    const sign = draw.uses('preloads', 0.7) ? -1 : 1;
    const field = sign > 0 === draw.chance(0.8) ? 'pickupTask' : 'dropoffTask';
    return { [field]: visit(draw, cast, `s${index}`, place, loads(sign)) };
  }
  const unloads = loads(draw.uses('unbalancedPairs', 0.4) ? draw.pick([-0.5, -1.5, 0]) : -1);
  if (draw.uses('vehicleAttributes', 0.1) && draw.has('unbalancedPairs')) {
    unloads.push(taskAttribute('load', { quantity: -1, vehicleIds: [draw.pick(cast.vehicles)] }));
  }
  if (draw.pick(kinds) === 'depotPickups') {
    const { release, pickupTask } = depotPickup(draw, cast, `p${index}`, loads(1));
    return { pickupTask, dropoffTask: visit(draw, cast, `d${index}`, place, unloads, release) };
  }
  const origin = draw.pick(cast.places);
  return {
    pickupTask: visit(draw, cast, `p${index}`, origin, loads(1), 0, 150),
    dropoffTask: visit(draw, cast, `d${index}`, place, unloads, 150),
  };
}

function relation(draw: Draw, field: 'vehicleIds' | 'taskIds' | 'compartmentIds', ids: string[]) {
  return draw.chance(0.5) ? only(field, ...draw.some(ids, 0.6)) : except(field, ...draw.some(ids, 0.35));
}

/** Up to `count` jobs, with at most `maxTasks` tasks between them. */
export function randomJobs(draw: Draw, cast: Cast, count: number, maxTasks: number): Job[] {
  const jobs: Job[] = [];
  const tasks = [];
  const singleShare = draw.pick([0, 0.2, 0.5]);
  while (jobs.length < count && tasks.length < maxTasks) {
    const job: Job = {
      id: `j${jobs.length}`,
      ...tasksOf(draw, cast, jobs.length, tasks.length + 2 <= maxTasks, singleShare),
      penalty: draw.uses('optionalJobs', 0.5) ? draw.amount(5, 120) : 10_000,
    };
    if (draw.uses('vehicleRelations', 0.4)) job.vehicleRelations = relation(draw, 'vehicleIds', cast.vehicles);
    if (draw.uses('compartments', 0.3)) job.compartmentRelations = relation(draw, 'compartmentIds', cast.compartments);
    jobs.push(job);
    tasks.push(...[job.pickupTask, job.dropoffTask].filter((each) => each !== undefined));
  }
  const taskIds = tasks.map(({ taskId }) => taskId);
  for (const each of tasks) {
    const others = taskIds.filter((id) => id !== each.taskId);
    if (draw.uses('trips', 0.25))
      each.tripConstraints = draw.pick([[Trip.first], [Trip.last], [Trip.first, Trip.last]]);
    if (draw.uses('adjacency', 0.25)) each.predecessors = relation(draw, 'taskIds', others);
    if (draw.uses('adjacency', 0.25)) each.successors = relation(draw, 'taskIds', others);
  }
  return jobs;
}
