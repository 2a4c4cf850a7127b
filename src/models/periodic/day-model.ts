import type { Model } from '../../gen/dray/periodic/v1/periodic.js';
import type { Job, Job_Task, Model as DayModel } from '../../gen/dray/routing/v1/model.js';
import type { Place } from '../place.js';
import { quote } from '../wording.js';

/** All that holds on any one day, as a routing model. Its vehicles have their first shifts, for want of one for all days. */
export function toDayModel(place: Place, model: Model): DayModel {
  const loads = (model.dimensions?.capacityDimensions ?? []).map(({ id }) => id);
  return {
    ...model,
    jobs: model.jobs.map((job, index) => withUsualSigns(place.at('jobs', index, job.id), job, loads)),
    vehicles: model.vehicles.map((vehicle) => ({ ...vehicle, shift: vehicle.shift[0] })),
    taskSequence: [],
  };
}

/** Icepack's own sample has a pickup below zero, and a dropoff above. */
function withUsualSigns(place: Place, job: Job, loads: readonly string[]): Job {
  const { pickupTask, dropoffTask } = job;
  if (!pickupTask || !dropoffTask) return job;
  const has = ({ attributes }: Job_Task, load: string, sign: number): boolean =>
    attributes.some(({ dimensionId, quantity = 0 }) => dimensionId === load && Math.sign(quantity) === sign);
  const swapped = loads.filter(
    (load) =>
      has(pickupTask, load, -1) &&
      has(dropoffTask, load, 1) &&
      !has(pickupTask, load, 1) &&
      !has(dropoffTask, load, -1),
  );
  if (swapped.length === 0) return job;
  place.warn(
    `has a negative pickup and a positive dropoff of ${swapped.map(quote).join(', ')}, so their signs are swapped`,
  );
  const turned = (task: Job_Task): Job_Task => ({
    ...task,
    attributes: task.attributes.map((it) =>
      it.quantity && swapped.includes(it.dimensionId) ? { ...it, quantity: -it.quantity } : it,
    ),
  });
  return { ...job, pickupTask: turned(pickupTask), dropoffTask: turned(dropoffTask) };
}
