import type { Legs } from '../layout/legs.js';
import type { Random } from '../random.js';
import { CANDIDATES, type Candidates } from './candidates.js';
import { Ring } from './ring.js';

const DEEPEST = 10;
/** How many ways are tried at each of a chain's first steps; after those, only the best. */
const BREADTH = [5, 3, 2];
/** A kick's cuts lie this many random hops apart. A small kick is repaired many times sooner than a wide one. */
const KICK_WALK = 8;

/**
 * Chained Lin–Kernighan on a path with fixed ends. The path is closed into a ring by a leg that is never broken.
 *
 * A chain of 2-opt moves from a base city always reverses a prefix of the ring as read from the base's neighbour. So a
 * chain is tried without touching the ring, as a list of prefix lengths, and is only carried out if it gains.
 */
export class LinKernighan {
  readonly ring: Ring;
  private readonly queue: number[] = [];
  private readonly isQueued: Uint8Array;
  private base = 0;
  private origin = 0;
  private direction = 1;
  /** By step of the chain: the last index reversed, the loose end, the city it is joined to, and the next loose end. */
  private readonly prefixes = new Int32Array(DEEPEST);
  private readonly looseEnds = new Int32Array(DEEPEST + 1);
  private readonly joined = new Int32Array(DEEPEST);
  /** By step and candidate: the gain if it is taken, or -Infinity. */
  private readonly gains = new Float64Array(DEEPEST * CANDIDATES);
  private bestGain = 0;
  private bestDepth = 0;
  private readonly negligible: number;

  constructor(
    private readonly legs: Legs,
    private readonly places: Int32Array,
    private readonly candidates: Candidates,
    private readonly random: Random,
  ) {
    this.ring = new Ring(places.length);
    this.isQueued = new Uint8Array(places.length);
    for (let city = 0; city < places.length; city++) this.enqueue(city);
    this.negligible =
      1e-9 * this.queue.reduce((most, city) => Math.max(most, this.distance(city, Math.max(0, city - 1))), 0);
  }

  /** Improves around the next city that is waiting or, once none is, kicks the ring and keeps the result if no longer. */
  step(): void {
    if (this.queue.length > 0) this.improveNext();
    else {
      let change = this.kick();
      while (this.queue.length > 0) change -= this.improveNext();
      if (!(change <= 0)) this.ring.undo();
    }
    this.ring.keep();
  }

  /** The cities between the two ends, in order. */
  path(): number[] {
    const { ring } = this;
    const direction = ring.at(ring.positionOf[0] + 1) === ring.size - 1 ? -1 : 1;
    return Array.from({ length: ring.size - 2 }, (_, i) => ring.at(ring.positionOf[0] + direction * (i + 1)));
  }

  /** Returns the gain. */
  private improveNext(): number {
    const { ring } = this;
    const base = (this.base = this.queue.pop() ?? 0);
    this.isQueued[base] = 0;
    for (this.direction = 1; this.direction >= -1; this.direction -= 2) {
      this.origin = ring.wrap(ring.positionOf[base] + this.direction);
      const loose = (this.looseEnds[0] = ring.cities[this.origin]);
      this.bestGain = this.negligible;
      this.bestDepth = 0;
      if (!this.isFixed(base, loose)) this.extend(0, this.distance(base, loose));
      if (this.bestDepth > 0) return this.carryOut();
    }
    return 0;
  }

  private extend(depth: number, gain: number): void {
    const { gains, looseEnds } = this;
    const { cities, distances } = this.candidates;
    const loose = looseEnds[depth];
    let count = 0;
    for (let at = loose * CANDIDATES; count < CANDIDATES && gain - distances[at] > this.bestGain; count++, at++) {
      const index = this.indexOf(cities[at], depth);
      const freed = index < 2 || cities[at] === this.base ? loose : this.cityAt(index - 1, depth);
      const isAllowed = freed !== loose && !this.isFixed(cities[at], freed) && !this.wasAdded(cities[at], freed, depth);
      gains[depth * CANDIDATES + count] = isAllowed
        ? gain - distances[at] + this.distance(cities[at], freed)
        : -Infinity;
    }
    for (let tries = depth < BREADTH.length ? BREADTH[depth] : 1; tries > 0 && count > 0; tries--) {
      let pick = depth * CANDIDATES;
      for (let i = pick + 1; i < depth * CANDIDATES + count; i++) if (gains[i] > gains[pick]) pick = i;
      const gained = gains[pick];
      if (gained === -Infinity) return;
      gains[pick] = -Infinity;
      this.joined[depth] = cities[loose * CANDIDATES + pick - depth * CANDIDATES];
      this.prefixes[depth] = this.indexOf(this.joined[depth], depth) - 1;
      looseEnds[depth + 1] = this.cityAt(this.prefixes[depth], depth);
      const closed = gained - this.distance(looseEnds[depth + 1], this.base);
      if (closed > this.bestGain) {
        this.bestGain = closed;
        this.bestDepth = depth + 1;
      }
      if (depth + 1 < DEEPEST) this.extend(depth + 1, gained);
      if (this.bestDepth > 0) return;
    }
  }

  private carryOut(): number {
    const { ring, looseEnds, base } = this;
    for (let depth = 0; depth < this.bestDepth; depth++) {
      if (ring.at(ring.positionOf[base] + 1) === looseEnds[depth]) ring.flip(looseEnds[depth], looseEnds[depth + 1]);
      else ring.flip(looseEnds[depth + 1], looseEnds[depth]);
      this.enqueue(looseEnds[depth]);
      this.enqueue(this.joined[depth]);
    }
    this.enqueue(looseEnds[this.bestDepth]);
    this.enqueue(base);
    return this.bestGain;
  }

  /** A double bridge between four nearby legs, which no chain can undo. Returns the change in length. */
  private kick(): number {
    const { ring, random } = this;
    const { cities, distances } = this.candidates;
    let city = random.below(ring.size);
    const cuts = [0, 1, 2, 3].map(() => {
      for (let hop = 0; hop < KICK_WALK; hop++) {
        const at = city * CANDIDATES + random.below(CANDIDATES);
        if (distances[at] < Infinity) city = cities[at];
      }
      return ring.positionOf[city];
    });
    cuts.sort((a, b) => a - b);
    const lengths = cuts.map((cut, i) => ring.wrap(cuts[(i + 1) % 4] - cut));
    if (lengths.includes(0) || cuts.some((cut) => this.isFixed(ring.at(cut), ring.at(cut + 1)))) return 0;

    let change = 0;
    cuts.forEach((cut, i) => {
      change +=
        this.distance(ring.at(cut), ring.at(cuts[(i + 2) % 4] + 1)) - this.distance(ring.at(cut), ring.at(cut + 1));
    });
    if (change === Infinity) return 0;
    for (const cut of cuts) {
      this.enqueue(ring.at(cut));
      this.enqueue(ring.at(cut + 1));
    }
    // The longest stretch stays where it is, and the other three are put in the opposite order.
    const longest = lengths.indexOf(Math.max(...lengths));
    for (let i = 0; i < 4; i++) if (i !== longest) ring.reverse(cuts[i] + 1, lengths[i]);
    ring.reverse(cuts[(longest + 1) % 4] + 1, ring.size - lengths[longest]);
    return change;
  }

  private indexOf(city: number, depth: number): number {
    let index = this.ring.wrap((this.ring.positionOf[city] - this.origin) * this.direction);
    for (let step = 0; step < depth; step++) if (index <= this.prefixes[step]) index = this.prefixes[step] - index;
    return index;
  }

  private cityAt(index: number, depth: number): number {
    for (let step = depth - 1; step >= 0; step--) if (index <= this.prefixes[step]) index = this.prefixes[step] - index;
    return this.ring.at(this.origin + index * this.direction);
  }

  private wasAdded(a: number, b: number, depth: number): boolean {
    const { looseEnds, joined } = this;
    for (let step = 0; step < depth; step++) {
      if ((looseEnds[step] === a && joined[step] === b) || (looseEnds[step] === b && joined[step] === a)) return true;
    }
    return false;
  }

  private isFixed(a: number, b: number): boolean {
    return a + b === this.ring.size - 1 && (a === 0 || b === 0);
  }

  private distance(a: number, b: number): number {
    return this.legs.between(this.places[a], this.places[b]);
  }

  private enqueue(city: number): void {
    if (this.isQueued[city] === 0) this.queue.push(city);
    this.isQueued[city] = 1;
  }
}
