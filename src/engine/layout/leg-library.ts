import { NONE, type Layer, type Metric, type Problem, type VehicleType } from '../problem.js';
import { Legs } from './legs.js';
import type { Places } from './places.js';
import { followsPaths, Transits, type Term, type TransitTable } from './transits.js';

/** Beyond this many places a table takes too long to fill, and no longer fits the processor's cache. */
export const LARGEST_TABLE = 2100;
/** A path takes ten times as long to find as a straight line. */
const LARGEST_TABLE_OF_PATHS = 800;
const TABLE_CELLS_IN_ALL = 16_000_000;

/** Legs, and the factor that turns them into one vehicle type's cost or time. */
export interface ScaledLegs {
  readonly legs: Legs;
  readonly rate: number;
}

/** By dimension: how much its transits and its locations' quantities count for. */
type Weights = readonly { readonly transit: number; readonly call: number }[];

/** Hands out legs so that types whose transits differ only by a factor share one table. */
export class LegLibrary {
  private readonly transits = new Map<string, Transits>();
  private readonly legs = new Map<string, Legs>();
  private readonly ids = new Map<object, number>();
  private readonly forbids = new Map<Metric, boolean>();
  /** By dimension: whether any location has a quantity on it. */
  private readonly hasCalls: readonly boolean[];

  constructor(
    private readonly problem: Problem,
    private readonly places: Places,
    private readonly filled: readonly TransitTable[],
  ) {
    this.hasCalls = problem.dimensions.map((_, d) => problem.locations.some(({ calls }) => calls[d].quantity !== 0));
  }

  /** For a library on another thread, which will ask for the same legs in the same order. */
  tables(): TransitTable[] {
    return [...this.transits.values()].map(({ table }) => table);
  }

  /** A lenient type may already be bound to a forbidden leg, so it leaves those to the evaluator. */
  costs(type: VehicleType, isLenient: boolean): ScaledLegs {
    const weights = type.dimensions.map((it) => ({ transit: it.transitCost, call: it.locationCoef * it.locationCost }));
    const matters = ({ layers, weight }: Term): boolean =>
      weight > 0 || layers.some(({ metric }) => this.forbidsAny(metric));
    return this.scaled(type, weights, this.termsOf(type, weights, isLenient).filter(matters));
  }

  /** The amounts that legs add to one dimension. */
  amounts(type: VehicleType, dimension: number, isLenient: boolean): ScaledLegs {
    const weights = type.dimensions.map(({ locationCoef }, d) =>
      d === dimension ? { transit: 1, call: locationCoef } : { transit: 0, call: 0 },
    );
    return this.scaled(
      type,
      weights,
      this.termsOf(type, weights, isLenient).filter(({ weight }) => weight > 0),
    );
  }

  private scaled(type: VehicleType, weights: Weights, terms: readonly Term[]): ScaledLegs {
    const rate = terms.find(({ weight }) => weight > 0)?.weight ?? 1;
    const transits = this.transitsOf(terms.map((term) => ({ ...term, weight: term.weight / rate })));
    const { locationOverrides } = type;
    const calls = weights.map(({ call }, d) => (locationOverrides.size > 0 || this.hasCalls[d] ? call / rate : 0));
    const key = [this.idOf(transits), calls, locationOverrides.size > 0 && this.idOf(locationOverrides)].join();
    const legs = this.legs.get(key) ?? new Legs(transits, this.callsOf(type, calls), this.places.locations.length);
    this.legs.set(key, legs);
    return { legs, rate };
  }

  /** Dimensions that read the same values, such as time and distance from one generator, become one term. */
  private termsOf(type: VehicleType, weights: Weights, isLenient: boolean): Term[] {
    const terms = new Map<string, Term>();
    type.dimensions.forEach(({ layers }, d) => {
      if (layers.length === 0) return;
      const scale = layers.find((layer) => layer.scale > 0)?.scale ?? 1;
      const unscaled = layers.map((layer) => ({ metric: layer.metric, scale: layer.scale / scale }));
      const missing = this.problem.dimensions[d].kind === 'capacity' ? 0 : Infinity;
      const key = `${this.keyOf(unscaled)} ${missing}`;
      const weight = (terms.get(key)?.weight ?? 0) + weights[d].transit * scale;
      terms.set(key, { layers: unscaled, weight, missing, forbidden: isLenient ? 0 : Infinity });
    });
    return [...terms.values()];
  }

  private transitsOf(terms: readonly Term[]): Transits {
    const key = terms
      .map(({ layers, weight, missing, forbidden }) => [this.keyOf(layers), weight, missing, forbidden])
      .join(' ');
    const size = this.places.locations.length;
    const hasRoom =
      size <= (followsPaths(terms) ? LARGEST_TABLE_OF_PATHS : LARGEST_TABLE) &&
      (this.transits.size + 1) * size * size <= TABLE_CELLS_IN_ALL;
    const transits =
      this.transits.get(key) ?? new Transits(terms, this.places, hasRoom, this.filled[this.transits.size]);
    this.transits.set(key, transits);
    return transits;
  }

  private callsOf({ locationOverrides }: VehicleType, weights: readonly number[]): Float64Array {
    if (weights.every((weight) => weight === 0)) return new Float64Array(0);
    return Float64Array.from(this.places.locations, (location, place) => {
      if (place >= this.places.firstEnd || location === NONE) return 0;
      const calls = locationOverrides.get(location) ?? this.problem.locations[location].calls;
      return weights.reduce((sum, weight, d) => sum + Math.abs(calls[d].quantity) * weight, 0);
    });
  }

  private keyOf(layers: readonly Layer[]): string {
    return layers.map(({ metric, scale }) => `${this.idOf(metric)}*${scale}`).join();
  }

  private idOf(thing: object): number {
    if (!this.ids.has(thing)) this.ids.set(thing, this.ids.size);
    return this.ids.get(thing) ?? 0;
  }

  private forbidsAny(metric: Metric): boolean {
    if (!this.forbids.has(metric)) this.forbids.set(metric, 'values' in metric && metric.values.includes(Infinity));
    return this.forbids.get(metric) === true;
  }
}
