import Flatbush from 'flatbush';
import { remembered } from '../../base/memo.js';
import { groupByKey, type Groups } from '../../base/typed-arrays.js';
import { NONE } from '../../engine/problem.js';
import { findMainPart } from '../build/main-part.js';
import type { Points } from '../geometry.js';
import { nameAt, type WayNames } from '../names.js';
import { segmentOf, type Network } from '../network.js';
import type { Ground } from '../query/snap.js';

/** One profile's roads for planning street by street. It needs no hierarchy, as each request prices them its own way. */
export class StreetMap implements Ground {
  readonly index: Flatbush;
  /** By state: it can reach, and be reached from, every other that is marked. */
  readonly isMain: Uint8Array;
  /** The turns by the state that they lead to, and the state that each is made from. */
  readonly turnsInto: Groups;
  readonly turnFrom: Int32Array;
  private readonly isLand: Uint8Array;
  private readonly copiesByEdge = new Map<number, number[]>();

  constructor(
    readonly points: Points,
    readonly network: Omit<Network, 'hierarchy'>,
    private readonly names: WayNames | undefined,
    /** Each segment is a block, even where it merely joins the next. */
    readonly keepsSegmentsApart = false,
  ) {
    const { index, indexed, turns, copiedEdge, edgeWeight, firstPoint } = network;
    this.index = Flatbush.from(index.buffer, index.byteOffset);
    this.isMain = findMainPart(turns);
    this.turnsInto = groupByKey(turns.other, this.isMain.length);
    this.turnFrom = new Int32Array(turns.other.length);
    this.isMain.forEach((_, state) => this.turnFrom.fill(state, turns.start[state], turns.start[state + 1]));
    this.isLand = new Uint8Array(firstPoint.length);
    for (const segment of indexed) this.isLand[segment] = 1;
    copiedEdge.forEach((edge, copy) => remembered(this.copiesByEdge, edge, () => []).push(edgeWeight.length + copy));
  }

  edgeOf(state: number): number {
    const { edgeWeight, copiedEdge } = this.network;
    return state < edgeWeight.length ? state : (copiedEdge[state - edgeWeight.length] ?? NONE);
  }

  /** Those in the main part. The first is bound by the fewest restrictions. */
  statesOf(edge: number): number[] {
    return [edge, ...(this.copiesByEdge.get(edge) ?? [])].filter((state) => this.isMain[state] === 1);
  }

  /** The states in the main part that a turn from this one leads to. */
  exitsOf(state: number): number[] {
    const { start, other } = this.network.turns;
    return [...other.subarray(start[state], start[state + 1])].filter((exit) => this.isMain[exit] === 1);
  }

  isOpen(edge: number): boolean {
    return this.network.edgeWeight[edge] < Infinity;
  }

  isFerry(edge: number): boolean {
    return this.isLand[segmentOf(edge)] === 0;
  }

  nameOf(segment: number): string {
    return this.names ? nameAt(this.names, this.network.firstPoint[segment]) : '';
  }
}
