import type { Route, Scene, Visit } from '../contract.js';
import { distance, moment, whole } from './wording.js';

const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440].map((minutes) => 60 * minutes);
const LEAST_TICK_PIXELS = 64;

/** What a timeline runs along: time, or failing that distance, or failing that the count of stops. */
export class TimeAxis {
  readonly kind: 'time' | 'distance' | 'order';
  private readonly from: number;
  private readonly to: number;

  constructor(
    private readonly scene: Scene,
    routes: readonly Route[],
    readonly width: number,
  ) {
    this.kind = scene.time !== 'none' ? 'time' : scene.distanceUnit === undefined ? 'order' : 'distance';
    const first = routes.reduce((least, { visits }) => Math.min(least, this.spanOf(visits[0], 0)[0]), Infinity);
    const last = routes.reduce(
      (most, { visits }) => Math.max(most, this.spanOf(visits.at(-1)!, visits.length - 1)[2]),
      first,
    );
    // Whole steps keep the axis still from plan to plan.
    const step = this.stepFor(last - first) / 2;
    this.from = Math.floor(first / step) * step;
    this.to = Math.max(Math.ceil(last / step) * step, this.from + step);
  }

  /** `at` is the visit's place on its route. */
  spanOf(
    { arrival, start, departure, distance: driven }: Visit,
    at: number,
  ): readonly [arrival: number, start: number, departure: number] {
    if (this.kind === 'time') return [arrival!, start!, departure!];
    const value = this.kind === 'distance' ? driven! : at;
    return [value, value, value];
  }

  pixelOf(value: number): number {
    return (this.width * (value - this.from)) / (this.to - this.from);
  }

  ticks(): { readonly pixel: number; readonly label: string }[] {
    const step = this.stepFor(this.to - this.from);
    const first = Math.ceil(this.from / step);
    return Array.from({ length: Math.floor(this.to / step) - first + 1 || 0 }, (_, at) => {
      const value = (first + at) * step;
      const label =
        this.kind === 'time'
          ? moment(this.scene, value)
          : this.kind === 'order'
            ? whole(value)
            : distance(this.scene, value);
      return { pixel: this.pixelOf(value), label };
    });
  }

  private stepFor(span: number): number {
    const least = ((span || 1) * LEAST_TICK_PIXELS) / Math.max(this.width, LEAST_TICK_PIXELS);
    if (this.kind === 'time' && this.scene.time === 'clock') {
      const day = CLOCK_STEPS.at(-1)!;
      return CLOCK_STEPS.find((step) => step >= least) ?? Math.ceil(least / day) * day;
    }
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
    return this.kind === 'order' ? Math.max(1, step) : step;
  }
}
