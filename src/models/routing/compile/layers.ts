import { remembered } from '../../../base/memo.js';
import type { Dimension, GreatCircleMetric, Layer, Metric } from '../../../engine/problem.js';
import { Planar_Rounding } from '../../../gen/dray/routing/v1/model.js';
import type { Model, TransitGenerator, TransitSet, VehicleClass } from '../../../gen/dray/routing/v1/model.js';
import { greatCircleMetric, roadDistance, roadTime } from '../../../roads/estimate.js';
import type { Catalogue, DimensionEntry } from '../catalogue.js';
import { UNITS_PER_HOUR, UNITS_PER_KILOMETRE } from '../units.js';
import { denseMetric, planarMetric, sparseMetric } from './metrics.js';

export const BUILT_IN_GENERATORS = ['roadnetwork_time', 'roadnetwork_distance', 'haversine_distance'] as const;
export type BuiltIn = (typeof BUILT_IN_GENERATORS)[number];

export function isRoadNetwork(builtIn: BuiltIn | undefined): boolean {
  return builtIn === 'roadnetwork_time' || builtIn === 'roadnetwork_distance';
}

/** One profile's legs. A pair that they do not hold is estimated. */
export interface RoadMetrics {
  readonly seconds: Metric;
  readonly metres: Metric;
}

/** Turns generators into the engine's layers. Each source of values becomes one Metric, when it is first needed. */
export class TransitLayers {
  /** By profile. It is filled in between validation and compilation. */
  readonly surveyed = new Map<string, RoadMetrics>();
  private readonly metrics = new Map<object | Planar_Rounding, Metric>();
  private readonly serials = new Map<Metric, number>();
  private globe: GreatCircleMetric | undefined;

  constructor(
    private readonly model: Model,
    private readonly catalogue: Catalogue,
    private readonly uploads: ReadonlyMap<string, TransitSet>,
    /** Undefined if there are no roads. */
    readonly usualProfile: string | undefined,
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
    const hasValues = declared.requestId || declared.transitSet || declared.matrix || declared.planar;
    if (hasValues && !declared.profile) return undefined;
    return kind === 'time' ? 'roadnetwork_time' : 'roadnetwork_distance';
  }

  /** The profiles that a class asks the roads for. The last is the one that sets its pace. */
  profilesOf({ attributes }: VehicleClass): string[] {
    return (['capacity', 'distance', 'time'] as const).flatMap((kind) =>
      attributes.flatMap(({ dimensionId, transitGeneratorId: id }) => {
        const isRoad =
          id && this.catalogue.dimensions.find(dimensionId)?.kind === kind && isRoadNetwork(this.builtIn(id, kind));
        return (isRoad && this.profileOf(id)) || [];
      }),
    );
  }

  /** Values of the user's own are taken to come from roads, too. Straight lines are drawn as they are. */
  drawnProfile(vehicleClass: VehicleClass): string | undefined {
    if (this.usualProfile === undefined) return undefined;
    const travel = this.catalogue.dimensions.items.filter(({ kind }) => kind !== 'capacity');
    const isTabled = travel.flatMap((it) => this.ofClass(vehicleClass, it)).some(({ metric }) => 'values' in metric);
    return this.profilesOf(vehicleClass).at(-1) ?? (isTabled ? this.usualProfile : undefined);
  }

  /** A number that tells a metric from the others. */
  serialOf(metric: Metric): number {
    return remembered(this.serials, metric, () => this.serials.size);
  }

  greatCircle(): GreatCircleMetric {
    return (this.globe ??= greatCircleMetric(this.model.locations.map(({ geocode }) => geocode)));
  }

  private profileOf(id: string): string | undefined {
    return this.usualProfile && (this.catalogue.generators.find(id)?.profile || this.usualProfile);
  }

  private ofGenerator(id: string, kind: Dimension['kind']): Layer[] {
    const builtIn = this.builtIn(id, kind);
    const declared = this.catalogue.generators.find(id);
    return [
      ...(builtIn ? this.ofBuiltIn(builtIn, this.surveyed.get(this.profileOf(id) ?? '')) : []),
      ...(declared ? this.metricsOf(declared).map((metric) => ({ metric, scale: 1 })) : []),
    ];
  }

  private ofBuiltIn(builtIn: BuiltIn, roads: RoadMetrics | undefined): Layer[] {
    const { dimensions } = this.model;
    const perHour = UNITS_PER_HOUR.get(dimensions?.timeConfig?.measurementUnit) ?? 60;
    const perKilometre = UNITS_PER_KILOMETRE.get(dimensions?.distanceConfig?.measurementUnit) ?? 1;
    if (builtIn === 'haversine_distance') return [{ metric: this.greatCircle(), scale: perKilometre }];
    return builtIn === 'roadnetwork_time'
      ? roadTime(this.greatCircle(), roads?.seconds, perHour)
      : roadDistance(this.greatCircle(), roads?.metres, perKilometre);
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
