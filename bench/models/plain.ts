import { Random } from '../../dist/engine/random.js';
import { Model } from '../../dist/gen/dray/routing/v1/model.js';
import { MeasurementUnit } from '../../dist/index.js';
import { City } from './city.js';

const LARGEST_ORDER = 9;
const CAPACITY = 100;
/** Twenty average orders fill a vehicle, so this leaves a quarter to spare. */
const JOBS_PER_VEHICLE = 16;

/** Deliveries from one depot in the same kind of city as the rich models, with one capacity and no clock. */
export function plainModel(jobCount: number, seed: number): Model {
  const random = new Random(seed);
  const city = new City(random);
  const stops = Array.from({ length: jobCount }, (_, index) => ({
    id: `site-${index + 1}`,
    point: city.nextSite(),
    quantity: -1 - random.below(LARGEST_ORDER),
  }));
  return Model.fromPartial({
    dimensions: {
      distanceConfig: { id: 'distance', measurementUnit: MeasurementUnit.KILOMETRES },
      capacityDimensions: [{ id: 'load', units: 'crates' }],
    },
    locations: [{ id: 'depot', point: city.depot }, ...stops.map(({ id, point }) => ({ id, point }))],
    jobs: stops.map(({ id, quantity }) => ({
      id,
      penalty: 1000,
      dropoffTask: { taskId: id, locationId: id, attributes: [{ dimensionId: 'load', quantity }] },
    })),
    transitGenerators: [{ id: 'straight', planar: {} }],
    vehicleClasses: [{ id: 'van', attributes: [{ dimensionId: 'distance', transitGeneratorId: 'straight' }] }],
    vehicleCostClasses: [{ id: 'van', fixedCost: 0, attributes: [{ dimensionId: 'distance', transitCostCoef: 1 }] }],
    vehicles: Array.from({ length: Math.ceil(jobCount / JOBS_PER_VEHICLE) + 1 }, (_, index) => ({
      id: `van-${index + 1}`,
      classId: 'van',
      costClassId: 'van',
      shift: { shiftStart: { locationId: 'depot' }, shiftEnd: { locationId: 'depot' } },
      capacities: [{ dimensionId: 'load', capacity: CAPACITY }],
    })),
  });
}
