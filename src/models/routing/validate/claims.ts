import type { Model } from '../../../gen/dray/routing/v1/model.js';
import type { Claim } from '../../limits.js';

export function modelClaims({
  jobs,
  vehicles,
  transitGenerators,
  dimensions,
}: Pick<Model, 'jobs' | 'transitGenerators' | 'dimensions'> & { vehicles: readonly unknown[] }): Claim[] {
  // A job without tasks counts as one, so that a flood of those is refused as well.
  const tasks = jobs.reduce((sum, job) => sum + (job.pickupTask && job.dropoffTask ? 2 : 1), 0);
  const cells = transitGenerators.reduce(
    (sum, { matrix }) => sum + (matrix ? Math.max(matrix.locationIds.length ** 2, matrix.values.length) : 0),
    0,
  );
  return [
    { limit: 'maxTasks', path: 'model.jobs', amount: tasks },
    { limit: 'maxVehicles', path: 'model.vehicles', amount: vehicles.length },
    { limit: 'maxMatrixCells', path: 'model.transitGenerators', amount: cells },
    {
      limit: 'maxCapacityDimensions',
      path: 'model.dimensions.capacityDimensions',
      amount: dimensions?.capacityDimensions.length ?? 0,
    },
  ];
}
