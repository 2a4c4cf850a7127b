import { remembered } from '../../base/memo.js';
import {
  InternalDimension_eMeasurementUnit as Unit,
  Job_VehicleRelation_Type as Relation,
} from '../../gen/dray/routing/v1/model.js';
import type { Job, Vehicle, VehicleClass, VehicleCostClass, Window } from '../../gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../gen/dray/routing/v1/service.js';
import { solveRequestSchema } from '../../schema/routing.js';
import { FOR_EVER, type Sketch } from '../sketch.js';
import type { Day } from './day.js';
import type { VehicleGroup } from './fleet.js';
import type { Order, Visit } from './orders.js';
import { prohibitivePenalty } from './penalty.js';
import type { Site } from './places.js';
import type { Interval } from './timeline.js';
import { KM_PER_MILE } from './units.js';

export const [TIME, DISTANCE] = ['time', 'distance'];
/** Ends an open window, far beyond any plan. */
const HORIZON = 1e7;

/** A request, and what its parts came from. Its jobs are the orders, and its classes the fleet's rows, in order. */
export interface Translation {
  readonly request: SolveRequest;
  /** By location: the first cell that gave it. */
  readonly sites: readonly Site[];
  /** By measure. */
  readonly dimensionIds: readonly string[];
  readonly visits: ReadonlyMap<string, { readonly order: Order; readonly visit: Visit }>;
  /** By generator. */
  readonly profiles: readonly string[];
}

/** Time is in minutes from the first midnight. Jobs, deliveries and vehicles keep the user's ids. */
export function toRequest(day: Day): Translation {
  const { orders, fleet, measures, isInMiles } = day;
  const builder = new Builder(day);
  const { dimensionIds, visits } = builder;
  const jobs = orders.map((order) => builder.job(order));
  const vehicles = fleet.flatMap((group) => builder.vehicles(group));
  const profiles = [...new Set(fleet.flatMap(({ profile, speed }) => (speed === undefined && profile) || []))];
  const request: Sketch<SolveRequest> = {
    model: {
      dimensions: {
        timeConfig: { id: TIME, measurementUnit: Unit.MINUTES, slackMax: FOR_EVER },
        distanceConfig: { id: DISTANCE, measurementUnit: isInMiles ? Unit.MILES : Unit.KILOMETRES },
        capacityDimensions: measures.map(({ unit = '' }, index) => ({ id: dimensionIds[index], units: unit })),
      },
      locations: Array.from(builder.sites, ([id, { latitude, longitude }]) => ({
        id,
        geocode: { latitude, longitude },
      })),
      jobs,
      vehicles,
      vehicleClasses: fleet.map((group) => builder.vehicleClass(group)),
      vehicleCostClasses: fleet.map((group) => builder.costClass(group)),
      transitGenerators: profiles.map((profile) => ({ id: `roads for ${profile}`, profile: profile.toLowerCase() })),
    },
  };
  return {
    request: solveRequestSchema.fromJson(request),
    sites: [...builder.sites.values()],
    dimensionIds,
    visits,
    profiles,
  };
}

class Builder {
  readonly sites = new Map<string, Site>();
  readonly visits = new Map<string, { order: Order; visit: Visit }>();
  readonly dimensionIds: readonly string[];
  private readonly taskIds: Set<string>;
  private readonly relations = new Map<string, Sketch<Job['vehicleRelations']> | null>();
  private readonly penalty: number;
  private readonly kmPerUnit: number;

  constructor(private readonly day: Day) {
    const taken = new Set([TIME, DISTANCE]);
    this.dimensionIds = day.measures.map(({ name }) => claim(taken, name));
    this.taskIds = new Set(day.orders.map(({ id }) => id));
    this.penalty = prohibitivePenalty(day);
    this.kmPerUnit = day.isInMiles ? KM_PER_MILE : 1;
  }

  job(order: Order): Sketch<Job> {
    const { id, pickup, delivery, skills } = order;
    return {
      id,
      penalty: this.penalty,
      pickupTask: pickup && this.task(claim(this.taskIds, `${id} (pickup)`), order, pickup, 1),
      dropoffTask: this.task(id, order, delivery, -1),
      vehicleRelations: remembered(this.relations, skills.join(), () => this.relation(skills)) ?? undefined,
    };
  }

  vehicles(group: VehicleGroup): Sketch<Vehicle>[] {
    const { start, end, capacities, maxKm, maxMinutes } = group;
    const shift = this.day.timeline.shift(group.shift);
    const stopAt = (site: Site): Sketch<Vehicle['shift']['shiftStart']> => ({
      locationId: this.locationOf(site),
      attributes: [{ dimensionId: TIME, windows: [toWindow(shift)] }],
    });
    const limits = [
      ...capacities.map((capacity, index) => ({ dimensionId: this.dimensionIds[index], capacity })),
      { dimensionId: DISTANCE, capacity: maxKm && maxKm / this.kmPerUnit },
      // An open route has no last stop to bear a window, so the clock itself is capped.
      { dimensionId: TIME, capacity: end || shift[1] === Infinity ? undefined : shift[1] },
    ];
    const vehicle = {
      classId: classIdOf(group),
      costClassId: classIdOf(group),
      shift: { shiftStart: stopAt(start), shiftEnd: end && stopAt(end) },
      capacities: limits.filter(({ capacity }) => capacity !== undefined),
      maxDuration: maxMinutes,
    };
    return group.ids.map((id) => ({ id, ...vehicle }));
  }

  /** A vehicle with a speed takes its times from its distances. */
  vehicleClass(group: VehicleGroup): Sketch<VehicleClass> {
    const { speed, profile } = group;
    const own = speed === undefined && profile ? `roads for ${profile}` : undefined;
    const time = speed
      ? { transitGeneratorId: 'roadnetwork_distance', transitCoef: (60 * this.kmPerUnit) / speed }
      : { transitGeneratorId: own ?? 'roadnetwork_time' };
    return {
      id: classIdOf(group),
      attributes: [
        { dimensionId: TIME, ...time },
        { dimensionId: DISTANCE, transitGeneratorId: own ?? 'roadnetwork_distance' },
      ],
    };
  }

  costClass(group: VehicleGroup): Sketch<VehicleCostClass> {
    const { fixed, perKm, perMinute } = group.costs;
    return {
      id: classIdOf(group),
      fixedCost: fixed,
      attributes: [
        { dimensionId: TIME, transitCostCoef: perMinute, taskCostCoef: perMinute, slackCostCoef: perMinute },
        { dimensionId: DISTANCE, transitCostCoef: perKm * this.kmPerUnit },
      ],
    };
  }

  private task(taskId: string, order: Order, visit: Visit, sign: number): Sketch<Job['pickupTask']> {
    this.visits.set(taskId, { order, visit });
    const windows = visit.windows.flatMap((period) => this.day.timeline.window(period));
    return {
      taskId,
      locationId: this.locationOf(visit.site),
      attributes: [
        { dimensionId: TIME, quantity: visit.service, windows: windows.sort(([a], [b]) => a - b).map(toWindow) },
        ...order.loads.map((load, index) => ({ dimensionId: this.dimensionIds[index], quantity: sign * load || 0 })),
      ],
    };
  }

  /** Rows at one position share a location, which is how the search finds a depot where vehicles reload. */
  private locationOf(site: Site): string {
    const id = `${site.latitude},${site.longitude}`;
    remembered(this.sites, id, () => site);
    return id;
  }

  /** Whichever list is shorter, except that an empty one would restrict nothing. */
  private relation(skills: readonly string[]): Sketch<Job['vehicleRelations']> | null {
    const [able, unable] = [true, false].map((isAble) =>
      this.day.fleet.flatMap((group) => (skills.every((it) => group.skills.includes(it)) === isAble ? group.ids : [])),
    );
    if (unable.length === 0) return null;
    if (able.length > 0 && able.length <= unable.length) return { type: Relation.INCLUSIVE, vehicleIds: able };
    return { type: Relation.EXCLUSIVE, vehicleIds: unable };
  }
}

function classIdOf({ ids }: VehicleGroup): string {
  return ids[0];
}

function toWindow([start, end]: Interval): Window {
  return { start, end: Math.min(end, HORIZON) };
}

/** The name, or one like it that is not yet taken. */
function claim(taken: Set<string>, name: string): string {
  let free = name;
  for (let suffix = 2; taken.has(free); suffix++) free = `${name} ${suffix}`;
  taken.add(free);
  return free;
}
