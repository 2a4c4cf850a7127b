import { remembered } from '../../../base/memo.js';
import type { Dimension, GreatCircleMetric, Layer, Metric } from '../../../engine/problem.js';
import { Planar_Rounding } from '../../../gen/dray/routing/v1/model.js';
import type { Model, TransitGenerator, TransitSet, VehicleClass } from '../../../gen/dray/routing/v1/model.js';
import { estimatedRoadDistance, estimatedRoadTime, greatCircleMetric } from '../../../roads/estimate.js';
import type { Catalogue, DimensionEntry } from '../catalogue.js';
import { UNITS_PER_HOUR, UNITS_PER_KILOMETRE } from '../units.js';
import { denseMetric, planarMetric, sparseMetric } from './metrics.js';

export const BUILT_IN_GENERATORS = ['roadnetwork_time', 'roadnetwork_distance', 'haversine_distance'] as const;
export type BuiltIn = (typeof BUILT_IN_GENERATORS)[number];

/** Turns generators into the engine's layers. Each source of values becomes one Metric, when it is first needed. */
export class TransitLayers {
  private readonly metrics = new Map<object | Planar_Rounding, Metric>();
  private readonly serials = new Map<Metric, number>();
  private globe: GreatCircleMetric | undefined;

  constructor(
    private readonly model: Model,
    private readonly catalogue: Catalogue,
    private readonly uploads: ReadonlyMap<string, TransitSet>,
  ) {}

  /** From the bottom up. */
  ofClass({ attributes }: VehicleClass, dimension: DimensionEntry): Layer[] {
    const layers = attributes.flatMap(({ dimensionId, transitGeneratorId: id, transitCoef = 1 }) => {
      if (dimensionId !== dimension.id || !id) return [];
      return this.ofGenerator(id, dimension.kind).map(({ metric, scale }) => ({ metric, scale: scale * transitCoef }));
    });
    // A layer is wholly hidden by a later one that reads the same values.
    const topmost = new Map(layers.map((layer) => [layer.metric, layer]));
    return layers.filter((layer) => topmost.get(layer.metric) === layer);
  }

  /** The built-in generator that an id stands for on a dimension, if any. */
  builtIn(id: string, kind: Dimension['kind']): BuiltIn | undefined {
    const declared = this.catalogue.generators.find(id);
    if (declared === undefined) return BUILT_IN_GENERATORS.find((name) => name === id);
    if (declared.requestId || declared.transitSet || declared.matrix || declared.planar) return undefined;
    return kind === 'time' ? 'roadnetwork_time' : 'roadnetwork_distance';
  }

  /** A number that tells a metric from the others. */
  serialOf(metric: Metric): number {
    return remembered(this.serials, metric, () => this.serials.size);
  }

  greatCircle(): GreatCircleMetric {
    return (this.globe ??= greatCircleMetric(this.model.locations.map(({ geocode }) => geocode)));
  }

  private ofGenerator(id: string, kind: Dimension['kind']): Layer[] {
    const builtIn = this.builtIn(id, kind);
    if (builtIn !== undefined) return [this.ofBuiltIn(builtIn)];
    const declared = this.catalogue.generators.find(id);
    return declared ? this.metricsOf(declared).map((metric) => ({ metric, scale: 1 })) : [];
  }

  private ofBuiltIn(builtIn: BuiltIn): Layer {
    const { dimensions } = this.model;
    const perHour = UNITS_PER_HOUR.get(dimensions?.timeConfig?.measurementUnit) ?? 60;
    const perKilometre = UNITS_PER_KILOMETRE.get(dimensions?.distanceConfig?.measurementUnit) ?? 1;
    if (builtIn === 'roadnetwork_time') return estimatedRoadTime(this.greatCircle(), perHour);
    if (builtIn === 'roadnetwork_distance') return estimatedRoadDistance(this.greatCircle(), perKilometre);
    return { metric: this.greatCircle(), scale: perKilometre };
  }

  /** From the most general source to the most particular, so that the particular one wins. */
  private metricsOf({ planar, requestId, matrix, transitSet }: TransitGenerator): Metric[] {
    const { locations } = this.catalogue;
    const rounding = planar?.rounding ?? Planar_Rounding.NONE;
    const upload = requestId ? this.uploads.get(requestId) : undefined;
    return [
      planar && remembered(this.metrics, rounding, () => planarMetric(locations, rounding)),
      upload && remembered(this.metrics, upload, () => sparseMetric(locations, upload)),
      matrix && remembered(this.metrics, matrix, () => denseMetric(locations, matrix)),
      transitSet && remembered(this.metrics, transitSet, () => sparseMetric(locations, transitSet)),
    ].filter((metric) => metric !== undefined);
  }
}
