import { NONE, type Layer, type Metric, type Problem, type VehicleType } from '../problem.js';
import { layeredTransit } from '../transit.js';
import { areGeometric, Legs, type Recipe } from './legs.js';
import type { Places } from './places.js';

/** Beyond this many places a table takes too long to fill, and no longer fits the processor's cache. */
const LARGEST_TABLE = 2100;
const TABLE_CELLS_IN_ALL = 16_000_000;

/** Legs, and the factor that turns them into one vehicle type's cost or time. */
export interface ScaledLegs {
  readonly legs: Legs;
  readonly rate: number;
}

type Transit = Recipe['transits'][number];

/** Hands out legs so that types whose costs or times differ only by a factor share one table. */
export class LegLibrary {
  private readonly byKey = new Map<string, Legs>();
  private readonly transitTables = new Map<string, Float32Array>();
  private readonly ids = new Map<object, number>();
  private readonly forbids = new Map<Metric, boolean>();
  /** By dimension: whether any location has a quantity on it. */
  private readonly hasCalls: readonly boolean[];
  private cells = 0;

  constructor(
    private readonly problem: Problem,
    private readonly places: Places,
  ) {
    this.hasCalls = problem.dimensions.map((_, d) => problem.locations.some(({ calls }) => calls[d].quantity !== 0));
  }

  /** A lenient type may already be bound to a forbidden leg, so it leaves those to the evaluator. */
  costs(type: VehicleType, lenient: boolean): ScaledLegs {
    const weights = type.dimensions.map((it) => ({ transit: it.transitCost, call: it.locationCoef * it.locationCost }));
    return this.weighted(type, weights, lenient, true);
  }

  /** The amounts that legs add to one dimension. */
  amounts(type: VehicleType, dimension: number, lenient: boolean): ScaledLegs {
    const weights = type.dimensions.map(({ locationCoef }, d) =>
      d === dimension ? { transit: 1, call: locationCoef } : { transit: 0, call: 0 },
    );
    return this.weighted(type, weights, lenient, false);
  }

  private weighted(
    type: VehicleType,
    weights: readonly { transit: number; call: number }[],
    lenient: boolean,
    showsForbidden: boolean,
  ): ScaledLegs {
    const overridden = type.locationOverrides.size > 0;
    const transits = this.transitsOf(type, weights).filter(
      ({ layers, weight }) => weight > 0 || (showsForbidden && layers.some(({ metric }) => this.forbidsAny(metric))),
    );
    const calls = weights
      .map(({ call }, dimension) => ({ dimension, weight: call }))
      .filter(({ dimension, weight }) => weight > 0 && (overridden || this.hasCalls[dimension]));
    const rate = [...transits, ...calls].find(({ weight }) => weight > 0)?.weight ?? 1;
    const recipe: Recipe = {
      transits: transits.map(({ layers, weight, missing }) => ({ layers, weight: weight / rate, missing })),
      calls: calls.map(({ dimension, weight }) => ({ dimension, weight: weight / rate })),
      overrides: type.locationOverrides,
      forbidden: lenient ? 0 : Infinity,
    };
    const key = JSON.stringify([
      recipe.transits.map(({ layers, weight, missing }) => [this.keyOf(layers), weight, missing]),
      recipe.calls,
      overridden && calls.length > 0 && this.idOf(type.locationOverrides),
      lenient,
    ]);
    return { legs: this.byKey.get(key) ?? this.add(key, recipe), rate };
  }

  /** Dimensions that read the same values, such as time and distance from one generator, become one term. */
  private transitsOf(type: VehicleType, weights: readonly { transit: number }[]): Transit[] {
    const terms = new Map<string, Transit>();
    type.dimensions.forEach(({ layers }, d) => {
      if (layers.length === 0) return;
      const scale = layers.find((layer) => layer.scale > 0)?.scale ?? 1;
      const unscaled = layers.map((layer) => ({ metric: layer.metric, scale: layer.scale / scale }));
      const missing = this.problem.dimensions[d].kind === 'capacity' ? 0 : Infinity;
      const key = `${this.keyOf(unscaled)} ${missing}`;
      terms.set(key, { layers: unscaled, weight: (terms.get(key)?.weight ?? 0) + weights[d].transit * scale, missing });
    });
    return [...terms.values()];
  }

  private add(key: string, recipe: Recipe): Legs {
    const size = this.places.locations.length;
    const isTabled = size <= LARGEST_TABLE && (this.cells += size * size) <= TABLE_CELLS_IN_ALL;
    const legs = new Legs(
      recipe,
      this.places,
      this.problem.locations,
      isTabled ? (layers) => this.transitTable(layers) : undefined,
    );
    this.byKey.set(key, legs);
    return legs;
  }

  private transitTable(layers: readonly Layer[]): Float32Array {
    const known = this.transitTables.get(this.keyOf(layers));
    if (known !== undefined) return known;
    const { locations } = this.places;
    const size = locations.length;
    const table = new Float32Array(size * size);
    const isSymmetric = areGeometric(layers);
    for (let from = 0; from < size; from++) {
      for (let to = isSymmetric ? from : 0; to < size && locations[from] !== NONE; to++) {
        if (locations[to] === NONE) continue;
        table[from * size + to] = layeredTransit(layers, locations[from], locations[to]);
        if (isSymmetric) table[to * size + from] = table[from * size + to];
      }
    }
    this.transitTables.set(this.keyOf(layers), table);
    return table;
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
