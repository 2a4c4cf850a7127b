import { remembered } from '../../base/memo.js';
import { withRoom } from '../../base/typed-arrays.js';
import { NONE, type HubLabels, type Labels } from '../../engine/problem.js';
import type { Anchored, SearchGraph, Seed } from './graph.js';

/** A place that is undefined gets an empty label. */
type Places = readonly (Anchored | undefined)[];

type Entry = readonly [hub: number, weight: number];

/** Labels that give the best path from any source to any destination. Undefined if `isOver` comes first. */
export function findLabels(
  graph: SearchGraph,
  sources: Places,
  destinations: Places,
  isOver: () => boolean,
): HubLabels | undefined {
  const { hierarchy } = graph.network;
  const direct = new DirectHubs(graph, sources, destinations);
  /** By rank: its number as a hub, plus 1. Few ranks are hubs, and close numbers keep what is indexed by them small. */
  const numberOf = new Int32Array(hierarchy.rankOf.length);
  let hubCount = direct.count;

  const label = (
    side: 'outward' | 'inward',
    places: Places,
    seedsOf: (place: Anchored) => Seed[],
  ): Labels | undefined => {
    const climb = graph[side];
    const list = new LabelList(places.length);
    for (const [i, place] of places.entries()) {
      if (isOver()) return undefined;
      climb.begin(place ? seedsOf(place) : []);
      while (climb.frontier.least < Infinity) {
        const rank = climb.step();
        if (rank !== NONE) list.add((numberOf[rank] ||= ++hubCount) - 1, climb.frontier.weight[rank]);
      }
      for (const entry of direct[side][i]) list.add(...entry);
      list.close(i);
    }
    return list.labels();
  };
  const outward = label('outward', sources, ({ anchors }) => graph.departures(anchors));
  const inward = outward && label('inward', destinations, ({ anchors }) => graph.arrivals(anchors));
  return outward && inward && { outward, inward, hubCount };
}

/** Where a place lies on an edge, and the entries of its label. */
interface Spot {
  readonly passed: number;
  readonly isSource: boolean;
  readonly entries: Entry[];
}

/**
 * A path that stays on one edge passes no state, so it needs made-up hubs. The middle place on an edge is the hub from
 * all before it to all after it, and so on within each half. That is log k entries for each of k places, not k.
 */
class DirectHubs {
  readonly outward: Entry[][];
  readonly inward: Entry[][];
  count = 0;

  constructor(graph: SearchGraph, sources: Places, destinations: Places) {
    const spotsByEdge = new Map<number, Spot[]>();
    const entriesOf = (place: Anchored | undefined, isSource: boolean): Entry[] => {
      const entries: Entry[] = [];
      for (const anchor of place?.anchors ?? []) {
        remembered(spotsByEdge, anchor.edge, () => []).push({ passed: graph.passed(anchor), isSource, entries });
      }
      return entries;
    };
    this.outward = sources.map((place) => entriesOf(place, true));
    this.inward = destinations.map((place) => entriesOf(place, false));
    for (const spots of spotsByEdge.values()) this.divide(spots.sort((a, b) => a.passed - b.passed));
  }

  private divide(spots: readonly Spot[]): void {
    if (spots.length < 2) return;
    const middle = spots[spots.length >> 1].passed;
    const hub = this.count++;
    for (const { passed, isSource, entries } of spots) {
      const weight = isSource ? middle - passed : passed - middle;
      // Both ends of a segment that is a loop are one place, which is then on its edge twice.
      if (weight < 0 || (entries.at(-1)?.[0] === hub && !isSource)) continue;
      if (entries.at(-1)?.[0] === hub) entries.pop();
      entries.push([hub, weight]);
    }
    this.divide(spots.filter(({ passed }) => passed < middle));
    this.divide(spots.filter(({ passed }) => passed > middle));
  }
}

class LabelList {
  private readonly start: Int32Array;
  private hub = new Int32Array(0);
  private weight = new Float64Array(0);
  private size = 0;

  constructor(places: number) {
    this.start = new Int32Array(places + 1);
  }

  add(hub: number, weight: number): void {
    if (this.size === this.hub.length) {
      this.hub = withRoom(this.hub, this.size + 1000);
      this.weight = withRoom(this.weight, this.size + 1000);
    }
    this.hub[this.size] = hub;
    this.weight[this.size++] = weight;
  }

  close(place: number): void {
    this.start[place + 1] = this.size;
  }

  labels(): Labels {
    return { start: this.start, hub: this.hub.subarray(0, this.size), weight: this.weight.subarray(0, this.size) };
  }
}
