import { remembered } from '../../../base/memo.js';
import { transitInTraffic } from '../../../engine/index.js';
import { NONE, type GreatCircleMetric, type Layer, type Traffic } from '../../../engine/problem.js';
import { layeredTransit } from '../../../engine/transit.js';
import { greatCircleMetric, roadDistance, roadTime } from '../../../roads/estimate.js';
import type { Durations, Matrix, StopsModel, Vehicle } from '../model.js';
import { endSlot, startSlot, type Sites } from './sites.js';
import type { Roads } from './survey.js';
import type { Timeline } from './timeline.js';

const METRES_PER_KILOMETRE = 1000;
const SECONDS_PER_HOUR = 3600;

/** How long a vehicle's legs take. Vehicles that go alike have the same object. */
export interface Pace {
  readonly layers: readonly Layer[];
  readonly traffic?: Traffic;
}

/** The metres and seconds between locations. */
export class Travel {
  readonly globe: GreatCircleMetric;
  readonly distance: readonly Layer[];
  private readonly indexOf: Int32Array;
  private readonly matrices = new Map<Matrix, readonly Layer[]>();
  private readonly paces = new Map<Durations | number | undefined, Pace>();

  constructor(
    private readonly model: StopsModel,
    private readonly sites: Sites,
    private readonly timeline: Timeline,
    private readonly roads: Roads | undefined,
  ) {
    this.globe = greatCircleMetric(sites.points.map((it) => it && { longitude: it.lon, latitude: it.lat }));
    this.indexOf = Int32Array.from(sites.points, (point, slot) => (point ? slot : NONE));
    if (model.distances) this.distance = this.layersOf(model.distances);
    else if (roads) this.distance = roadDistance(this.globe, roads.metres, METRES_PER_KILOMETRE);
    else this.distance = [{ metric: this.globe, scale: METRES_PER_KILOMETRE }];
  }

  layersOf(matrix: Matrix): readonly Layer[] {
    return remembered(this.matrices, matrix, () => [
      { metric: { kind: 'dense', indexOf: this.indexOf, size: matrix.size, values: matrix.values }, scale: 1 },
    ]);
  }

  paceOf({ durations, speed }: Vehicle): Pace {
    return remembered(this.paces, durations ?? speed, () => {
      if (durations) return this.paceIn(durations);
      if (speed === undefined) return { layers: roadTime(this.globe, this.roads?.seconds, SECONDS_PER_HOUR) };
      return { layers: scaled(this.distance, 1 / speed) };
    });
  }

  metres(from: number, to: number): number {
    return orFree(layeredTransit(this.distance, from, to));
  }

  /** The drive from start to end of a vehicle that serves nothing. */
  idleDrive(index: number): { readonly seconds: number; readonly metres: number } {
    const { model, sites, timeline } = this;
    const vehicle = model.vehicles[index];
    const { layers, traffic } = this.paceOf(vehicle);
    const slots = [startSlot(model, index), endSlot(model, index)];
    // Roads are measured only between locations, but a matrix has its own cell for each vehicle.
    const endsIn = ([{ metric }]: readonly Layer[]): number[] =>
      metric.kind === 'dense' ? slots : slots.map((slot) => sites.locationOf[slot]);
    const [[from, to], [first, last]] = [layers, this.distance].map(endsIn);
    const seconds = traffic
      ? transitInTraffic(traffic, from, to, timeline.startOf(vehicle))
      : layeredTransit(layers, from, to);
    return { seconds: orFree(seconds), metres: this.metres(first, last) };
  }

  private paceIn({ usual, frames }: Durations): Pace {
    const { zero } = this.timeline;
    const layers = this.layersOf(usual);
    const telling = frames.filter((frame) => frame.end > zero && !('factor' in frame && frame.factor === 1));
    if (telling.length === 0) return { layers };
    const periods = telling.map((frame) => ({
      start: frame.start - zero,
      end: frame.end - zero,
      layers: 'factor' in frame ? scaled(layers, frame.factor) : this.layersOf(frame.matrix),
    }));
    const factor = telling.reduce((least, frame) => ('factor' in frame ? Math.min(least, frame.factor) : least), 1);
    const others = telling.flatMap((frame) => ('matrix' in frame ? [frame.matrix] : []));
    const least = others.length === 0 ? scaled(layers, factor) : this.layersOf(leastCells(usual, factor, others));
    return { layers: least, traffic: { usual: layers, periods } };
  }
}

/** A leg from or to nowhere is free, and an evaluation counts one with no road as 0. */
function orFree(transit: number): number {
  return Number.isFinite(transit) ? transit : 0;
}

function scaled(layers: readonly Layer[], factor: number): Layer[] {
  return layers.map(({ metric, scale }) => ({ metric, scale: scale * factor }));
}

function leastCells({ size, values: usual }: Matrix, factor: number, others: readonly Matrix[]): Matrix {
  const least = new Float64Array(new SharedArrayBuffer(usual.byteLength));
  for (let cell = 0; cell < least.length; cell++) least[cell] = usual[cell] * factor;
  for (const { values } of others) {
    for (let cell = 0; cell < least.length; cell++) least[cell] = Math.min(least[cell], values[cell]);
  }
  return { size, values: least };
}
