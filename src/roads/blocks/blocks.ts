import { reverseOf, segmentOf } from '../network.js';
import { edgesLeaving } from '../query/snap.js';
import type { StreetMap } from './street-map.js';

/** Along a block, or against it. */
export type Direction = 0 | 1;
export const FORWARD = 0;
export const BACKWARD = 1;

/** A road from one junction or dead end to the next. Mappers cut roads more often than that, so it may have many segments. */
export interface Block {
  /** Its lowest segment. */
  readonly id: number;
  /** Going forward, which on a one-way road is the legal way. */
  readonly edges: readonly number[];
  /**
   * For each direction that it can be driven in, and alongside `edges`: the state that a vehicle stopping there is in.
   * Fixing that keeps a restriction over several roads in force across a stop.
   */
  readonly states: readonly (readonly number[])[];
}

/** Finds the blocks of a map as they are asked for. */
export class Blocks {
  private readonly bySegment = new Map<number, Block>();

  constructor(private readonly map: StreetMap) {}

  of(segment: number): Block {
    const known = this.bySegment.get(segment);
    if (known) return known;
    const id = this.runThrough(segment).reduce((least, edge) => Math.min(least, segmentOf(edge)), segment);
    const edges = this.runThrough(id);
    const backward = this.map.isOpen(reverseOf(edges[0])) ? [this.statesAlong(edges.map(reverseOf).reverse())] : [];
    const block = { id, edges, states: [this.statesAlong(edges), ...backward.map((states) => states.reverse())] };
    for (const edge of edges) this.bySegment.set(segmentOf(edge), block);
    return block;
  }

  /** The edges of a segment's block, in the segment's own direction if that is open. A ring begins with it. */
  private runThrough(segment: number): number[] {
    const first = this.map.isOpen(2 * segment) ? 2 * segment : 2 * segment + 1;
    const ahead = [first];
    for (let edge = this.continuation(first); edge !== undefined; edge = this.continuation(edge)) {
      if (edge === first) return ahead;
      ahead.push(edge);
    }
    const behind: number[] = [];
    for (let edge = this.continuation(reverseOf(first)); edge !== undefined; edge = this.continuation(edge)) {
      behind.push(reverseOf(edge));
    }
    return [...behind.reverse(), ...ahead];
  }

  /** The edge that goes on from this one, open or not, if the road does nothing else there. */
  private continuation(edge: number): number | undefined {
    const { map } = this;
    if (map.keepsSegmentsApart) return undefined;
    const end = (edge & 1 ? map.network.firstPoint : map.network.lastPoint)[segmentOf(edge)];
    const others = edgesLeaving(map, end).filter((leaving) => leaving !== reverseOf(edge));
    if (others.length !== 1) return undefined;
    const [next] = others;
    return this.onlyLeads(edge, next) && this.onlyLeads(reverseOf(next), reverseOf(edge)) ? next : undefined;
  }

  /** Whether both are closed, or all who drive the one go on along the other. */
  private onlyLeads(edge: number, next: number): boolean {
    const { map } = this;
    if (!map.isOpen(edge)) return !map.isOpen(next);
    return map.statesOf(edge).every((state) => map.exitsOf(state).every((exit) => map.edgeOf(exit) === next));
  }

  private statesAlong(edges: readonly number[]): number[] {
    const states = [this.map.statesOf(edges[0])[0]];
    while (states.length < edges.length) states.push(this.map.exitsOf(states[states.length - 1])[0]);
    return states;
  }
}
