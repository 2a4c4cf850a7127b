import FlatQueue from 'flatqueue';
import { NONE } from '../../engine/problem.js';
import type { Arcs, Hierarchy } from '../network.js';
import { ArcLists } from './arc-lists.js';
import { RankedArcs } from './ranked-arcs.js';
import { Witnesses } from './witnesses.js';

/** What counts against taking a state out early, besides its depth: this, times the arcs added for each one removed. */
const GROWTH = 7;
/** A state is put back in the queue only if it has fallen this far behind the next. */
const PATIENCE = 3;
/** How far a search for witnesses goes. A state is appraised several times, and a rough count will do for that. */
const MOST_SETTLED = { appraising: 16, takingOut: 100 };
const REPORTS = 200;

/** Ranks the states by taking them out one at a time, the least important first, and bridging each gap with shortcuts. */
export function contract(turns: Arcs, onProgress: (share: number) => void): Hierarchy {
  const graph = new ShrinkingGraph(turns);
  const states = turns.start.length - 1;
  const queue = new FlatQueue<number>();
  for (let state = 0; state < states; state++) queue.push(state, graph.appraise(state));

  const rankOf = new Int32Array(states);
  const stateAt = new Int32Array(states);
  for (let rank = 0, state; (state = queue.pop()) !== undefined;) {
    // Importance mostly grows as neighbours go, so it is enough to look again when a state's turn comes.
    const importance = graph.appraise(state);
    if (importance > (queue.peekValue() ?? Infinity) + PATIENCE) {
      queue.push(state, importance);
      continue;
    }
    graph.takeOut(state);
    rankOf[state] = rank;
    stateAt[rank++] = state;
    if (rank % Math.ceil(states / REPORTS) === 0) onProgress(rank / states);
  }
  return { rankOf, stateAt, up: graph.up.finish(rankOf), down: graph.down.finish(rankOf) };
}

class ShrinkingGraph {
  /** The arcs that each state still had when it was taken out. */
  readonly up: RankedArcs;
  readonly down: RankedArcs;
  private readonly outward: ArcLists;
  private readonly inward: ArcLists;
  private readonly witnesses: Witnesses;
  /** By state: the longest chain of states below it. */
  private readonly depth: Int32Array;

  constructor({ start, other, weight }: Arcs) {
    const states = start.length - 1;
    this.up = new RankedArcs(states);
    this.down = new RankedArcs(states);
    this.outward = new ArcLists(states);
    this.inward = new ArcLists(states);
    this.witnesses = new Witnesses(this.outward, this.inward);
    this.depth = new Int32Array(states);
    for (let state = 0; state < states; state++) {
      for (let arc = start[state]; arc < start[state + 1]; arc++) {
        if (other[arc] !== state) this.link(state, other[arc], weight[arc], NONE);
      }
    }
  }

  appraise(state: number): number {
    const { outward, inward, witnesses } = this;
    witnesses.findShortcuts(state, MOST_SETTLED.appraising);
    return this.depth[state] + (GROWTH * witnesses.count) / (1 + outward.size[state] + inward.size[state]);
  }

  takeOut(state: number): void {
    const { outward, inward } = this;
    this.witnesses.findShortcuts(state, MOST_SETTLED.takingOut);
    const { pairs, count } = this.witnesses;
    this.detach(state, outward, inward);
    this.detach(state, inward, outward);
    for (let i = 0; i < count; i++) {
      const into = inward.first[state] + pairs[2 * i];
      const out = outward.first[state] + pairs[2 * i + 1];
      const weight = inward.weight[into] + outward.weight[out];
      this.link(inward.other[into], outward.other[out], weight, state);
    }
    this.up.add(outward, state);
    this.down.add(inward, state);
    outward.vacate(state);
    inward.vacate(state);
  }

  private detach(state: number, own: ArcLists, opposite: ArcLists): void {
    for (let arc = own.first[state], end = arc + own.size[state]; arc < end; arc++) {
      const neighbour = own.other[arc];
      opposite.remove(neighbour, state);
      this.depth[neighbour] = Math.max(this.depth[neighbour], this.depth[state] + 1);
    }
  }

  private link(from: number, to: number, weight: number, middle: number): void {
    this.outward.put(from, to, weight, middle);
    this.inward.put(to, from, weight, middle);
  }
}
