import {
  InternalDimension_eMeasurementUnit as Unit,
  Job_VehicleRelation_Type as Relation,
  Planar_Rounding,
} from '../../gen/dray/routing/v1/model.js';
import type { Job, Location, Vehicle, VehicleCostClass, Window } from '../../gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../gen/dray/routing/v1/service.js';
import { solveRequestSchema } from '../../schema/routing.js';
import { FOR_EVER, type Sketch } from '../sketch.js';
import type { FleetVehicle, Instance, Interval, Legs, Order, Rounding, Visit } from './instance.js';

const [TIME, DISTANCE, LOAD] = ['time', 'distance', 'load'];
const GENERATOR = 'legs';
const CLASS = 'vehicle';
const LEAST_PENALTY = 1e9;

/** `planar` rounds to whole numbers, so for decimals the points are magnified and `transitCoef` shrinks the legs. */
const PLANAR: Readonly<Record<Rounding, { rounding: Planar_Rounding; scale: number }>> = {
  none: { rounding: Planar_Rounding.NONE, scale: 1 },
  nearest: { rounding: Planar_Rounding.NEAREST, scale: 1 },
  down: { rounding: Planar_Rounding.DOWN, scale: 1 },
  up: { rounding: Planar_Rounding.UP, scale: 1 },
  trunc1: { rounding: Planar_Rounding.DOWN, scale: 10 },
  round3: { rounding: Planar_Rounding.NEAREST, scale: 1000 },
};

/** Times, distances and costs keep the file's own units, whatever the dimensions call them. */
export function toRequest(instance: Instance): SolveRequest {
  const { legs, speed, fleet } = instance;
  const scale = 'points' in legs ? PLANAR[legs.rounding].scale : 1;
  const hasLoad = fleet.some((vehicle) => vehicle.capacity !== undefined);
  const builder = new Builder(instance, hasLoad);
  const request: Sketch<SolveRequest> = {
    model: {
      dimensions: {
        timeConfig: speed === undefined ? undefined : { id: TIME, measurementUnit: Unit.MINUTES, slackMax: FOR_EVER },
        distanceConfig: { id: DISTANCE, measurementUnit: Unit.KILOMETRES },
        capacityDimensions: hasLoad ? [{ id: LOAD, units: 'units' }] : [],
      },
      locations: builder.locations(scale),
      jobs: instance.orders.map((order) => builder.job(order)),
      vehicles: fleet.map((vehicle, position) => builder.vehicle(vehicle, position)),
      vehicleClasses: [
        {
          id: CLASS,
          attributes: [
            ...builder.onTime({ transitGeneratorId: GENERATOR, transitCoef: 1 / scale / (speed ?? 1) }),
            { dimensionId: DISTANCE, transitGeneratorId: GENERATOR, transitCoef: 1 / scale },
          ],
        },
      ],
      vehicleCostClasses: [...new Map(fleet.map((vehicle) => [costClassId(vehicle), vehicle])).values()].map(costClass),
      transitGenerators: [
        'points' in legs
          ? { id: GENERATOR, planar: { rounding: PLANAR[legs.rounding].rounding } }
          : { id: GENERATOR, matrix: { locationIds: instance.nodeIds, values: legs.matrix } },
      ],
    },
  };
  return solveRequestSchema.fromJson(request);
}

class Builder {
  private readonly penalty: number;

  constructor(
    private readonly instance: Instance,
    private readonly hasLoad: boolean,
  ) {
    this.penalty = prohibitivePenalty(instance);
  }

  onTime<Attribute extends object>(attribute: Attribute): (Attribute & { dimensionId: string })[] {
    return this.instance.speed === undefined ? [] : [{ dimensionId: TIME, ...attribute }];
  }

  locations(scale: number): Sketch<Location>[] {
    const { nodeIds, legs, geocodes, fleet } = this.instance;
    // Arrival windows bind neither end of a shift, so one that has always closed forbids just the reloads.
    const noReloads = fleet.flatMap(({ isSingleTrip }, position) =>
      isSingleTrip ? this.onTime({ vehicleId: vehicleId(position), arrivalWindows: windows([0, 0]) }) : [],
    );
    return nodeIds.map((id, node) => ({
      id,
      geocode: geocodes?.[node],
      point: 'points' in legs ? { x: legs.points[node][0] * scale, y: legs.points[node][1] * scale } : undefined,
      attributes: node === fleet[0].depot ? noReloads : [],
    }));
  }

  job({ pickup, dropoff, load, prize, vehicles }: Order): Sketch<Job> {
    return {
      id: dropoff.id,
      penalty: prize ?? this.penalty,
      pickupTask: pickup && this.task(pickup, load),
      dropoffTask: this.task(dropoff, -load || 0),
      vehicleRelations: vehicles && this.relation(vehicles),
    };
  }

  vehicle(vehicle: FleetVehicle, position: number): Sketch<Vehicle> {
    const { depot, window, capacity, maxDistance, maxDuration } = vehicle;
    const stop = {
      locationId: this.instance.nodeIds[depot],
      attributes: window && this.onTime({ windows: windows(window) }),
    };
    return {
      id: vehicleId(position),
      classId: CLASS,
      costClassId: costClassId(vehicle),
      shift: { shiftStart: stop, shiftEnd: stop },
      capacities: [
        { dimensionId: LOAD, capacity },
        { dimensionId: DISTANCE, capacity: maxDistance },
      ].filter((limit) => limit.capacity !== undefined),
      maxDuration,
    };
  }

  private task({ id, node, service, window }: Visit, load: number): Sketch<Job['pickupTask']> {
    return {
      taskId: id,
      locationId: this.instance.nodeIds[node],
      attributes: [
        ...this.onTime({ quantity: service, windows: windows(window) }),
        ...(this.hasLoad ? [{ dimensionId: LOAD, quantity: load }] : []),
      ],
    };
  }

  /** An empty list would restrict nothing, so "no vehicle" is said by excluding them all. */
  private relation(vehicles: readonly number[]): Sketch<Job['vehicleRelations']> {
    const { fleet } = this.instance;
    if (vehicles.length === fleet.length) return undefined;
    if (vehicles.length > 0) return { type: Relation.INCLUSIVE, vehicleIds: vehicles.map(vehicleId) };
    return { type: Relation.EXCLUSIVE, vehicleIds: [...fleet.keys()].map(vehicleId) };
  }
}

function vehicleId(position: number): string {
  return `vehicle-${position + 1}`;
}

function costClassId({ fixedCost, distanceCost }: FleetVehicle): string {
  return `fixed-${fixedCost}-rate-${distanceCost}`;
}

function costClass(vehicle: FleetVehicle): Sketch<VehicleCostClass> {
  const attributes = [{ dimensionId: DISTANCE, transitCostCoef: vehicle.distanceCost }];
  return { id: costClassId(vehicle), fixedCost: vehicle.fixedCost, attributes };
}

function windows(interval: Interval | undefined): Window[] {
  return interval ? [{ start: interval[0], end: Math.min(interval[1], FOR_EVER) }] : [];
}

/** For orders that must be served: far more than the dearest vehicle would charge for one alone. */
function prohibitivePenalty({ legs, fleet }: Instance): number {
  const trip = 3 * longestLeg(legs);
  const dearest = fleet.reduce((most, vehicle) => Math.max(most, vehicle.fixedCost + vehicle.distanceCost * trip), 0);
  return Math.min(Math.max(LEAST_PENALTY, 10 ** Math.ceil(Math.log10(100 * dearest))), FOR_EVER);
}

/** Or a bound on it. */
function longestLeg(legs: Legs): number {
  if ('matrix' in legs) return legs.matrix.reduce((most, leg) => Math.max(most, leg), 0);
  const [[x0, y0]] = legs.points;
  return 2 * legs.points.reduce((most, [x, y]) => Math.max(most, Math.hypot(x - x0, y - y0)), 0);
}
