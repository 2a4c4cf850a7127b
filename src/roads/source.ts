import type { Observable } from 'rxjs';
import type { HubPaths } from '../engine/problem.js';
import type { StreetMap } from './blocks/street-map.js';
import type { Position } from './geometry.js';

/** Positions, which are known by their place in the list. Those that are undefined are not wanted. */
export interface Sites {
  readonly profile: string;
  readonly positions: readonly (Position | undefined)[];
}

/** A position with no road near enough. */
export interface Stray {
  readonly site: number;
  /** There would be one if its longitude and latitude changed places. */
  readonly isSwapped: boolean;
}

/** Row by row. NaN for a pair with a stray, and Infinity for one with no road between. */
export interface Cells {
  readonly seconds: Float32Array;
  readonly metres: Float32Array;
}

export interface RoadTable extends Cells {
  readonly strays: readonly Stray[];
}

export interface RoadPaths {
  readonly paths: HubPaths;
  readonly strays: readonly Stray[];
}

export interface Leg {
  readonly from: number;
  readonly to: number;
}

/** Draws legs between the sites that it was made for. */
export interface Tracer {
  /** Why the source last failed to draw a leg, if it has. */
  readonly failure?: string;
  /** Whether `draw` has finished by the time that subscribing to it returns. */
  readonly isImmediate: boolean;
  /** About how long it takes to draw so many legs. */
  drawingMs(legs: number): number;
  /** Draws the legs of these routes, each a list of sites. It completes once `isOver`, done or not. */
  draw(routes: readonly (readonly number[])[], isOver: () => boolean): Observable<never>;
  /** Undefined if the leg has not been drawn. Empty if it follows no road. */
  shape(leg: Leg): readonly Position[] | undefined;
}

/** Where road legs come from. The work may be long, and gives undefined if `isOver` comes first. */
export interface RoadSource {
  /** The first is used where none is named. */
  readonly profiles: readonly string[];
  readonly maxSnapMetres: number;
  table(
    sites: Sites,
    sources: readonly number[],
    destinations: readonly number[],
    isOver: () => boolean,
  ): Promise<RoadTable | undefined>;
  /** For too many sites to fill a table. Not every source can do it. */
  paths?(sites: Sites, isOver: () => boolean): RoadPaths | undefined;
  tracer(sites: Sites): Tracer;
  /** For planning street by street, which takes a map. */
  streets?(profile: string): StreetMap;
}

/** For remembering a leg's shape. */
export function keyOf({ from, to }: Leg): string {
  return `${from} ${to}`;
}

export function legsOf(route: readonly number[]): Leg[] {
  return route.slice(1).map((to, i) => ({ from: route[i], to }));
}
