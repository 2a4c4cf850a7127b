import { NONE, type HubLabels } from '../../engine/problem.js';
import { contract } from '../build/contract.js';
import type { Position } from '../geometry.js';
import type { Arcs } from '../network.js';
import { SearchGraph, type Anchored } from '../query/graph.js';
import { findLabels } from '../query/labels.js';
import { PathFinder, type Path } from '../query/path-finder.js';
import { shapeOf } from '../query/shape.js';
import type { Stand } from './kerb.js';
import { PricedStreets } from './priced-streets.js';
import type { StreetMap } from './street-map.js';
import type { Weighing } from './weighing.js';

/** Planners send one model again and again, and ranking its streets is most of the work. */
const lastOf = new WeakMap<StreetMap, District>();

class Interruption extends Error {}

/**
 * The part of a map that one request can drive on, ranked at its prices: the map's own hierarchy knows only the quickest
 * paths. Each state of that part is an edge here.
 */
export class District {
  private readonly graph: SearchGraph;
  private readonly finder: PathFinder;
  /** By the map's state: its number here, or NONE. */
  private readonly numberOf: Int32Array;

  /** It holds the best paths between all these stands. Undefined if `isOver` comes first. */
  static around(
    map: StreetMap,
    weighing: Weighing,
    stands: readonly Stand[],
    isOver: () => boolean,
  ): District | undefined {
    const streets = new PricedStreets(map, weighing);
    const own = new Set(stands.flatMap(({ anchors }) => anchors.map(({ edge }) => edge)));
    const states = streets.statesBetween(new Set([...own].flatMap((state) => [state, ...map.exitsOf(state)])));
    const last = lastOf.get(map);
    const isSame = last?.streets.weighing.key === weighing.key && last.states.length === states.length;
    if (isSame && last.states.every((state, i) => state === states[i])) return last;
    try {
      lastOf.set(map, new District(streets, states, isOver));
      return lastOf.get(map);
    } catch (error) {
      if (error instanceof Interruption) return undefined;
      throw error;
    }
  }

  private constructor(
    private readonly streets: PricedStreets,
    private readonly states: Int32Array,
    isOver: () => boolean,
  ) {
    const { map, weighing } = streets;
    this.numberOf = new Int32Array(map.isMain.length).fill(NONE);
    states.forEach((state, number) => (this.numberOf[state] = number));
    const turns = this.listTurns();
    const hierarchy = contract(turns, () => {
      if (isOver()) throw new Interruption();
    });
    const edgeWeight = Float64Array.from(states, (state) => streets.edgeWeight(map.edgeOf(state)));
    this.graph = new SearchGraph({ edgeWeight, copiedEdge: new Int32Array(0), turns, hierarchy }, (weight, share) =>
      weighing.share(weight, share),
    );
    this.finder = new PathFinder(this.graph);
  }

  path(from: Stand, to: Stand): Path {
    return this.finder.find(this.localised(from), this.localised(to));
  }

  shape(path: Path, from: Stand, to: Stand): Position[] {
    const { map } = this.streets;
    const edges = path.edges.map((number) => map.edgeOf(this.states[number]));
    return shapeOf(map, { ...path, edges }, from.position, to.position);
  }

  labels(sources: readonly Stand[], destinations: readonly Stand[], isOver: () => boolean): HubLabels | undefined {
    const [from, to] = [sources, destinations].map((stands) => stands.map((stand) => this.localised(stand)));
    return findLabels(this.graph, from, to, isOver);
  }

  private localised({ anchors }: Stand): Anchored {
    return { anchors: anchors.map(({ edge, share }) => ({ edge: this.numberOf[edge], share })) };
  }

  private listTurns(): Arcs {
    const { streets, states, numberOf } = this;
    const { turns } = streets.map.network;
    const start = new Int32Array(states.length + 1);
    const kept: number[] = [];
    states.forEach((state, number) => {
      for (let turn = turns.start[state]; turn < turns.start[state + 1]; turn++) {
        if (numberOf[turns.other[turn]] !== NONE) kept.push(turn);
      }
      start[number + 1] = kept.length;
    });
    return {
      start,
      other: Int32Array.from(kept, (turn) => numberOf[turns.other[turn]]),
      weight: Float64Array.from(kept, (turn) => streets.turnWeight(turn)),
    };
  }
}
