import type { Model } from '../../src/gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import { optimise } from './builders.js';
import { type Cast, Draw, drawFeatures, type Feature } from './random-model/features.js';
import { randomFleet } from './random-model/fleet.js';
import { randomJobs } from './random-model/jobs.js';
import { randomNetwork } from './random-model/network.js';
import { Unit } from './wire-values.js';

export { BASIC_FEATURES, drawFeatures, type Feature, RICH_FEATURES } from './random-model/features.js';

export interface RandomModelOptions {
  readonly jobs?: number;
  /** Exactly these, and what they need. By default the seed chooses, and every third seed is wholly basic. */
  readonly features?: readonly Feature[];
  /** By default enough to serve most jobs. */
  readonly vehicles?: number;
  /** Stops adding jobs at this many tasks. */
  readonly maxTasks?: number;
}

function names(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${prefix}${index}`);
}

function randomDimensions(draw: Draw, cast: Cast): Model['dimensions'] {
  return {
    timeConfig: {
      id: 'time',
      measurementUnit: Unit.minutes,
      slackMax: draw.has('slackLimits') ? draw.pick([20, 60, 150]) : 1e6,
      tardyMax: draw.has('softWindows') ? draw.pick([0, 20, 1e6]) : 0,
    },
    distanceConfig: {
      id: 'distance',
      measurementUnit: draw.pick([Unit.kilometres, Unit.miles]),
      tardyMax: draw.uses('distanceLimits', 0.3) ? 25 : 0,
    },
    capacityDimensions: cast.loads.map((id) => ({
      id,
      units: 'units',
      slackMax: draw.uses('loadWindows', 0.5) ? 2 : 0,
      tardyMax: draw.uses('overload', 0.9) ? draw.amount(1, 8) : 0,
    })),
  };
}

/** A valid Optimise request with no options. The same arguments give the same request. */
export function randomRequest(seed: number, options: RandomModelOptions = {}): SolveRequest {
  const { jobs = 12, features = drawFeatures(seed), maxTasks = Infinity } = options;
  const draw = new Draw(seed, features);
  const cast: Cast = {
    depots: names('depot', draw.has('severalDepots') ? draw.integer(2, 3) : 1),
    places: names('place', Math.max(2, draw.has('sharedLocations') ? Math.ceil(jobs / 2) : jobs)),
    vehicles: names('v', options.vehicles ?? Math.ceil(jobs / 5) + draw.integer(0, 1)),
    loads: draw.has('capacities') ? ['load', ...(draw.has('secondCapacity') ? ['volume'] : [])] : [],
    compartments: draw.has('compartments') ? names('bay', 3) : [],
  };
  return optimise({
    dimensions: randomDimensions(draw, cast),
    ...randomNetwork(draw, cast),
    ...randomFleet(draw, cast),
    jobs: randomJobs(draw, cast, jobs, maxTasks),
    taskSequence: [],
  });
}
