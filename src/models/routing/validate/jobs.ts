import type { Job_Task } from '../../../gen/dray/routing/v1/model.js';
import type { Place } from '../../place.js';
import { figure, quote } from '../../wording.js';
import type { Catalogue } from '../catalogue.js';
import type { AttributeChecker } from './attributes.js';
import { checkEach, checkId, checkReference, checkRelation } from './references.js';

export function checkJobs(model: Place, catalogue: Catalogue, checker: AttributeChecker): void {
  let taskIndex = 0;
  checkEach(model, 'jobs', catalogue.jobs, (place, job) => {
    const { pickupTask, dropoffTask, penalty, vehicleRelations, compartmentRelations } = job;
    if (!pickupTask && !dropoffTask) place.error('has no task: it needs a pickupTask, a dropoffTask or both');
    place.nonNegative('penalty', penalty);
    if (penalty === 0) place.at('penalty').warn('is zero, so the job is left out unless doing it costs nothing', 0);
    if (vehicleRelations) {
      checkRelation(place.at('vehicleRelations'), vehicleRelations, 'vehicleIds', catalogue.vehicles);
    }
    if (compartmentRelations) {
      checkRelation(place.at('compartmentRelations'), compartmentRelations, 'compartmentIds', catalogue.compartments);
    }
    if (pickupTask) checkTask(place, taskIndex++, catalogue, checker);
    if (dropoffTask) checkTask(place, taskIndex++, catalogue, checker);
    if (pickupTask && dropoffTask) warnOfOddLoads(place, pickupTask, dropoffTask, catalogue);
  });
}

function checkTask(job: Place, index: number, catalogue: Catalogue, checker: AttributeChecker): void {
  const { task, field } = catalogue.tasks.items[index];
  const place = job.at(field, undefined, task.taskId);
  checkId(place, 'taskId', catalogue.tasks, index);
  checkReference(place.at('locationId'), catalogue.locations, task.locationId);
  task.attributes.forEach((attribute, position) => {
    const own = place.at('attributes', position);
    checker.checkDemand(own, attribute);
    attribute.vehicleIds.forEach((id, i) => checkReference(own.at('vehicleIds', i), catalogue.vehicles, id));
  });
  if (task.predecessors) checkRelation(place.at('predecessors'), task.predecessors, 'taskIds', catalogue.tasks);
  if (task.successors) checkRelation(place.at('successors'), task.successors, 'taskIds', catalogue.tasks);
}

function warnOfOddLoads(job: Place, pickup: Job_Task, dropoff: Job_Task, { dimensions }: Catalogue): void {
  for (const { id, kind } of dimensions.items) {
    if (kind !== 'capacity' || id === undefined) continue;
    const loaded = usualQuantity(pickup, id);
    const left = loaded + usualQuantity(dropoff, id);
    if (loaded < 0) {
      job.at('pickupTask').warn(`has a negative quantity of ${quote(id)}, so it unloads`, loaded);
    }
    if (Math.abs(left) > 1e-6 * Math.abs(loaded)) {
      job.warn(`has quantities of ${quote(id)} that sum to ${figure(left)}, not zero, so it changes the load for good`);
    }
  }
}

/** On the vehicles that no attribute names. */
function usualQuantity({ attributes }: Job_Task, dimension: string): number {
  const last = attributes.findLast(
    ({ dimensionId, quantity, vehicleIds }) =>
      dimensionId === dimension && quantity !== undefined && vehicleIds.length === 0,
  );
  return last?.quantity ?? 0;
}
