import type { Legs } from '../layout/legs.js';
import type { Profile } from '../layout/profile.js';
import { NONE } from '../problem.js';

/** What it may take the evaluator to find out about a tour, set aside. */
class Running {
  private cost = 0;
  private savableCost = 0;
  private surcharged = 0;

  takeFrom(tour: Tour): void {
    this.cost = tour.runningCost;
    this.savableCost = tour.savableCost;
    this.surcharged = tour.surcharged;
  }

  giveTo(tour: Tour): void {
    tour.runningCost = this.cost;
    tour.savableCost = this.savableCost;
    tour.surcharged = this.surcharged;
  }
}

/** The totals of one vehicle's route. Its stops are a chain of nodes from `start` to `end`. */
export class Tour {
  readonly costs: Legs;
  /** With any toll. */
  rate: number;
  readonly times: Legs;
  readonly timeRate: number;
  readonly serviceCoef: number;

  /** Its nodes, reloads included. */
  size = 0;
  /** The sum of its legs in `costs`, before the rate. */
  length = 0;
  visitCost = 0;
  richCount = 0;
  /** By how many typical jobs it carries too much. */
  overload = 0;
  /** What waiting, lateness and breaks cost. */
  runningCost = 0;
  /** The part of that which more work could save, by filling the waits. */
  waitingCost = 0;
  /** Any other part that it could save, and the sum of the two. */
  savableCost = 0;
  relief = 0;
  /** The surcharges that it pays, as bits. */
  surcharged = 0;
  /** The sums of its stops' coordinates, where routes are clustered. */
  longitudes = 0;
  latitudes = 0;
  /** Its running cost by forecast; Infinity if it has none. */
  forecastCost = Infinity;
  /** Infinity while it breaks a rule. */
  cost = 0;
  /** The job at which the evaluator found it to break a rule, or NONE. */
  culprit = NONE;

  /** It has changed since the last commit. */
  isTouched = false;
  /** Which of the fleet's lists it is in, and where. */
  isListedAsUsed = false;
  listIndex = NONE;

  /** For the job being inserted: what it costs here before any leg, or Infinity. Valid if `seenAt` is current. */
  offset = 0;
  /** The offset less `relief`. */
  floor = 0;
  seenAt = 0;
  scannedAt = 0;
  /** How many trials it has refused, of one node and of two. */
  refusals = 0;
  pairRefusals = 0;

  committedCost = 0;
  committedSize = 0;
  committedOverload = 0;
  private committedLength = 0;
  private committedVisitCost = 0;
  private committedRichCount = 0;
  private committedLongitudes = 0;
  private committedLatitudes = 0;
  private readonly committedRunning = new Running();
  /** As of the start of a trial. */
  readonly runningBeforeTrial = new Running();

  constructor(
    /** Its vehicle. */
    readonly index: number,
    readonly profile: Profile,
    readonly start: number,
    readonly end: number,
  ) {
    this.costs = profile.costs;
    this.rate = profile.rate;
    this.times = profile.times;
    this.timeRate = profile.timeRate;
    this.serviceCoef = profile.serviceCoef;
  }

  /** It has nothing to do, and so goes nowhere and costs nothing. */
  get isIdle(): boolean {
    return this.size === 0 && !this.profile.isUnderWay;
  }

  get isRich(): boolean {
    return this.richCount > 0 || this.profile.isRich;
  }

  lengthChange(): number {
    return this.length - this.committedLength;
  }

  commit(): void {
    this.isTouched = false;
    this.committedCost = this.cost;
    this.committedSize = this.size;
    this.committedOverload = this.overload;
    this.committedLength = this.length;
    this.committedVisitCost = this.visitCost;
    this.committedRichCount = this.richCount;
    this.committedLongitudes = this.longitudes;
    this.committedLatitudes = this.latitudes;
    this.committedRunning.takeFrom(this);
  }

  rollBack(): void {
    this.isTouched = false;
    this.cost = this.committedCost;
    this.size = this.committedSize;
    this.overload = this.committedOverload;
    this.length = this.committedLength;
    this.visitCost = this.committedVisitCost;
    this.richCount = this.committedRichCount;
    this.longitudes = this.committedLongitudes;
    this.latitudes = this.committedLatitudes;
    this.committedRunning.giveTo(this);
  }
}
