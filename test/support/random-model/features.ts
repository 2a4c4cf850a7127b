import { Random } from '../random.js';

/** What the search can price without replaying a route. */
export const BASIC_FEATURES = [
  'windows',
  'capacities',
  'secondCapacity',
  'linearCosts',
  'pricedWaiting',
  'releaseTimes',
  'maxDuration',
  'depotPickups',
  'loadingTimes',
  'severalDepots',
  'pairs',
  'preloads',
  'openRoutes',
  'mixedFleet',
  'locationQuantities',
  'sharedLocations',
  'optionalJobs',
  'fractions',
] as const;

export const RICH_FEATURES = [
  'softWindows',
  'multipleWindows',
  'slackLimits',
  'locationWindows',
  'pickupWindows',
  'shiftWindows',
  'shiftQuantities',
  'vehicleAttributes',
  'layers',
  'forbiddenLegs',
  'nonMetric',
  'roadEstimate',
  'distanceLimits',
  'timeCapacity',
  'overload',
  'unbalancedPairs',
  'loadWindows',
  'vehicleRelations',
  'trips',
  'adjacency',
  'breaks',
  'distanceBreaks',
  'compartments',
  'groupLimits',
] as const;

export type Feature = (typeof BASIC_FEATURES)[number] | (typeof RICH_FEATURES)[number];

/** One seed in three is wholly basic, one adds a few rich features, and one adds many. */
export function drawFeatures(seed: number): Feature[] {
  const random = new Random(seed ^ 0x5eed);
  const common = random.some(['windows', 'capacities'] as const, 0.7);
  const rich = random.some(RICH_FEATURES, [0, 0.08, 0.35][seed % 3]);
  return [...new Set([...common, ...random.some(BASIC_FEATURES, 0.4), ...rich])];
}

// A feature that would do nothing alone brings what it acts on.
const NEEDS: Partial<Record<Feature, Feature[]>> = {
  secondCapacity: ['capacities'],
  pricedWaiting: ['windows'],
  releaseTimes: ['depotPickups'],
  loadingTimes: ['depotPickups'],
  preloads: ['capacities'],
  softWindows: ['windows'],
  multipleWindows: ['windows'],
  slackLimits: ['windows'],
  pickupWindows: ['depotPickups'],
  overload: ['capacities'],
  unbalancedPairs: ['capacities', 'pairs'],
  loadWindows: ['capacities'],
  compartments: ['capacities'],
  groupLimits: ['capacities', 'compartments'],
};

/** The choices that shape one model. */
export class Draw extends Random {
  private readonly features: Set<Feature>;

  constructor(seed: number, features: readonly Feature[]) {
    super(seed);
    this.features = new Set(features.flatMap((feature) => [feature, ...(NEEDS[feature] ?? [])]));
  }

  has(feature: Feature): boolean {
    return this.features.has(feature);
  }

  /** Whether to use a feature at this place in the model. */
  uses(feature: Feature, probability: number): boolean {
    return this.has(feature) && this.chance(probability);
  }

  /** Whole numbers make ties and exact fits common; fractions catch rounding. Either fits a 32-bit float. */
  amount(least: number, most: number): number {
    return this.has('fractions') ? Math.fround(least + this.fraction() * (most - least)) : this.integer(least, most);
  }
}

/** The length of the working day, in minutes. */
export const HORIZON = 600;

/** The ids that the parts of a model use to refer to one another. */
export interface Cast {
  readonly depots: string[];
  readonly places: string[];
  readonly vehicles: string[];
  readonly loads: string[];
  readonly compartments: string[];
}
