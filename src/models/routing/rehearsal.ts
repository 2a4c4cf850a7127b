import { Random } from '../../engine/random.js';
import type { SolveRequest } from '../../gen/dray/routing/v1/service.js';
import { solveRequestSchema } from '../../schema/routing.js';

const JOBS = 150;
const VEHICLES = 20;
const STEPS = 6000;

/** Deliveries scattered over a square, with their distances in a matrix. */
export function rehearsal(): SolveRequest {
  const random = new Random(1);
  const sites = Array.from({ length: JOBS + 1 }, (_, i) => ({ id: `${i}`, x: random.next(), y: random.next() }));
  const depot = { locationId: sites[0].id };
  const values = sites.flatMap((a) => sites.map((b) => 100 * Math.hypot(a.x - b.x, a.y - b.y)));
  const model = {
    dimensions: {
      distanceConfig: { id: 'distance', measurementUnit: 'KILOMETRES' },
      capacityDimensions: [{ id: 'load', units: 'kg' }],
    },
    locations: sites.map(({ id }) => ({ id })),
    transitGenerators: [{ id: 'legs', matrix: { locationIds: sites.map(({ id }) => id), values } }],
    jobs: sites.slice(1).map(({ id }) => ({
      id,
      penalty: 1e6,
      dropoffTask: {
        taskId: id,
        locationId: id,
        attributes: [{ dimensionId: 'load', quantity: -1 - random.below(20) }],
      },
    })),
    vehicleClasses: [{ id: 'van', attributes: [{ dimensionId: 'distance', transitGeneratorId: 'legs' }] }],
    vehicleCostClasses: [{ id: 'van', fixedCost: 0, attributes: [{ dimensionId: 'distance', transitCostCoef: 1 }] }],
    vehicles: Array.from({ length: VEHICLES }, (_, i) => ({
      id: `${i}`,
      classId: 'van',
      costClassId: 'van',
      shift: { shiftStart: depot, shiftEnd: depot },
      capacities: [{ dimensionId: 'load', capacity: 120 }],
    })),
  };
  return solveRequestSchema.fromJson({ model, options: { maxIterations: STEPS, minIntervalSeconds: 0 } });
}
