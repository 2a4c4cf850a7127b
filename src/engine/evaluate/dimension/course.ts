import { NONE, type Dimension, type Layer, type VehicleDimension, type Window } from '../../problem.js';
import { layeredTransit } from '../../transit.js';
import type { Route } from '../route.js';
import type { Verdict } from '../verdict.js';

export const ARRIVAL = 1;
export const TASK = 2;
export const DEPARTURE = 4;
const NO_WINDOWS: readonly Window[] = [];

/** The margin keeps a whole product whole when a decimal coefficient leaves it a hair short. */
export function setupTime(quantity: number, taskCoef: number): number {
  return Math.floor(quantity * taskCoef + 1e-9);
}

/** All that a route holds for one dimension, whatever value it starts at. The arrays are by stop. */
export class Course {
  vehicle: VehicleDimension;
  last = 1;
  readonly transit: Float64Array;
  readonly locationAmount: Float64Array;
  readonly taskAmount: Float64Array;
  /** Which of a stop's lists of windows apply and are not empty, as bits. */
  readonly checks: Uint8Array;
  /** The price of the transits and amounts. */
  cost = 0;
  /** The price of the setups, which `taskAmount` holds too. */
  setupCost = 0;
  maxDuration = Infinity;
  maxWaiting = Infinity;
  /** Some task is priced for an early arrival. */
  readonly hasTargets: boolean;
  private readonly hasSetups: boolean;
  /** The vehicle stands at this stop until `heldUntil`. */
  heldAt = -1;
  heldUntil = 0;
  /** By location: the last leg into it. A search evaluates much the same legs again and again. */
  private readonly lastOrigin: Int32Array;
  private readonly lastLayers: (readonly Layer[] | undefined)[];
  private readonly lastTransit: Float64Array;

  constructor(
    readonly route: Route,
    readonly index: number,
    readonly dimension: Dimension,
  ) {
    this.vehicle = route.type.dimensions[index];
    const timed = dimension.kind === 'time' ? route.problem.tasks : [];
    this.hasTargets = timed.some(({ earliness }) => earliness !== undefined);
    this.hasSetups = timed.some(({ setup }) => setup !== undefined);
    const locations = route.problem.locations.length;
    this.lastOrigin = new Int32Array(locations);
    this.lastLayers = Array.from({ length: locations }, () => undefined);
    this.lastTransit = new Float64Array(locations);
    this.checks = new Uint8Array(route.tasks.length);
    this.transit = new Float64Array(route.tasks.length);
    this.locationAmount = new Float64Array(route.tasks.length);
    this.taskAmount = new Float64Array(route.tasks.length);
  }

  read(route: Route, verdict: Verdict): void {
    const { index } = this;
    const vehicle = (this.vehicle = route.type.dimensions[index]);
    this.last = route.last;
    const { locations, last } = route;
    let cost = 0;
    for (let stop = 0; stop <= last; stop++) {
      const moves = stop > 0 && locations[stop] !== locations[stop - 1];
      const arrives = moves && stop < last;
      const call = route.calls[stop][index];
      const demand = route.demands[stop][index];
      const transit = (this.transit[stop] = moves ? this.transitTo(route, stop, verdict) : 0);
      const stay = (this.locationAmount[stop] = arrives ? call.quantity * vehicle.locationCoef : 0);
      const work = (this.taskAmount[stop] = demand.quantity * vehicle.taskCoef);
      const arrival = arrives && call.arrivalWindows.length > 0;
      const task = stop > 0 && demand.windows.length > 0;
      const departure = call.departureWindows.length > 0 && route.departs(stop);
      this.checks[stop] = (arrival ? ARRIVAL : 0) | (task ? TASK : 0) | (departure ? DEPARTURE : 0);
      cost += transit * vehicle.transitCost + Math.abs(stay) * vehicle.locationCost + Math.abs(work) * vehicle.taskCost;
    }
    this.cost = cost;
    if (this.hasSetups) this.addSetups(route);
    if (this.dimension.kind === 'time') {
      const lastLocked = route.type.commitment?.locked.length ?? 0;
      this.maxDuration = route.type.maxDuration;
      this.maxWaiting = route.type.maxWaiting ?? Infinity;
      this.heldUntil = route.problem.now;
      this.heldAt = lastLocked + 1 < route.last ? lastLocked : -1;
    }
  }

  windows(stop: number, check: number): readonly Window[] {
    if ((this.checks[stop] & check) === 0) return NO_WINDOWS;
    if (check === TASK) return this.route.demands[stop][this.index].windows;
    const call = this.route.calls[stop][this.index];
    return check === ARRIVAL ? call.arrivalWindows : call.departureWindows;
  }

  legCost(stop: number): number {
    return this.transit[stop] * this.vehicle.transitCost;
  }

  stopCost(stop: number): number {
    const { locationCost, taskCost } = this.vehicle;
    return Math.abs(this.locationAmount[stop]) * locationCost + Math.abs(this.taskAmount[stop]) * taskCost;
  }

  private addSetups({ problem, tasks, last }: Route): void {
    const { taskCoef, taskCost } = this.vehicle;
    this.setupCost = 0;
    for (let stop = 1, group = NONE; stop < last; stop++) {
      const { setup } = problem.tasks[tasks[stop]];
      if (setup !== undefined && setup.group !== group) {
        const amount = setupTime(setup.quantity, taskCoef);
        this.taskAmount[stop] += amount;
        this.setupCost += amount * taskCost;
      }
      group = setup?.group ?? NONE;
    }
  }

  private transitTo(route: Route, stop: number, verdict: Verdict): number {
    const { layers } = this.vehicle;
    const from = route.locations[stop - 1];
    const to = route.locations[stop];
    if (layers.length === 0) return 0;
    if (this.lastOrigin[to] !== from || this.lastLayers[to] !== layers) {
      this.lastOrigin[to] = from;
      this.lastLayers[to] = layers;
      this.lastTransit[to] = layeredTransit(layers, from, to);
    }
    const transit = this.lastTransit[to];
    if (transit === Infinity) verdict.forbidden(stop, 'no-road', undefined, this.index);
    return Number.isFinite(transit) ? transit : 0;
  }
}
