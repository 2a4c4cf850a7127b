import {
  metresAlong,
  metresBetween,
  METRES_PER_TICK,
  positionBetween,
  squeezeAt,
  TICKS_PER_DEGREE,
  type Position,
} from '../geometry.js';
import { segmentOf } from '../network.js';
import type { Anchor } from '../query/graph.js';
import { footOn, nearestFoot, snap, type Foot } from '../query/snap.js';
import { Blocks, FORWARD, type Block, type Direction } from './blocks.js';
import type { StreetMap } from './street-map.js';

const CENTRELINE_METRES = 1;

/** Where a position meets a block. */
export interface Kerb {
  readonly block: Block;
  readonly position: Position;
  /** Going forward: which of the block's edges it is on, and how far along that from 0 to 1. */
  readonly piece: number;
  readonly share: number;
  /** Going forward; undefined on the centreline. */
  readonly side: 'left' | 'right' | undefined;
}

/** A place where a vehicle stands. Its anchors name states, not edges; with several, it may face any of those ways. */
export interface Stand {
  readonly position: Position;
  readonly anchors: readonly Anchor[];
}

export function standAt({ block, position, piece, share }: Kerb, direction: Direction): Stand {
  return {
    position,
    anchors: [{ edge: block.states[direction][piece], share: direction === FORWARD ? share : 1 - share }],
  };
}

/** Matches positions to the streets of a map. Each method gives undefined for one that is too far from them. */
export class Matcher {
  private readonly blocks: Blocks;

  constructor(
    readonly map: StreetMap,
    readonly mostMetres: number,
  ) {
    this.blocks = new Blocks(map);
  }

  /** On the nearest block; of several, the one with the lowest id. */
  kerb(position: Position): Kerb | undefined {
    const foot = nearestFoot(this.map, position, this.mostMetres, (segment) => this.blocks.of(segment).id);
    return foot && this.kerbAt(foot, position);
  }

  kerbOn({ edges }: Block, position: Position): Kerb | undefined {
    const feet = edges.map((edge) => footOn(this.map, segmentOf(edge), position));
    const foot = feet.reduce((nearest, other) => (other.metres < nearest.metres ? other : nearest));
    return foot.metres > this.mostMetres ? undefined : this.kerbAt(foot, position);
  }

  /** Undefined if no block that can be driven has this id. */
  block(id: number): Block | undefined {
    const { map } = this;
    const isStreet = (map.isOpen(2 * id) || map.isOpen(2 * id + 1)) && !map.isFerry(2 * id);
    const block = isStreet ? this.blocks.of(id) : undefined;
    return block?.id === id ? block : undefined;
  }

  /** For a place where vehicles turn freely. */
  yard(position: Position): Stand | undefined {
    const found = snap(this.map, position, this.mostMetres);
    const inStates = ({ edge, share }: Anchor): Anchor[] =>
      this.map.statesOf(edge).map((state) => ({ edge: state, share }));
    return found && { position: found.position, anchors: found.anchors.flatMap(inStates) };
  }

  private kerbAt({ segment, point, share }: Foot, position: Position): Kerb {
    const { points, network } = this.map;
    const block = this.blocks.of(segment);
    const piece = block.edges.findIndex((edge) => segmentOf(edge) === segment);
    const isAlong = (block.edges[piece] & 1) === 0;
    const first = network.firstPoint[segment];
    const before = metresAlong(points, first, point) + share * metresBetween(points, point, point + 1);
    const along = Math.min(1, before / metresAlong(points, first, network.lastPoint[segment]) || 0);
    const left = this.metresLeftOf(block, { piece, point, share }, position);
    return {
      block,
      position: positionBetween(points, point, point + 1, share),
      piece,
      share: isAlong ? along : 1 - along,
      side: Math.abs(left) > CENTRELINE_METRES ? (left > 0 ? 'left' : 'right') : undefined,
    };
  }

  /** Outside a bend the foot is the corner itself, and only the two sides of that together tell left from right. */
  private metresLeftOf(
    { edges }: Block,
    foot: { piece: number; point: number; share: number },
    position: Position,
  ): number {
    const { firstPoint, lastPoint } = this.map.network;
    const near = edges.slice(Math.max(0, foot.piece - 1), foot.piece + 2);
    const steps = near.flatMap((edge) => {
      const [first, last] = [firstPoint[segmentOf(edge)], lastPoint[segmentOf(edge)]];
      return Array.from({ length: last - first }, (_, i) =>
        edge & 1 ? [last - i, last - i - 1] : [first + i, first + i + 1],
      );
    });
    const own = steps.findIndex(([from, to]) => Math.min(from, to) === foot.point);
    const corner = foot.share === 0 ? foot.point : foot.share === 1 ? foot.point + 1 : undefined;
    const other = corner === undefined ? own : own + (corner === steps[own][1] ? 1 : -1);
    const [one, another] = [steps[own], steps[other] ?? steps[own]].map(([from, to]) =>
      this.metresLeftOfStep(from, to, position),
    );
    return Math.abs(one) > Math.abs(another) ? one : another;
  }

  private metresLeftOfStep(from: number, to: number, { longitude, latitude }: Position): number {
    const { x, y } = this.map.points;
    const squeeze = squeezeAt(y[from]);
    const [east, north] = [(x[to] - x[from]) * squeeze, y[to] - y[from]];
    const cross =
      east * (latitude * TICKS_PER_DEGREE - y[from]) - north * (longitude * TICKS_PER_DEGREE - x[from]) * squeeze;
    return (cross / (Math.hypot(east, north) || 1)) * METRES_PER_TICK;
  }
}
