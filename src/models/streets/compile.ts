import { remembered } from '../../base/memo.js';
import { readField } from '../../engine/hubs.js';
import type {
  Demand,
  Field,
  HubPaths,
  Job,
  Labels,
  Layer,
  Problem,
  Task,
  VehicleDimension,
  VehicleType,
} from '../../engine/problem.js';
import type { District } from '../../roads/blocks/district.js';
import { Gazetteer } from './gazetteer.js';
import { isHopeless, misfitsOf, type Misfit } from './misfits.js';
import type { Round } from './round.js';

/**
 * The engine's trips begin at a depot, and these end at one. As nobody waits, a route run backwards takes just as long,
 * so the engine plans each from its end: it loads at the site, and drops the load off along the streets.
 *
 * Job `j` is task `2 j` at the site and task `2 j + 1` on the street. Its dimensions are a path's rank, time and load.
 */
export interface Compiled {
  readonly problem: Problem;
  readonly gazetteer: Gazetteer;
  /** By job. */
  readonly passOf: readonly number[];
  /** By pass. */
  readonly misfits: readonly (readonly Misfit[])[];
}

/** Undefined if `isOver` comes first. */
export function compile(round: Round, district: District, isOver: () => boolean): Compiled | undefined {
  const gazetteer = new Gazetteer(round);
  const paths = gazetteer.backwardPaths(district, isOver);
  if (paths === undefined) return undefined;
  const misfits = round.passes.map((_, pass) => misfitsOf(round, gazetteer, paths, pass));
  const passOf = [...round.passes.keys()].filter((pass) => !isHopeless(round, pass));
  const most = upperBounds(round, paths);
  const prices = pricesOf(round);
  // Serving one more collection is worth more than any plan costs.
  const worth = 1 + most.rank * prices.rank + most.time * prices.time;
  const jobs = passOf.map((pass, job): Job => ({
    tasks: [2 * job, 2 * job + 1],
    penalty: worth * round.passes[pass].services[0].collections.length,
    vehicleTypes: undefined,
    compartments: undefined,
  }));
  const fixedTimes = new Map(gazetteer.sites.map((at, site) => [at, round.model.offloadSites[site].fixedOffloadTime]));
  const problem: Problem = {
    dimensions: (['distance', 'time', 'capacity'] as const).map((kind) => ({ kind, overloadMax: 0, origin: 0 })),
    locations: Array.from({ length: gazetteer.size }, (_, at) => ({
      calls: [0, fixedTimes.get(at) ?? 0, 0].map((quantity) => ({
        quantity,
        arrivalWindows: [],
        departureWindows: [],
      })),
    })),
    tasks: passOf.flatMap((pass, job) => tasksOf(round, gazetteer, pass, job)),
    jobs,
    ...fleetOf(round, gazetteer, paths, most.time),
    now: 0,
    hasShuttles: true,
  };
  return { problem, gazetteer, passOf, misfits };
}

/** Where nothing has a price, the quicker plan still leaves more room. */
function pricesOf({ tariff }: Round): { rank: number; time: number } {
  const isFree = tariff.timePrice === 0 && tariff.distancePrice === 0;
  return isFree
    ? { rank: tariff.timePerSecond * tariff.weighing.time.worth, time: 1 }
    : { rank: tariff.weighing.rankPrice, time: tariff.timePrice };
}

/** What no plan can pass: every pass on a trip and a vehicle of its own, with every leg the longest. */
function upperBounds({ passes, model, tariff }: Round, { outward, inward }: HubPaths): { rank: number; time: number } {
  const most = ({ weight }: Labels, field: Field): number =>
    weight.reduce((a, b) => Math.max(a, readField(b, field)), 0);
  const driving = (field: Field): number => 3 * passes.length * (most(outward, field) + most(inward, field));
  const work = passes.reduce((sum, { site, stopTime, quantity }) => {
    const { fixedOffloadTime, offloadTimePerQuantity } = model.offloadSites[site];
    return sum + stopTime + fixedOffloadTime + offloadTimePerQuantity * quantity;
  }, 0);
  return { rank: driving(tariff.weighing.rank), time: driving(tariff.weighing.time) * tariff.timePerSecond + work };
}

function tasksOf({ passes, model }: Round, gazetteer: Gazetteer, pass: number, job: number): Task[] {
  const { site, quantity, stopTime } = passes[pass];
  const [location, otherLocation] = gazetteer.services[pass];
  const plain = { job, firstInTrip: false, lastInTrip: false, predecessors: undefined, successors: undefined };
  const offloading = model.offloadSites[site].offloadTimePerQuantity * quantity;
  return [
    {
      ...plain,
      location: gazetteer.sites[site],
      otherLocation: undefined,
      isPickup: true,
      demands: demandsOf(offloading, quantity),
    },
    { ...plain, location, otherLocation, isPickup: false, demands: demandsOf(stopTime, -quantity) },
  ];
}

function fleetOf(
  round: Round,
  gazetteer: Gazetteer,
  paths: HubPaths,
  longestDay: number,
): Pick<Problem, 'vehicleTypes' | 'vehicles'> {
  const { weighing, timePerSecond } = round.tariff;
  const prices = pricesOf(round);
  const hubs = (field: Field, scale: number): Layer => ({ metric: { kind: 'hubs', paths, field }, scale });
  // The paths hold every pair. The globe under them tells the search which locations are near each other.
  const ranks = {
    ...UNUSED,
    layers: [{ metric: gazetteer.globe(), scale: 1 }, hubs(weighing.rank, 1)],
    transitCost: prices.rank,
  };
  const times = {
    ...UNUSED,
    layers: [hubs(weighing.time, timePerSecond)],
    taskCost: prices.time,
    locationCost: prices.time,
  };
  const vehicleTypes: VehicleType[] = [];
  const typeOf = new Map<string, number>();
  const vehicles = round.model.vehicles.map(({ startTime, endTime, capacity }, vehicle) => {
    const [start, end] = [gazetteer.starts[vehicle], gazetteer.ends[vehicle]];
    // The search is much quicker where it need not keep time.
    const shift = endTime - startTime < longestDay ? endTime - startTime : undefined;
    const addType = (): number =>
      vehicleTypes.push({
        start: { location: end, demands: demandsOf(0, 0, 0) },
        end: { location: start, demands: demandsOf(0, 0, shift) },
        fixedCost: 0,
        maxDuration: Infinity,
        dimensions: [ranks, times, { ...UNUSED, capacity }],
        taskOverrides: new Map(),
        locationOverrides: new Map(),
        compartments: undefined,
        commitment: undefined,
      }) - 1;
    return remembered(typeOf, [start, end, shift, capacity].join(), addType);
  });
  return { vehicleTypes, vehicles };
}

const UNUSED: VehicleDimension = {
  layers: [],
  taskCoef: 1,
  locationCoef: 1,
  capacity: Infinity,
  transitCost: 0,
  taskCost: 0,
  locationCost: 0,
  slackCost: 0,
  tardyCost: 0,
  triggers: [],
};

function demandsOf(time: number, load: number, latest?: number): Demand[] {
  const windows =
    latest === undefined ? [] : [{ start: 0, end: latest, slackMax: 0, tardyMax: 0, slackCost: 0, tardyCost: 0 }];
  return [
    { quantity: 0, windows: [] },
    { quantity: time, windows },
    { quantity: load, windows: [] },
  ];
}
