import { groupByKey, membersOf, type Groups } from '../../base/typed-arrays.js';
import { NONE } from '../../engine/problem.js';
import { heading, metresAlong } from '../geometry.js';
import { reverseOf, segmentOf } from '../network.js';
import { METRES, weightOf } from '../weight.js';
import type { Usage, Ways } from './extract.js';

/** However slow a speed limit is said to be, a segment must leave room in a weight for the rest of a path. */
const LONGEST_SEGMENT_SECONDS = 100 * 3600;

/** One profile's ways, cut into segments wherever they meet or are barred. */
export class Streets {
  /** By segment. */
  readonly firstPoint: Int32Array;
  readonly lastPoint: Int32Array;
  readonly wayOf: Int32Array;
  /** By edge; Infinity against a one-way street. */
  readonly edgeWeight: Float64Array;
  /** By node: how many segments end there. */
  readonly degree: Int32Array;
  private readonly edgesByTail: Groups;
  private readonly segmentsByWay: Groups;

  constructor(
    private readonly ways: Ways,
    readonly usage: Usage,
  ) {
    const { first, last, way } = cut(ways, usage);
    this.firstPoint = first;
    this.lastPoint = last;
    this.wayOf = way;
    this.edgeWeight = new Float64Array(2 * way.length);
    this.degree = new Int32Array(ways.nodeCount);
    const tails = new Int32Array(2 * way.length);
    for (let segment = 0; segment < way.length; segment++) {
      // No edge weighs nothing, or a path could go round in circles for free.
      const metres = Math.max(METRES.worth, metresAlong(ways.points, first[segment], last[segment]));
      [usage.forward[way[segment]], usage.backward[way[segment]]].forEach((kmh, side) => {
        const edge = 2 * segment + side;
        const tail = this.headOf(reverseOf(edge));
        const seconds = Math.min(LONGEST_SEGMENT_SECONDS, (3.6 * metres) / kmh);
        this.edgeWeight[edge] = kmh > 0 ? weightOf(seconds, metres) : Infinity;
        tails[edge] = kmh > 0 ? tail : NONE;
        this.degree[tail]++;
      });
    }
    this.edgesByTail = groupByKey(tails, ways.nodeCount);
    this.segmentsByWay = groupByKey(this.wayOf, usage.forward.length);
  }

  /** The node that an edge leads to. */
  headOf(edge: number): number {
    return this.ways.nodeAt[(edge & 1 ? this.firstPoint : this.lastPoint)[segmentOf(edge)]];
  }

  /** The open edges that begin where this one ends. */
  after(edge: number): Int32Array {
    return membersOf(this.edgesByTail, this.headOf(edge));
  }

  /** Its open edges. */
  edgesOfWay(way: number): number[] {
    const segments = way === NONE ? [] : [...membersOf(this.segmentsByWay, way)];
    return segments.flatMap((it) => [2 * it, 2 * it + 1]).filter((edge) => this.edgeWeight[edge] < Infinity);
  }

  has(edge: number, flag: number): boolean {
    return (this.usage.flags[this.wayOf[segmentOf(edge)]] & flag) !== 0;
  }

  /** How sharp the turn from one edge to the next is, in degrees. Left is positive. */
  angle(from: number, to: number): number {
    return ((this.firstHeading(to) - this.firstHeading(reverseOf(from)) + 720) % 360) - 180;
  }

  private firstHeading(edge: number): number {
    const point = (edge & 1 ? this.lastPoint : this.firstPoint)[segmentOf(edge)];
    return heading(this.ways.points, point, edge & 1 ? point - 1 : point + 1);
  }
}

function cut({ wayStart, nodeAt, nodeCount }: Ways, usage: Usage): Record<'first' | 'last' | 'way', Int32Array> {
  const usable = [...usage.forward.keys()].filter((way) => usage.forward[way] + usage.backward[way] > 0);
  const visits = new Int32Array(nodeCount);
  for (const node of usage.barriers) visits[node]++;
  for (const way of usable) {
    for (let point = wayStart[way]; point < wayStart[way + 1]; point++)
      if (nodeAt[point] !== NONE) visits[nodeAt[point]]++;
  }

  const [firsts, lasts, owners] = [0, 1, 2].map(() => new Int32Array(nodeAt.length));
  let count = 0;
  for (const way of usable) {
    for (let first = wayStart[way], point = first + 1; point < wayStart[way + 1]; point++) {
      if (nodeAt[first] !== NONE && nodeAt[point] !== NONE) {
        const goesOn = point + 1 < wayStart[way + 1] && nodeAt[point + 1] !== NONE && visits[nodeAt[point]] === 1;
        if (goesOn) continue;
        firsts[count] = first;
        lasts[count] = point;
        owners[count++] = way;
      }
      first = point;
    }
  }
  return { first: firsts.subarray(0, count), last: lasts.subarray(0, count), way: owners.subarray(0, count) };
}
