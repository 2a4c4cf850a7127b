import { NONE, type Metric } from '../../../engine/problem.js';
import { measure } from '../../../engine/transit.js';

/** What a location is to some vehicles; it may be several of these at once. */
export const Role = { start: 1, task: 2, end: 4 } as const;

/** By location: the sum of its roles. Legs run from a start to a task, between tasks, and from a task to an end. */
export type Roles = ReadonlyMap<number, number>;

/** The legs for which no metric has a value. */
export interface Gaps {
  readonly count: number;
  /** The number of legs that need one. */
  readonly needed: number;
  readonly examples: readonly (readonly [from: number, to: number])[];
  /** The locations at either end of any. */
  readonly ends: readonly number[];
}

const MOST_EXAMPLES = 10;
const HAS_POINT = 8;
const HAS_GEOCODE = 16;
/** A location's traits are its roles and those two flags. */
const TRAIT_COMBINATIONS = 32;

/**
 * Exact, yet linear in the size of the input. Locations with the same traits need the same legs from the tables, so
 * those are counted in bulk, and then each entry of a table strikes one off.
 */
export function findGaps(metrics: readonly Metric[], roles: Roles, locationCount: number): Gaps | undefined {
  const locations = [...roles.keys()];
  if (metrics.some((metric) => locations.every((location) => holdsAllPairsWith(metric, location)))) return undefined;

  const traits = new Uint8Array(locationCount);
  for (const [location, role] of roles) traits[location] = role;
  for (const metric of metrics) {
    const flag = metric.kind === 'planar' ? HAS_POINT : metric.kind === 'greatCircle' ? HAS_GEOCODE : 0;
    if (flag === 0) continue;
    for (const location of locations) if (holdsAllPairsWith(metric, location)) traits[location] |= flag;
  }

  const missingFrom = countPartners(locations, traits, needsEntry);
  const missingInto = countPartners(locations, traits, (to, from) => needsEntry(from, to));
  const rows = metrics.map((metric) => rowReader(metric, locations));
  const lastReachedFrom = new Int32Array(locationCount).fill(NONE);
  for (const from of locations) {
    for (const rowOf of rows) {
      for (const to of rowOf(from)) {
        if (to === from || lastReachedFrom[to] === from || !needsEntry(traits[from], traits[to])) continue;
        lastReachedFrom[to] = from;
        missingFrom[from]--;
        missingInto[to]--;
      }
    }
  }

  const count = total(missingFrom);
  if (count === 0) return undefined;
  const sources = locations.filter((from) => missingFrom[from] > 0).slice(0, MOST_EXAMPLES);
  const examples = sources.flatMap((from) =>
    locations
      .filter((to) => to !== from && needsEntry(traits[from], traits[to]))
      .filter((to) => metrics.every((metric) => Number.isNaN(measure(metric, from, to))))
      .slice(0, MOST_EXAMPLES)
      .map((to) => [from, to] as const),
  );
  return {
    count,
    needed: total(countPartners(locations, traits, isLeg)),
    examples: examples.slice(0, MOST_EXAMPLES),
    ends: locations.filter((location) => missingFrom[location] + missingInto[location] > 0),
  };
}

/** Whether the metric holds every pair of this location with another of which the same is true. */
export function holdsAllPairsWith(metric: Metric, location: number): boolean {
  if (metric.kind === 'dense') return metric.indexOf[location] !== NONE;
  if (metric.kind === 'planar') return !Number.isNaN(metric.x[location]);
  return metric.kind === 'greatCircle' && !Number.isNaN(metric.longitude[location]);
}

function isLeg(from: number, to: number): boolean {
  if (to & Role.task) return (from & (Role.start | Role.task)) !== 0;
  return (to & Role.end) !== 0 && (from & Role.task) !== 0;
}

function needsEntry(from: number, to: number): boolean {
  return isLeg(from, to) && (from & to & (HAS_POINT | HAS_GEOCODE)) === 0;
}

/** By location: how many others its traits match. */
function countPartners(
  locations: readonly number[],
  traits: Uint8Array,
  matches: (own: number, other: number) => boolean,
): Int32Array {
  const census = new Int32Array(TRAIT_COMBINATIONS);
  for (const location of locations) census[traits[location]]++;
  const byTraits = census.map((_, own) =>
    census.reduce((sum, count, other) => sum + (matches(own, other) ? count - Number(other === own) : 0), 0),
  );
  const partners = new Int32Array(traits.length);
  for (const location of locations) partners[location] = byTraits[traits[location]];
  return partners;
}

/** Gives the destinations that a table lists for a location. */
function rowReader(metric: Metric, locations: readonly number[]): (from: number) => Int32Array {
  const none = new Int32Array();
  if (metric.kind === 'sparse') {
    return (from) => metric.destinations.subarray(metric.rowStart[from], metric.rowStart[from + 1]);
  }
  if (metric.kind !== 'dense') return () => none;
  const columns = Int32Array.from(locations.filter((location) => holdsAllPairsWith(metric, location)));
  return (from) => (holdsAllPairsWith(metric, from) ? columns : none);
}

function total(counts: Int32Array): number {
  return counts.reduce((sum, count) => sum + count, 0);
}
