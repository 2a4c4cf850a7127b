import type { Window } from '../../problem.js';
import type { Route } from '../route.js';
import { tolerance } from '../tolerance.js';
import type { Rigour } from '../verdict.js';
import { ARRIVAL, DEPARTURE, TASK } from './course.js';
import type { Leeway } from './leeway.js';
import type { Walk } from './walk.js';

export interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * The most stops, windows and breaks that are looked at in choosing one start: some 25 ms. Past that only an even
 * sample of the candidates is tried, so that no route can hold a search beyond its limit.
 */
const MOST_WORK = 4_000_000;
const MOST_ROUGH_WORK = 50_000;
const ANY_TIME: readonly Span[] = [{ start: 0, end: Infinity }];

/** The times at which the route's vehicle may start. */
export function startSpans(route: Route, time: number): readonly Span[] {
  const { commitment, start } = route.type;
  if (commitment?.startedAt !== undefined) return [{ start: commitment.startedAt, end: commitment.startedAt }];
  const spans = start.demands[time].windows.length > 0 ? start.demands[time].windows : ANY_TIME;
  const { now } = route.problem;
  if (now === 0 || (commitment !== undefined && commitment.locked.length > 0)) return spans;

  const ahead = spans
    .filter(({ end }) => end >= now)
    .map((span) => ({ start: Math.max(span.start, now), end: span.end }));
  if (ahead.length > 0) return ahead;
  const latest = spans.reduce((most, { end }) => Math.max(most, end), 0);
  return [{ start: latest, end: latest }];
}

export function earliestOf(spans: readonly Span[]): number {
  let earliest = spans.length > 0 ? Infinity : 0;
  for (let i = 0; i < spans.length; i++) earliest = Math.min(earliest, spans[i].start);
  return earliest;
}

/** Finds the start with the least excess, then the least cost of slack and tardiness, then the earliest. */
export class StartChooser {
  /** The route's window checks in order, each with the transits and amounts that come before it. */
  private readonly windows: (readonly Window[])[] = [];
  private readonly offsets: number[] = [];
  private checks = 0;
  private windowCount = 0;
  /** The same for the moment at which the vehicle is held, or NaN. */
  private holdOffset = NaN;
  private candidates = new Float64Array(64);
  private candidateCount = 0;

  constructor(
    private readonly walk: Walk,
    private readonly leeway: Leeway,
  ) {}

  /** The walk must just have run from the earliest start, and filled in the leeway. */
  choose(spans: readonly Span[], rigour: Rigour): number {
    const { walk, leeway } = this;
    const earliest = earliestOf(spans);
    if (spans.length === 1 && spans[0].end === earliest) return earliest;
    if (rigour !== 'rough' || spans.length > 1) this.listChecks();
    if (spans.length > 1) return this.tryCandidates(spans, earliest, earliest, rigour);
    const needed = Math.max(leeway.needed, walk.value - earliest - walk.course.maxDuration);
    const free = Math.min(leeway.free, spans[0].end - earliest);
    const start = Math.min(spans[0].end, earliest + Math.max(needed, Math.min(leeway.wanted, free)));
    if (rigour === 'rough' || (needed <= Math.min(free, leeway.waited) && this.isPlain())) return start;
    return this.tryCandidates(spans, earliest, start, rigour);
  }

  private listChecks(): void {
    const { course } = this.walk;
    let offset = 0;
    this.checks = this.windowCount = 0;
    this.holdOffset = NaN;
    for (let stop = 0; stop <= course.last; stop++) {
      this.addCheck(course.windows(stop, ARRIVAL), (offset += course.transit[stop]));
      this.addCheck(course.windows(stop, TASK), (offset += course.locationAmount[stop]));
      this.addCheck(course.windows(stop, DEPARTURE), (offset += course.taskAmount[stop]));
      if (stop === course.heldAt) this.holdOffset = offset;
    }
  }

  private addCheck(windows: readonly Window[], offset: number): void {
    if (windows.length === 0) return;
    this.windowCount += windows.length;
    this.windows[this.checks] = windows;
    this.offsets[this.checks++] = offset;
  }

  /** With one hard window to a stop and no breaks, the leeway alone gives the best start. */
  private isPlain(): boolean {
    const { vehicle, heldUntil } = this.walk.course;
    if (vehicle.triggers.length > 0 || vehicle.capacity < Infinity || heldUntil > 0 || this.walk.isLate) return false;
    for (let check = 0; check < this.checks; check++) {
      if (this.windows[check].length > 1 || this.windows[check][0].tardyMax > 0) return false;
    }
    return true;
  }

  /** `guess` is the start that a rough verdict takes. It is tried too if not all candidates can be. */
  private tryCandidates(spans: readonly Span[], earliest: number, guess: number, rigour: Rigour): number {
    const { walk } = this;
    let best = earliest;
    let bestExcess = walk.excess;
    let bestCost = walk.windowCost;
    const lastFeasible = this.lastFeasibleStart();
    // A start later than this is too late for some window by more than the excess in hand.
    const latest = (): number => lastFeasible + (rigour === 'full' ? bestExcess : 0);
    const { last, vehicle } = walk.course;
    const workPerWalk = last + this.windowCount + (vehicle.triggers.length * (8 + this.checks)) / 8;
    const mostWork = rigour === 'rough' ? MOST_ROUGH_WORK : MOST_WORK;
    this.listCandidates(spans, earliest, latest(), mostWork);
    this.thinOut(Math.ceil(mostWork / workPerWalk), guess);

    for (let i = 0; i < this.candidateCount && this.candidates[i] <= latest(); i++) {
      const start = this.candidates[i];
      walk.run(start);
      if (isLess(walk.excess, bestExcess) || (!isLess(bestExcess, walk.excess) && isLess(walk.windowCost, bestCost))) {
        best = start;
        bestExcess = walk.excess;
        bestCost = walk.windowCost;
      }
      if (bestExcess === 0 && !isLess(this.leastTardyCost(start), bestCost)) break;
    }
    return best;
  }

  private lastFeasibleStart(): number {
    const { origin } = this.walk.course.dimension;
    let last = Infinity;
    for (let check = 0; check < this.checks; check++) {
      let limit = 0;
      for (const { end, tardyMax } of this.windows[check]) limit = Math.max(limit, end + tardyMax);
      last = Math.min(last, limit + tolerance(limit - origin) - this.offsets[check]);
    }
    return last;
  }

  /** What lateness costs from this start, or any later one, even without waits and breaks. */
  private leastTardyCost(start: number): number {
    let cost = 0;
    for (let check = 0; check < this.checks; check++) {
      let last = this.windows[check][0];
      for (const window of this.windows[check]) if (window.end > last.end) last = window;
      const tardy = start + this.offsets[check] - last.end;
      if (tardy > 0) cost += tardy * (last.tardyCost + this.walk.course.vehicle.tardyCost);
    }
    return cost;
  }

  /** The starts that bring the vehicle to some bound of some window, after each possible total of breaks. */
  private listCandidates(spans: readonly Span[], earliest: number, latest: number, mostWork: number): void {
    const { vehicle, maxDuration, heldUntil } = this.walk.course;
    const settled = this.lastChange(spans);
    const add = (start: number): void => {
      if (start <= earliest || start > latest || start === Infinity || !isWithin(spans, start)) return;
      this.addCandidate(Math.max(earliest, Math.min(start, settled)));
    };
    this.candidateCount = 0;
    add(this.walk.value - maxDuration);
    for (const span of spans) {
      add(span.start);
      add(span.end);
    }
    const stride = Math.ceil((16 * this.windowCount * (vehicle.triggers.length + 1)) / mostWork) || 1;
    for (let breaks = 0, rested = 0; breaks <= vehicle.triggers.length; breaks++) {
      if (breaks > 0) rested += vehicle.triggers[breaks - 1].quantity;
      if (breaks % stride > 0) continue;
      add(heldUntil - this.holdOffset - rested);
      for (let check = 0; check < this.checks; check++) {
        const before = this.offsets[check] + rested;
        for (const { start, end, slackMax, tardyMax } of this.windows[check]) {
          add(start - slackMax - before);
          add(start - before);
          add(end - before);
          add(end + tardyMax - before);
        }
      }
    }
    this.candidates.subarray(0, this.candidateCount).sort();
  }

  /**
   * When all has opened and every break is over. A later start gains nothing, but might seem to: at the end of a window
   * that closes at 1e30, the route's duration is lost to rounding.
   */
  private lastChange(spans: readonly Span[]): number {
    const { vehicle, heldUntil } = this.walk.course;
    let last = Math.max(0, heldUntil);
    for (const { start } of spans) last = Math.max(last, start);
    for (const { value, quantity } of vehicle.triggers) last = Math.max(last, value + Math.max(1, quantity));
    for (let check = 0; check < this.checks; check++) {
      for (const { start } of this.windows[check]) last = Math.max(last, start);
    }
    return last;
  }

  /** Drops repeats and, if more than `most` remain, all but an even sample and the guess. */
  private thinOut(most: number, guess: number): void {
    const { candidates } = this;
    let count = 0;
    for (let i = 0; i < this.candidateCount; i++) {
      if (count === 0 || candidates[i] !== candidates[count - 1]) candidates[count++] = candidates[i];
    }
    this.candidateCount = Math.min(count, most);
    if (count <= most) return;
    for (let i = 0; i < most; i++) candidates[i] = candidates[Math.floor((i * count) / most)];
    candidates[most] = guess;
    candidates.subarray(0, ++this.candidateCount).sort();
  }

  private addCandidate(start: number): void {
    if (this.candidateCount === this.candidates.length) {
      const grown = new Float64Array(2 * this.candidateCount);
      grown.set(this.candidates);
      this.candidates = grown;
    }
    this.candidates[this.candidateCount++] = start;
  }
}

function isWithin(spans: readonly Span[], time: number): boolean {
  for (let i = 0; i < spans.length; i++) if (time >= spans[i].start && time <= spans[i].end) return true;
  return false;
}

/** Less by more than rounding, so that a tie goes to the earlier start. */
function isLess(a: number, b: number): boolean {
  return a < b - 1e-9 * Math.max(1, b);
}
