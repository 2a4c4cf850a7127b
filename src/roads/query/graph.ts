import Flatbush from 'flatbush';
import { remembered } from '../../base/memo.js';
import { NONE } from '../../engine/problem.js';
import type { Points } from '../geometry.js';
import type { Network } from '../network.js';
import { shareOfWeight } from '../weight.js';
import { Climb } from './climb.js';

/** A place on an open edge. */
export interface Anchor {
  readonly edge: number;
  /** How far along the edge, from 0 to 1. */
  readonly share: number;
}

/** A state that a search begins from, and what it takes to get between there and the anchor. */
export interface Seed {
  readonly state: number;
  readonly weight: number;
  readonly anchor: Anchor;
}

export interface Anchored {
  readonly anchors: readonly Anchor[];
}

/** What searches for paths need of a network, with what each thread works out from it for itself. */
export class SearchGraph {
  /** They are as large as the network, so all searches share them. */
  readonly outward: Climb;
  readonly inward: Climb;
  private readonly copiesByEdge = new Map<number, number[]>();

  constructor(
    readonly network: Pick<Network, 'edgeWeight' | 'copiedEdge' | 'turns' | 'hierarchy'>,
    private readonly shareOf: (weight: number, share: number) => number,
  ) {
    const { copiedEdge, edgeWeight, hierarchy } = network;
    this.outward = new Climb(hierarchy, 'outward');
    this.inward = new Climb(hierarchy, 'inward');
    copiedEdge.forEach((edge, copy) => remembered(this.copiesByEdge, edge, () => []).push(edgeWeight.length + copy));
  }

  edgeOf(state: number): number {
    const { edgeWeight, copiedEdge } = this.network;
    return state < edgeWeight.length ? state : (copiedEdge[state - edgeWeight.length] ?? NONE);
  }

  /** The weight from the start of its edge. */
  passed({ edge, share }: Anchor): number {
    return this.shareOf(this.network.edgeWeight[edge], share);
  }

  /** They lie beyond the anchors' own edges, so that a path can come round again to a place further back on one. */
  departures(anchors: readonly Anchor[]): Seed[] {
    const { start, other, weight } = this.network.turns;
    const seeds: Seed[] = [];
    for (const anchor of anchors) {
      for (let turn = start[anchor.edge]; turn < start[anchor.edge + 1]; turn++) {
        seeds.push({ state: other[turn], weight: weight[turn] - this.passed(anchor), anchor });
      }
    }
    return seeds;
  }

  arrivals(anchors: readonly Anchor[]): Seed[] {
    return anchors.flatMap((anchor) => {
      const states = [anchor.edge, ...(this.copiesByEdge.get(anchor.edge) ?? [])];
      return states.map((state) => ({ state, weight: this.passed(anchor), anchor }));
    });
  }
}

/** One profile's network, to snap to and to search for the quickest paths. */
export class RoadGraph extends SearchGraph {
  readonly index: Flatbush;

  constructor(
    readonly points: Points,
    override readonly network: Network,
  ) {
    super(network, shareOfWeight);
    this.index = Flatbush.from(network.index.buffer, network.index.byteOffset);
  }
}
