import { merge, type Observable } from 'rxjs';
import { remembered } from '../base/memo.js';
import type { RouteSchedule } from '../engine/plan.js';
import type { Problem } from '../engine/problem.js';
import { isOnGlobe, type Position } from '../roads/geometry.js';
import { legsOf, type RoadSource, type Tracer } from '../roads/source.js';
import { counted } from './wording.js';

/** The shapes of one run's legs: on the roads once they have been drawn, and otherwise straight. */
export class Shapes {
  private readonly tracers = new Map<string, Tracer>();
  /** By vehicle. */
  private readonly tracerOf: readonly (Tracer | undefined)[];

  constructor(
    private readonly problem: Problem,
    /** By location. */
    private readonly geocodes: readonly (Position | undefined)[],
    /** By vehicle: the profile that its legs are drawn for, if they follow roads. */
    profiles: readonly (string | undefined)[],
    roads: RoadSource | undefined,
  ) {
    const positions = roads ? geocodes.map((geocode) => (isOnGlobe(geocode) ? geocode : undefined)) : [];
    const hasPositions = positions.some((position) => position !== undefined);
    this.tracerOf = profiles.map((profile) => {
      if (!roads || !hasPositions || profile === undefined) return undefined;
      return remembered(this.tracers, profile, () => roads.tracer({ profile, positions }));
    });
  }

  /** Whether a plan can be drawn in the middle of a search, which lets nothing else run. */
  get isImmediate(): boolean {
    return [...this.tracers.values()].every(({ isImmediate }) => isImmediate);
  }

  /** About how long a whole plan takes to draw. */
  get drawingMs(): number {
    const { locations, tasks, vehicles } = this.problem;
    const legs = Math.min(tasks.length, 2 * locations.length) + Math.min(tasks.length, vehicles.length);
    return Math.max(0, ...[...this.tracers.values()].map((tracer) => tracer.drawingMs(legs)));
  }

  draw(routes: readonly RouteSchedule[], isOver: () => boolean): Observable<never> {
    return merge(
      ...[...this.tracers.values()].map((tracer) => {
        const own = routes.filter(({ vehicle }) => this.tracerOf[vehicle] === tracer);
        return tracer.draw(
          own.map(({ locations }) => locations),
          isOver,
        );
      }),
    );
  }

  /** Of the leg that leads to `stop`. */
  of({ vehicle, locations }: RouteSchedule, stop: number): Position[] {
    const leg = { from: locations[stop - 1], to: locations[stop] };
    const path = this.tracerOf[vehicle]?.shape(leg);
    if (path?.length) return [...path];
    const [from, to] = [this.geocodes[leg.from], this.geocodes[leg.to]];
    return from && to ? [from, to] : [];
  }

  /** A warning, if any leg that should follow roads could not be drawn. `field` is where the response holds shapes. */
  shortfall(routes: readonly RouteSchedule[], field: string): string[] {
    const undrawn = routes.flatMap(({ vehicle, locations }) => {
      const tracer = this.tracerOf[vehicle];
      return tracer ? legsOf(locations).filter((leg) => tracer.shape(leg) === undefined) : [];
    });
    if (undrawn.length === 0) return [];
    const cause =
      [...this.tracers.values()].find(({ failure }) => failure)?.failure ?? 'there was no time to draw them';
    return [`${field} is a straight line for ${counted(undrawn.length, 'leg')}: ${cause}`];
  }
}
