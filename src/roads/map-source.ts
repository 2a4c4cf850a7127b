import { defer, EMPTY, type Observable } from 'rxjs';
import { remembered } from '../base/memo.js';
import { StreetMap } from './blocks/street-map.js';
import { isOnGlobe, swapped, type Position } from './geometry.js';
import { viewMap, type RoadMap } from './prepared/format.js';
import { RoadGraph } from './query/graph.js';
import { findLabels } from './query/labels.js';
import { withNearPairs } from './query/near-pairs.js';
import { PathFinder } from './query/path-finder.js';
import { shapeOf } from './query/shape.js';
import { snap, type Places, type Snap } from './query/snap.js';
import { fillTable } from './query/table.js';
import { keyOf, legsOf } from './source.js';
import type { Leg, RoadPaths, RoadSource, RoadTable, Sites, Stray, Tracer } from './source.js';

/** To find, draw and encode a leg of a plan, which is mostly short, with code that is not yet compiled. */
const LEG_MS = 0.25;

/** Roads from a prepared map. It works on the calling thread. */
export class MapSource implements RoadSource {
  readonly profiles: readonly string[];
  private readonly map: RoadMap;
  private readonly graphs = new Map<string, RoadGraph>();
  private readonly streetMaps = new Map<string, StreetMap>();

  constructor(
    buffer: SharedArrayBuffer,
    readonly maxSnapMetres: number,
  ) {
    this.map = viewMap(buffer);
    this.profiles = this.map.summary.profiles.map(({ profile }) => profile.name);
  }

  async table(
    sites: Sites,
    sources: readonly number[],
    destinations: readonly number[],
    isOver: () => boolean,
  ): Promise<RoadTable | undefined> {
    const located = this.locate(sites, isOver);
    if (located === undefined) return undefined;
    const { places, strays } = located;
    const [from, to] = [sources, destinations].map((list) => list.map((site) => places[site]));
    const labels = findLabels(this.graph(sites.profile), from, to, isOver);
    const cells = labels && fillTable(labels, isOver);
    return cells && { ...cells, strays };
  }

  paths(sites: Sites, isOver: () => boolean): RoadPaths | undefined {
    const located = this.locate(sites, isOver);
    if (located === undefined) return undefined;
    const { places, strays } = located;
    const labels = findLabels(this.graph(sites.profile), places, places, isOver);
    const paths = labels && withNearPairs(labels, places, isOver);
    return paths && { paths, strays };
  }

  tracer({ profile, positions }: Sites): Tracer {
    const graph = this.graph(profile);
    const places = new Map<number, Snap | undefined>();
    return new MapTracer(graph, (site) => remembered(places, site, () => this.snap(graph, positions[site])));
  }

  streets(profile: string): StreetMap {
    const { points, networks, names } = this.map;
    return remembered(
      this.streetMaps,
      profile,
      () => new StreetMap(points, networks[this.profiles.indexOf(profile)], names),
    );
  }

  graph(profile: string): RoadGraph {
    const { points, networks } = this.map;
    return remembered(this.graphs, profile, () => new RoadGraph(points, networks[this.profiles.indexOf(profile)]));
  }

  private locate(
    { profile, positions }: Sites,
    isOver: () => boolean,
  ): { places: Places; strays: Stray[] } | undefined {
    const graph = this.graph(profile);
    const places: (Snap | undefined)[] = [];
    const strays: Stray[] = [];
    for (const [site, position] of positions.entries()) {
      if (isOver()) return undefined;
      places.push(this.snap(graph, position));
      if (position && !places[site])
        strays.push({ site, isSwapped: this.snap(graph, swapped(position)) !== undefined });
    }
    return { places, strays };
  }

  private snap(graph: RoadGraph, position: Position | undefined): Snap | undefined {
    return isOnGlobe(position) ? snap(graph, position, this.maxSnapMetres) : undefined;
  }
}

class MapTracer implements Tracer {
  readonly isImmediate = true;
  /** Those of the last plan only, most of which the next plan has too. */
  private shapes = new Map<string, readonly Position[]>();

  constructor(
    private readonly graph: RoadGraph,
    private readonly placeOf: (site: number) => Snap | undefined,
  ) {}

  drawingMs(legs: number): number {
    return legs * LEG_MS;
  }

  draw(routes: readonly (readonly number[])[], isOver: () => boolean): Observable<never> {
    return defer(() => {
      const earlier = this.shapes;
      this.shapes = new Map();
      for (const leg of routes.flatMap(legsOf)) {
        const key = keyOf(leg);
        const shape = this.shapes.get(key) ?? earlier.get(key) ?? (isOver() ? undefined : this.trace(leg));
        if (shape) this.shapes.set(key, shape);
      }
      return EMPTY;
    });
  }

  shape(leg: Leg): readonly Position[] | undefined {
    return this.shapes.get(keyOf(leg));
  }

  private trace(leg: Leg): Position[] {
    const [from, to] = [this.placeOf(leg.from), this.placeOf(leg.to)];
    if (!from || !to) return [];
    return shapeOf(this.graph, new PathFinder(this.graph).find(from, to), from.position, to.position);
  }
}
