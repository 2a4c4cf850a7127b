import { readField } from '../../engine/hubs.js';
import { Frontier } from '../frontier.js';
import { reverseOf } from '../network.js';
import { METRES, SECONDS } from '../weight.js';
import type { StreetMap } from './street-map.js';
import type { Weighing } from './weighing.js';

export const U_TURN_SECONDS = 30;
/** Sums this large are rounded, so a bound on them is stretched a little. */
const STRETCH = 1 + 1e-9;

/** A map's edges and turns at one request's prices. Turning is free but for U-turns, and any street may be entered. */
export class PricedStreets {
  constructor(
    readonly map: StreetMap,
    readonly weighing: Weighing,
  ) {}

  edgeWeight(edge: number): number {
    const weight = this.map.network.edgeWeight[edge];
    return this.weighing.of(readField(weight, SECONDS), readField(weight, METRES));
  }

  /** With that of the edge that it is made from. */
  turnWeight(turn: number): number {
    const { map, weighing } = this;
    const { turns } = map.network;
    const [from, to] = [map.edgeOf(map.turnFrom[turn]), map.edgeOf(turns.other[turn])];
    if (to === reverseOf(from)) return this.edgeWeight(from) + weighing.of(U_TURN_SECONDS, 0);
    if (!map.isFerry(to) || map.isFerry(from)) return this.edgeWeight(from);
    // The map's own turn has the wait for the ferry.
    return weighing.of(readField(turns.weight[turn], SECONDS), readField(turns.weight[turn], METRES));
  }

  /**
   * In order, the states that can lie on a best path between any of these. A path is no longer than the way through the
   * first of them, so going from there to a state on it and back takes at most twice the two radii.
   */
  statesBetween(wanted: ReadonlySet<number>): Int32Array {
    const [centre] = wanted;
    const [outward, inward] = [true, false].map((isOutward) => new Sweep(this, centre, isOutward));
    const limit = 2 * (outward.radiusOf(wanted) + inward.radiusOf(wanted)) * STRETCH;
    outward.extendTo(limit);
    inward.extendTo(limit);
    const { reached, reachedCount, weight } = outward.frontier;
    return reached
      .subarray(0, reachedCount)
      .filter((state) => weight[state] + inward.frontier.weight[state] <= limit)
      .sort();
  }
}

/** Dijkstra's method from one state, with the traffic or against it. */
class Sweep {
  readonly frontier: Frontier;

  constructor(
    private readonly streets: PricedStreets,
    centre: number,
    private readonly isOutward: boolean,
  ) {
    this.frontier = new Frontier(streets.map.isMain.length);
    this.frontier.lower(centre, 0);
  }

  radiusOf(wanted: ReadonlySet<number>): number {
    let radius = 0;
    for (let left = wanted.size; left > 0;) {
      radius = this.frontier.least;
      if (wanted.has(this.step())) left--;
    }
    return radius;
  }

  extendTo(limit: number): void {
    while (this.frontier.least <= limit) this.step();
  }

  private step(): number {
    const { frontier, streets, isOutward } = this;
    const { network, turnsInto, turnFrom, isMain } = streets.map;
    const state = frontier.settle();
    const { start } = isOutward ? network.turns : turnsInto;
    for (let at = start[state]; at < start[state + 1]; at++) {
      const turn = isOutward ? at : turnsInto.items[at];
      const other = isOutward ? network.turns.other[turn] : turnFrom[turn];
      const sum = isMain[other] === 1 ? frontier.weight[state] + streets.turnWeight(turn) : Infinity;
      if (sum < frontier.weight[other]) frontier.lower(other, sum);
    }
    return state;
  }
}
