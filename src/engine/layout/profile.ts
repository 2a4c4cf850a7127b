import { earliestOf, startSpans } from '../evaluate/dimension/start-time.js';
import type { Referee } from '../evaluate/referee.js';
import type { Route } from '../evaluate/route.js';
import { earliestStart } from '../evaluate/rules/dimension.js';
import type { Rule } from '../evaluate/verdict.js';
import { NONE, type VehicleType } from '../problem.js';
import { layeredTransit } from '../transit.js';
import type { Days } from './days.js';
import { ALWAYS, withMargin, type Horizon } from './horizon.js';
import type { JobLoads } from './job-loads.js';
import type { LegLibrary } from './leg-library.js';
import type { Legs } from './legs.js';
import type { Places } from './places.js';
import type { TaskTimes } from './task-times.js';
import type { WindowTable } from './window-table.js';
import { mostOf } from './variants.js';

export interface ProfileSources {
  readonly referee: Referee;
  readonly days: Days;
  readonly places: Places;
  readonly library: LegLibrary;
  readonly times: TaskTimes;
  readonly windows: WindowTable;
  readonly loads: JobLoads;
  /** The dimensions on which any route may need the evaluator, and those on which only some tasks' routes do. */
  readonly alwaysReplayed: ReadonlySet<number>;
  readonly sometimesReplayed: ReadonlySet<number>;
}

/** One end of a route as the search sees it. */
export class Terminus {
  open = 0;
  close = Infinity;
  service = 0;

  constructor(readonly place: number) {}
}

/** A vehicle type as the search sees it. For a vehicle under way, the route starts after its locked tasks. */
export class Profile {
  readonly type: VehicleType;
  readonly day: number;
  readonly isUnderWay: boolean;
  /** Its commitments already break a rule, so its limits are left to the referee. */
  readonly isLenient: boolean;
  readonly start: Terminus;
  readonly end: Terminus;
  readonly costs: Legs;
  readonly rate: number;
  readonly times: Legs;
  readonly timeRate: number;
  /** What legs add to a calendar's workloads, if anything. */
  readonly work: Legs | undefined;
  readonly workRate: number;
  /** What the first task adds beyond its legs. */
  readonly openingCost: number;
  readonly pricesTasks: boolean;
  /** By tracked dimension: the room left for jobs, in their own unit. */
  readonly capacity: Float64Array;
  serviceCoef = 0;
  maxDuration = Infinity;
  maxWaiting = Infinity;
  hasFixedStart = false;
  waitPrice = 0;
  tardyPrice = 0;
  /** Some cost goes by the whole set of a route's tasks. */
  readonly isPricedWhole: boolean;
  /** Every route of this type needs the evaluator. */
  readonly isRich: boolean;
  /** The rules to apply to a route that needs the evaluator. */
  readonly replayed: readonly Rule[];
  readonly replaysTime: boolean;
  /** A forecast follows all of its time rules, so that they need only be confirmed. */
  readonly isForeseeable: boolean;
  /** The rule for compartments, if it has any. It is kept apart from the rest, as it too can wait to be confirmed. */
  readonly stowage: readonly Rule[];
  /** The replayed rules other than time. */
  readonly unforeseen: readonly Rule[];

  constructor(
    readonly index: number,
    sources: ProfileSources,
  ) {
    const { referee, places, library, times, loads } = sources;
    const { evaluator } = referee;
    const { route } = evaluator;
    const type = (this.type = referee.problem.vehicleTypes[index]);
    route.set(type, type.commitment?.locked ?? []);
    this.day = sources.days.dayOfType[index];
    this.isUnderWay = route.last > 1;
    this.isLenient = referee.isLenient(index);
    this.start = new Terminus(places.of(route.locations[route.last - 1]));
    this.end = new Terminus(places.ofEnd(type.end?.location));

    const costs = library.costs(type, this.isLenient);
    const durations = times.dimension === NONE ? costs : library.amounts(type, times.dimension, this.isLenient);
    [this.costs, this.rate, this.times, this.timeRate] = [costs.legs, costs.rate, durations.legs, durations.rate];
    const { workDimension = NONE } = referee.problem.calendar ?? {};
    const work = workDimension === NONE ? undefined : library.amounts(type, workDimension, false);
    [this.work, this.workRate] = [work?.legs, work?.rate ?? 0];
    this.pricesTasks = type.dimensions.some(({ taskCost }) => taskCost > 0);
    this.openingCost = this.isUnderWay
      ? 0
      : type.fixedCost + stopCost(type, route.demands[0]) + stopCost(type, route.demands[1]);
    this.capacity = new Float64Array(loads.width).fill(Infinity);
    if (!this.isLenient) {
      loads.dimensions.forEach((d, k) => (this.capacity[k] = roomOn(route, d, loads, k)));
      loads.floors.forEach((d, i) => {
        const margin = withMargin(0, route.problem.dimensions[d]);
        this.capacity[loads.width - loads.floors.length + i] = loadAtStart(route, d) + margin;
      });
      loads.bounds.forEach((bound, i) => {
        const { taskCoef } = type.dimensions[bound.dimension];
        if (taskCoef > 0)
          this.capacity[loads.dimensions.length + i] =
            withMargin(bound.limitOn(type), route.problem.dimensions[bound.dimension]) / taskCoef;
      });
    }

    const timeRules = times.horizon === undefined ? 'basic' : this.readTimes(route, times, times.horizon);
    const always = type.dimensions.map(
      (_, d) =>
        this.isLenient ||
        sources.alwaysReplayed.has(d) ||
        (d === times.dimension ? timeRules !== 'basic' : !isPlainAmount(route, d)),
    );
    const extraRules = evaluator.extraRules(index);
    this.isPricedWhole = evaluator.wholeRouteRules(index).length > 0 || Boolean(referee.problem.longestRouteCost);
    this.isRich =
      this.isPricedWhole ||
      always.includes(true) ||
      type.compartments !== undefined ||
      (type.commitment?.pinned.length ?? 0) > 1;
    this.replayed = [
      ...extraRules,
      ...evaluator.dimensionRules.filter((_, d) => always[d] || sources.sometimesReplayed.has(d)),
    ];
    this.stowage = type.compartments === undefined ? [] : [evaluator.compartmentRule];
    this.replaysTime = this.replayed.includes(evaluator.dimensionRules[times.dimension]);
    const isComplete = this.hasFixedStart ? sources.windows.isCompleteFromFixedStart : sources.windows.isComplete;
    this.isForeseeable = timeRules !== 'other' && !this.isLenient && isComplete;
    this.unforeseen = this.replayed.filter((rule) => rule !== evaluator.dimensionRules[times.dimension]);
  }

  /** Returns what the type's own time rules amount to. */
  private readTimes(route: Route, times: TaskTimes, horizon: Horizon): 'basic' | 'foreseeable' | 'other' {
    const { type, start, end } = this;
    const { now, dimensions } = route.problem;
    const time = times.dimension;
    const vehicle = type.dimensions[time];
    const { origin, overloadMax } = dimensions[time];
    const spans = startSpans(route, time);
    const endDemand = route.demands[route.last][time];
    const endHull = horizon.boundsOf(endDemand.windows);

    this.serviceCoef = vehicle.taskCoef;
    this.waitPrice = vehicle.slackCost;
    this.tardyPrice = vehicle.tardyCost;
    start.open = earliestOf(spans);
    start.close = mostOf(spans, (span) => span.end);
    start.service = type.start.demands[time].quantity * vehicle.taskCoef;
    end.open = endHull.open;
    end.service = endDemand.quantity * vehicle.taskCoef;
    if (!this.isLenient) {
      const lastEnd = Math.min(vehicle.capacity + overloadMax, start.close + type.maxDuration);
      end.close = withMargin(Math.min(endHull.close, lastEnd - end.service), dimensions[time], origin);
      this.maxDuration = this.isUnderWay ? Infinity : withMargin(type.maxDuration, dimensions[time]);
      this.maxWaiting = withMargin(type.maxWaiting ?? Infinity, dimensions[time]);
    }

    const isHeld = this.isUnderWay || start.open + start.service < now;
    if (isHeld) {
      start.open = Math.max(now, endOfLockedTasks(route, times, start.open + start.service));
      start.close = Infinity;
      start.service = 0;
    }
    this.hasFixedStart = start.open === start.close;
    const leavesFreely = horizon.hullOf(route.calls[0][time].departureWindows) === ALWAYS;
    if (isHeld || spans.length > 1 || !leavesFreely || vehicle.capacity < Infinity) return 'other';
    const isPlain = vehicle.triggers.length === 0 && vehicle.traffic === undefined && type.maxWaiting === undefined;
    return endHull.isExact && isPlain ? 'basic' : 'foreseeable';
  }
}

/** The price of the amounts at one stop. */
export function stopCost({ dimensions }: VehicleType, demands: Route['demands'][number]): number {
  let cost = 0;
  for (let d = 0; d < dimensions.length; d++)
    cost += Math.abs(demands[d].quantity) * dimensions[d].taskCoef * dimensions[d].taskCost;
  return cost;
}

/** No later than the truth: it leaves out breaks and the time spent on calling at locations. */
function endOfLockedTasks(route: Route, times: TaskTimes, departure: number): number {
  const { layers, taskCoef } = route.type.dimensions[times.dimension];
  for (let stop = 1; stop < route.last; stop++) {
    const transit = layeredTransit(layers, route.locations[stop - 1], route.locations[stop]);
    departure = Math.max(departure + (Number.isFinite(transit) ? transit : 0), times.open[route.tasks[stop]]);
    departure += route.demands[stop][times.dimension].quantity * taskCoef;
  }
  return departure;
}

function loadAtStart(route: Route, d: number): number {
  return earliestStart(route, d) + route.demands[0][d].quantity * route.type.dimensions[d].taskCoef;
}

function roomOn(route: Route, d: number, loads: JobLoads, k: number): number {
  const { capacity, taskCoef } = route.type.dimensions[d];
  let carried = loadAtStart(route, d);
  for (let stop = 1; stop < route.last; stop++) {
    const at = route.problem.tasks[route.tasks[stop]].job * loads.width + k;
    if (loads.isCollected[at] === 1) carried += loads.amount[at] * taskCoef;
  }
  const dimension = route.problem.dimensions[d];
  const room = withMargin(capacity + dimension.overloadMax, dimension) - carried;
  return taskCoef > 0 ? room / taskCoef : room < 0 ? -1 : Infinity;
}

/** Whether a dimension other than time holds nothing for this type but linear costs and a hard capacity. */
function isPlainAmount(route: Route, d: number): boolean {
  const { kind, overloadMax } = route.problem.dimensions[d];
  const { capacity, triggers } = route.type.dimensions[d];
  const end = route.demands[route.last][d];
  if (triggers.length > 0 || end.windows.length > 0) return false;
  if (kind === 'distance') return capacity === Infinity;
  const isUnderWay = route.last > 1;
  return (
    route.demands[0][d].quantity >= 0 &&
    end.quantity === 0 &&
    (capacity === Infinity || (overloadMax === 0 && !isUnderWay))
  );
}
