import type { Call, Demand, Dimension, Problem, ShiftStop, Task, VehicleDimension } from '../../engine/problem.js';
import type { Window } from '../../engine/problem.js';
import { chargesFor } from '../charges.js';
import { HOME, siteOf, type SmallInput } from './input.js';
import type { Legs } from './legs.js';
import type { Point } from './variant.js';

/** The dimension that is minimised: time if there are windows, otherwise distance. A fleet's load follows it. */
export const TRAVEL = 0;

const NO_WINDOWS: readonly Window[] = [];
const NO_CALL: Call = { quantity: 0, arrivalWindows: NO_WINDOWS, departureWindows: NO_WINDOWS };
const FREE: VehicleDimension = {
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

/** For a sound model. An evaluation gets a vehicle for each of its `routes`, even beyond the fleet. */
export function compile(input: SmallInput, legs: Legs, routes: number): Problem {
  const { variant, fleetSize, model } = input;
  const sites = input.sites.items;
  const byDimension = <T>(travel: T, load: T): T[] => (variant.hasFleet ? [travel, load] : [travel]);
  const demandsOf = (point: Point, quantity = 0): Demand[] =>
    byDimension({ quantity: 0, windows: windowsOf(point) }, { quantity, windows: NO_WINDOWS });

  const layers = variant.hasWindows ? legs.time : legs.distance;
  const { perVehicle, perOmission } = chargesFor(layers, sites.length, fleetSize);
  const location = { calls: byDimension(NO_CALL, NO_CALL) };
  const home: ShiftStop = { location: HOME, demands: demandsOf(sites[HOME]) };
  const tasks = sites.slice(1).map((point, job): Task => ({
    job,
    location: siteOf(job),
    isPickup: false,
    demands: demandsOf(point, point.quantity),
    firstInTrip: false,
    lastInTrip: false,
    predecessors: undefined,
    successors: undefined,
  }));
  return {
    dimensions: byDimension<Dimension>(
      { kind: variant.hasWindows ? 'time' : 'distance', overloadMax: 0, origin: earliestWindow(sites) },
      { kind: 'capacity', overloadMax: 0, origin: 0 },
    ),
    locations: sites.map(() => location),
    tasks,
    jobs: tasks.map(({ job }) => ({
      tasks: [job],
      penalty: perOmission,
      vehicleTypes: undefined,
      compartments: undefined,
    })),
    vehicleTypes: [
      {
        start: home,
        end: home,
        fixedCost: perVehicle,
        maxDuration: Infinity,
        dimensions: byDimension(
          { ...FREE, layers, transitCost: 1 },
          { ...FREE, capacity: model.VehicleCapacity ?? Infinity },
        ),
        taskOverrides: new Map(),
        locationOverrides: new Map(),
        compartments: undefined,
        commitment: undefined,
      },
    ],
    vehicles: Array.from({ length: input.isEvaluation ? Math.max(fleetSize, routes) : fleetSize }, () => 0),
    now: 0,
  };
}

/** Time begins at 0 at the earliest, so no wait is longer than the window's start. */
function windowsOf({ windowStart: start, windowEnd: end }: Point): readonly Window[] {
  if (start === undefined || end === undefined) return NO_WINDOWS;
  return [{ start, end, slackMax: start, tardyMax: 0, slackCost: 0, tardyCost: 0 }];
}

function earliestWindow(sites: readonly Point[]): number {
  const earliest = sites.reduce((least, { windowStart = Infinity }) => Math.min(least, windowStart), Infinity);
  return earliest === Infinity ? 0 : earliest;
}
