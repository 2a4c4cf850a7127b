// Drives a response's geometry over the nodes and ways of an OpenStreetMap file. It uses nothing of the road graph.
import FlatQueue from 'flatqueue';
import { assert } from 'vitest';
import { readOsm } from '../../src/roads/osm/read.js';
import { passageOf } from '../../src/roads/profiles/passage.js';
import { restrictionOf, type Restriction } from '../../src/roads/profiles/restriction.js';
import { CAR } from './support.js';

const METRES_PER_DEGREE = (6_371_000 * Math.PI) / 180;
const U_TURN_SECONDS = 30;

interface Point {
  longitude: number;
  latitude: number;
}
interface Node extends Point {
  id: number;
  exits: Step[];
  degree: number;
}
/** From one node of a way to the next, in a legal direction. */
interface Step {
  from: Node;
  to: Node;
  way: number;
  metresPerSecond: number;
  isTwoWay: boolean;
}
/** A point of the geometry: a node, or a spot on the step that leads to the next node. */
interface Mark extends Point {
  node?: Node;
  step?: Step;
}

const keyOf = ({ longitude, latitude }: Point) => `${Math.round(longitude * 1e9)} ${Math.round(latitude * 1e9)}`;
const offset = (from: Point, to: Point) => [
  (to.longitude - from.longitude) * METRES_PER_DEGREE * Math.cos((from.latitude * Math.PI) / 180),
  (to.latitude - from.latitude) * METRES_PER_DEGREE,
];
const metres = (from: Point, to: Point) => Math.hypot(...offset(from, to));
const isOn = ({ from, to }: Step, point: Point) => metres(from, point) + metres(point, to) < metres(from, to) + 0.02;

function metresLeftOf({ from, to }: Step, point: Point) {
  const [[east, north], [x, y]] = [offset(from, to), offset(from, point)];
  return (east * y - north * x) / Math.hypot(east, north);
}

export class Replay {
  private readonly byPosition = new Map<string, Node>();
  private readonly entries = new Map<Node, Step[]>();
  private readonly bans: Restriction[] = [];
  private readonly endsOf = new Map<number, number[]>();
  /** How often each kind of thing was met, so that a test can tell that it was tried. */
  readonly seen = { kerbs: 0, uTurns: 0, bans: 0, legs: 0 };

  static async of(path: string) {
    const replay = new Replay();
    const nodes = new Map<number, Node>();
    await readOsm(path, {
      node: (id, x, y) => nodes.set(id, { id, longitude: x / 1e7, latitude: y / 1e7, exits: [], degree: 0 }),
    });
    await readOsm(path, {
      way(way, ids, tags) {
        const { forward = 0, backward = 0 } = passageOf(CAR[0], tags) ?? {};
        replay.endsOf.set(way, [ids[0], ids.at(-1)!]);
        for (let i = 1; forward + backward > 0 && i < ids.length; i++) {
          const [a, b] = [nodes.get(ids[i - 1]), nodes.get(ids[i])];
          if (a && b)
            for (const [from, to, kmh] of [[a, b, forward] as const, [b, a, backward] as const])
              replay.link(from, to, way, kmh, forward * backward > 0);
        }
      },
      relation: (_, members, tags) => void replay.bans.push(...[restrictionOf(CAR[0], members, tags) ?? []].flat()),
    });
    return replay;
  }

  /** Holds a final response to the rules, and returns its cost as driven. With `isLeast`, legs between collections must be the cheapest. */
  check(model: any, { routes }: any, isLeast = false) {
    const { timeCoef = 1, timeCostCoef = 1, distanceCostCoef = 1 } = model.configuration;
    const prices = { second: (timeCoef * timeCostCoef) / 60, metre: distanceCostCoef / 1000 };
    const left = new Map<string, any>(model.collections.map((it: any) => [it.id, it]));
    let cost = 0;
    assert.deepEqual(
      routes.map(({ vehicleId }: any) => vehicleId),
      model.vehicles.map(({ id }: any) => id),
    );
    for (const [index, { stops, interStops }] of routes.entries()) {
      if (stops.length === 2) continue;
      const { capacity, startTime, endTime } = model.vehicles[index];
      let [clock, distance, load] = [startTime, 0, 0];
      let sites = new Set<string>();
      for (let first = 0, last = 1; last < stops.length; last++) {
        if (stops[last].collectionId !== undefined) continue;
        const legs = this.follow(stops.slice(first, last + 1), interStops.slice(first, last));
        legs.forEach((leg, i) => {
          const stop = stops[first + i + 1];
          [clock, distance] = [clock + (timeCoef * leg.seconds) / 60, distance + leg.metres / 1000];
          const [time, odometer] = stop.attributes;
          // Geometry does not tell whether a U-turn comes before or after a stop that is right at its node.
          const doubt = leg.end.node && stop.collectionId !== undefined ? (timeCoef * U_TURN_SECONDS) / 60 : 0;
          // The map holds each road to a tenth of a second and of a metre.
          assert.isBelow(Math.abs(time.startValue - clock), doubt + 0.02 + 0.001 * (clock - startTime));
          assert.isBelow(Math.abs(odometer.startValue - distance), 0.002 + 0.001 * distance);
          if (stop.collectionId === undefined) return;
          const collection = left.get(stop.collectionId);
          assert.equal(left.delete(stop.collectionId), true);
          this.checkKerb(model.configuration, leg.end, collection.location);
          if (isLeast && i > 0)
            this.checkLeast(legs[i - 1].end, leg.end, prices, leg.seconds * prices.second + leg.metres * prices.metre);
          [clock, load] = [clock + collection.stopTime, load + collection.quantity];
          sites.add(collection.offloadSiteId);
        });
        const site = model.offloadSites.find(({ id }: any) => id === stops[last].offloadSiteId);
        assert.deepEqual([load <= capacity, [...sites]], [true, site ? [site.id] : []]);
        if (site) clock += site.fixedOffloadTime + site.offloadTimePerQuantity * load;
        [first, load, sites] = [last, 0, new Set()];
      }
      assert.isAtMost(stops.at(-1).attributes[0].endValue, endTime + 1e-3);
      cost += (clock - startTime) * timeCostCoef + distance * distanceCostCoef;
    }
    return { cost, unserved: [...left.keys()] };
  }

  private link(from: Node, to: Node, way: number, kmh: number, isTwoWay: boolean) {
    this.byPosition.set(keyOf(from), from);
    from.degree++;
    if (kmh === 0) return;
    from.exits.push({ from, to, way, metresPerSecond: kmh / 3.6, isTwoWay });
    this.entries.set(to, [...(this.entries.get(to) ?? []), from.exits.at(-1)!]);
  }

  /** The legs from one place where the vehicle turns freely to the next. */
  private follow(stops: any[], interStops: any[]) {
    const marks: Mark[] = [{ ...stops[0].location }];
    const ends = interStops.map(({ geometry }, i) => {
      assert.deepEqual(
        [geometry[0], geometry.at(-1)].map(keyOf),
        [stops[i].location, stops[i + 1].location].map(keyOf),
      );
      for (const point of geometry) if (keyOf(point) !== keyOf(marks.at(-1)!)) marks.push({ ...point });
      return marks.length - 1;
    });
    for (const mark of marks) mark.node = this.byPosition.get(keyOf(mark));
    for (let at = 1; at < marks.length; at++) marks[at].step = this.stepOf(marks, at);
    const steps = marks.slice(1).flatMap(({ step }, at) => (at === 0 || marks[at].node ? step! : []));
    this.checkTurns(steps);
    let at = 0;
    return ends.map((end) => {
      const leg = { seconds: 0, metres: 0, end: marks[end] };
      for (; at < end; at++) {
        const [from, to] = [marks[at], marks[at + 1]];
        const turnsRound = from.node && from.step?.from === to.step!.to;
        leg.metres += metres(from, to);
        leg.seconds += metres(from, to) / to.step!.metresPerSecond + (turnsRound ? U_TURN_SECONDS : 0);
      }
      return leg;
    });
  }

  /** The step on which the geometry goes from the mark before this one. There must be one. */
  private stepOf(marks: Mark[], at: number) {
    const [from, to] = [marks[at - 1], marks[at]];
    const behind = marks.slice(Math.max(0, at - 200), at).findLast(({ node }) => node)?.node;
    const ahead = marks.slice(at, at + 200).find(({ node }) => node)?.node;
    const candidates = behind?.exits ?? (ahead ? (this.entries.get(ahead) ?? []) : [...this.entries.values()].flat());
    const step = candidates.find(
      (it) =>
        it.to === (ahead ?? it.to) &&
        isOn(it, from) &&
        isOn(it, to) &&
        metres(it.from, from) <= metres(it.from, to) + 1e-3,
    );
    if (!step) throw new Error(`no road leads from ${keyOf(from)} to ${keyOf(to)}`);
    return step;
  }

  private checkTurns(steps: Step[]) {
    for (let at = 1; at < steps.length; at++) {
      if (steps[at].to === steps[at - 1].from) this.seen.uTurns++;
      if (!this.mayTurn(steps[at - 1], steps[at])) throw new Error(`the turn at node ${steps[at].from.id} is banned`);
    }
    const ways = ` ${steps.flatMap(({ way }, at) => (way === steps[at - 1]?.way ? [] : way)).join(' ')} `;
    for (const { kind, from, viaWays, to } of this.bans) {
      if (viaWays.length > 0 && kind.startsWith('no_'))
        assert.equal(ways.includes(` ${[...from, ...viaWays, ...to].join(' ')} `), false);
    }
  }

  /** A way that runs through the `via` leaves it open which turn is meant, so such bans are passed over. */
  private mayTurn(from: Step, to: Step) {
    const node = from.to;
    const endsHere = (way: number) => this.endsOf.get(way)?.includes(node.id);
    const own = this.bans.filter(
      (it) => it.viaNode === node.id && it.from[0] === from.way && endsHere(from.way) && endsHere(it.to[0]),
    );
    const required = own.filter((it) => it.kind.startsWith('only_') && node.exits.some(({ way }) => way === it.to[0]));
    this.seen.bans += own.length;
    if (own.some((it) => it.kind.startsWith('no_') && it.to[0] === to.way)) return false;
    return required.length === 0 || required.some((it) => it.to[0] === to.way);
  }

  private checkKerb({ drivingSide, collectionSide }: any, { node, step }: Mark, location: Point) {
    if (node || collectionSide === 'BOTH' || !step!.isTwoWay) return;
    const { longitude, latitude } = location;
    const left = metresLeftOf(step!, { longitude: Math.fround(longitude), latitude: Math.fround(latitude) });
    // A street that is two-way in law is one-way where no vehicle can get in or out the other way.
    if ((drivingSide === 'LEFT' ? left : -left) < -1.05 && this.canComeBack(step!))
      throw new Error(`the wrong kerb is served at ${keyOf(location)}`);
    this.seen.kerbs++;
  }

  private canComeBack(step: Step) {
    const back = step.to.exits.find(({ to }) => to === step.from)!;
    const free = { second: 0, metre: 1 };
    return this.leastBetween(step, back, free) < Infinity && this.leastBetween(back, step, free) < Infinity;
  }

  private checkLeast(from: Mark, to: Mark, prices: { second: number; metre: number }, cost: number) {
    if (from.node || to.node) return;
    const rate = ({ metresPerSecond }: Step) => prices.metre + prices.second / metresPerSecond;
    const [before, after] = [from, to].map((mark) => rate(mark.step!) * metres(mark.step!.from, mark));
    const least = from.step === to.step && after >= before ? 0 : this.leastBetween(from.step!, to.step!, prices);
    assert.closeTo(cost, least - before + after, 0.016);
    this.seen.legs++;
  }

  /** From the start of one step to the start of another, by Dijkstra's method. */
  private leastBetween(first: Step, last: Step, prices: { second: number; metre: number }) {
    const queue = new FlatQueue<Step>();
    const done = new Set<Step>();
    const leave = (step: Step, cost: number) => {
      const onward = cost + metres(step.from, step.to) * (prices.metre + prices.second / step.metresPerSecond);
      const isMidStreet =
        step.to.degree === 2 && step.to.exits.some(({ to, isTwoWay }) => to !== step.from && isTwoWay);
      for (const exit of step.to.exits.filter((it) => this.mayTurn(step, it))) {
        if (exit.to !== step.from) queue.push(exit, onward);
        else if (!isMidStreet) queue.push(exit, onward + U_TURN_SECONDS * prices.second);
      }
    };
    for (leave(first, 0); queue.length > 0;) {
      const [cost, step] = [queue.peekValue()!, queue.pop()!];
      if (step === last) return cost;
      if (!done.has(step)) leave(step, cost);
      done.add(step);
    }
    return Infinity;
  }
}
