import { DrayError } from '../../../src/base/errors.js';
import { InternalDimension_eMeasurementUnit as Unit, type Model } from '../../../src/gen/dray/routing/v1/model.js';
import { modelSchema } from '../../../src/schema/routing.js';

export interface Place {
  readonly latitude: number;
  readonly longitude: number;
}

/** Two times such as `08:30`. Those of the next day go on from `24:00`. */
type Period = readonly [start: string, end: string];

export interface Vehicles {
  /** With a count, they are called `van-1`, `van-2` and so on. */
  readonly count?: number;
  /** By default there is no limit. */
  readonly capacity?: number;
  readonly shift?: Period;
  /** For each that is used. */
  readonly fixedCost?: number;
  /** By default 1. */
  readonly costPerKm?: number;
  /** For driving, service and waiting. */
  readonly costPerHour?: number;
}

export interface Order extends Place {
  readonly load?: number;
  readonly serviceMinutes?: number;
  /** When the service may begin. */
  readonly window?: Period;
  /** The cost of leaving it out. By default 1,000,000. */
  readonly penalty?: number;
}

const DEPOT = 'depot';

/** Makes the usual model: vehicles that load at one depot, deliver, and return. Times are minutes, and distances km. */
export class ModelBuilder {
  private readonly lists = {
    locations: [] as object[],
    jobs: [] as object[],
    vehicles: [] as object[],
    vehicleCostClasses: [] as object[],
  };

  constructor({ latitude, longitude }: Place) {
    this.lists.locations.push({ id: DEPOT, geocode: { latitude, longitude } });
  }

  addVehicles(
    name: string,
    { count, capacity, shift, fixedCost = 0, costPerKm = 1, costPerHour = 0 }: Vehicles = {},
  ): this {
    const perMinute = costPerHour / 60;
    const atDepot = {
      locationId: DEPOT,
      attributes: [{ dimensionId: 'time', windows: windowsOf(shift, name, 'shift') }],
    };
    this.lists.vehicleCostClasses.push({
      id: name,
      fixedCost,
      attributes: [
        { dimensionId: 'time', transitCostCoef: perMinute, taskCostCoef: perMinute, slackCostCoef: perMinute },
        { dimensionId: 'distance', transitCostCoef: costPerKm },
      ],
    });
    for (let number = 1; number <= (count ?? 1); number++) {
      this.lists.vehicles.push({
        id: count === undefined ? name : `${name}-${number}`,
        classId: 'roads',
        costClassId: name,
        shift: { shiftStart: atDepot, shiftEnd: atDepot },
        capacities: capacity === undefined ? [] : [{ dimensionId: 'load', capacity }],
      });
    }
    return this;
  }

  /** The id is that of its job and of its one task. */
  addOrder(id: string, { latitude, longitude, load = 0, serviceMinutes = 0, window, penalty = 1e6 }: Order): this {
    const attributes = [
      { dimensionId: 'time', quantity: serviceMinutes, windows: windowsOf(window, id, 'window') },
      { dimensionId: 'load', quantity: 0 - load },
    ];
    this.lists.locations.push({ id: `at ${id}`, geocode: { latitude, longitude } });
    this.lists.jobs.push({ id, penalty, dropoffTask: { taskId: id, locationId: `at ${id}`, attributes } });
    return this;
  }

  /** An ordinary model, to which anything else may be added. */
  build(): Model {
    const attributes = [
      { dimensionId: 'time', transitGeneratorId: 'roadnetwork_time' },
      { dimensionId: 'distance', transitGeneratorId: 'roadnetwork_distance' },
    ];
    return modelSchema.fromJson({
      ...this.lists,
      dimensions: {
        // A vehicle that is early may wait.
        timeConfig: { id: 'time', measurementUnit: Unit.MINUTES, slackMax: 1e6 },
        distanceConfig: { id: 'distance', measurementUnit: Unit.KILOMETRES },
        capacityDimensions: [{ id: 'load', units: '' }],
      },
      vehicleClasses: [{ id: 'roads', attributes }],
    });
  }
}

function windowsOf(period: Period | undefined, id: string, path: string): object[] {
  const [start, end] = (period ?? []).map((time) => {
    const [, hours, minutes] = /^(\d{1,3}):([0-5]\d)$/.exec(time) ?? [];
    if (hours) return 60 * Number(hours) + Number(minutes);
    throw new DrayError('invalid', [
      { path, id, value: JSON.stringify(time), message: 'must be a time such as 08:30' },
    ]);
  });
  return period ? [{ start, end }] : [];
}
