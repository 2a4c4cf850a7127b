import { Breaks } from '../evaluate/dimension/breaks.js';
import type { Layout } from '../layout/layout.js';
import { arrivalList, taskList } from '../layout/window-table.js';
import { NONE } from '../problem.js';
import type { Chains } from './chains.js';
import type { Timetable } from './timetable.js';
import type { Tour } from './tour.js';
import { Vagaries } from './vagaries.js';
import { WindowChoice } from './window-choice.js';

/** Two limits this close are the same but for rounding, as at two stops in a row that are both late. */
const TIE = 1e-7;

/** A stop that a tour is asked about. */
export class Visit {
  node = NONE;
  /** It comes after this node, `inward` after leaving it, and `onward` from its beginning to the next node. */
  after = NONE;
  inward = 0;
  onward = 0;
  notBefore = 0;
  /** Picking up its goods delays the tour by `delay`, from this earlier node on. */
  delayedFrom = NONE;
  delay = 0;

  set(
    node: number,
    after: number,
    inward: number,
    onward: number,
    notBefore: number,
    from: number,
    delay: number,
  ): void {
    this.node = node;
    this.after = after;
    this.inward = inward;
    this.onward = onward;
    this.notBefore = notBefore;
    this.delayedFrom = from;
    this.delay = delay;
  }
}

/**
 * The times of a rich tour from its earliest start, with its breaks taken and its windows chosen. They go into the
 * timetable. As long as those breaks and windows stay as they are, the price of one more stop follows in constant time.
 */
export class Forecast {
  readonly vagaries: Vagaries;
  /** By node: the latest arrival that costs nothing more, here or further on, and the price of a unit beyond it. */
  private readonly freeArrival: Float64Array;
  private readonly latePrice: Float64Array;
  /** By node: the time from arrival to departure that is not slack. */
  private readonly stay: Float64Array;
  private readonly breaks: Breaks;
  private readonly choice: WindowChoice;

  constructor(
    private readonly layout: Layout,
    private readonly chains: Chains,
    private readonly timetable: Timetable,
  ) {
    this.freeArrival = new Float64Array(chains.next.length);
    this.latePrice = new Float64Array(chains.next.length);
    this.stay = new Float64Array(chains.next.length);
    this.vagaries = new Vagaries(layout, chains);
    this.breaks = new Breaks(layout.times.dimension);
    this.choice = new WindowChoice(layout.windows, this.breaks);
  }

  /** Returns the tour's running cost, or Infinity if it is late, or lasts or waits too long. Sets its `waitingCost`. */
  rebuild(tour: Tour): number {
    const { earliestDeparture, busy } = this.timetable;
    const { waitPrice, maxDuration, maxWaiting } = tour.profile;
    const lateCost = this.walk(tour);
    if (lateCost === Infinity) return lateCost;
    this.carryLimitsBack(tour);
    if (this.vagaries.exist) this.vagaries.carryBack(tour);
    const duration = Math.max(busy[tour.end], earliestDeparture[tour.end] - this.latestFreeStart(tour));
    tour.waitingCost = waitPrice * (duration - busy[tour.end]);
    if (duration > maxDuration || duration - busy[tour.end] > maxWaiting) return Infinity;
    return lateCost + this.breaks.cost + this.vagaries.cost + tour.waitingCost;
  }

  /** About what the visit adds to the tour's running cost; Infinity if it would not be on time. */
  estimate(tour: Tour, { node, after, inward, onward, notBefore, delayedFrom, delay }: Visit): number {
    const { freeArrival, choice, vagaries } = this;
    const { earliestDeparture: departure, busy } = this.timetable;
    const { next, legTime, place } = this.chains;
    const { profile } = tour;
    const before = next[after];
    let latestStart = this.latestFreeStart(tour);
    let leaving = departure[after];
    let lateCost = 0;
    if (delay > 0) {
      const delayed = departure[delayedFrom] + delay;
      const reached = next[delayedFrom];
      lateCost = this.lateCost(reached, delayed + legTime[delayedFrom]);
      leaving = Math.max(leaving, delayed + busy[after] - busy[delayedFrom]);
      latestStart = Math.min(latestStart, freeArrival[reached] - legTime[delayedFrom] - delay - busy[delayedFrom]);
    }

    const holdUp = vagaries.exist ? vagaries.holdUpOn(tour, after, node, leaving) : 0;
    inward += holdUp;
    const arrival = Math.max(leaving + inward, notBefore);
    choice.arrive(tour, arrival, false);
    if (this.layout.windows.hasArrivalWindows && place[after] !== place[node]) {
      choice.meet(arrivalList(node), this.layout.timesOf(tour).call(place[after], place[node]) * tour.timeRate);
    }
    choice.meet(taskList(node), 0);
    let otherCost = 0;
    if (vagaries.exist) {
      const setup = vagaries.setupAfter(tour, after, node);
      const left = choice.time + setup + this.layout.times.service[node] * tour.serviceCoef;
      const laterHoldUp = vagaries.holdUpOn(tour, node, before, left) - vagaries.holdUp[before];
      const laterSetup = vagaries.setupAfter(tour, node, before) - vagaries.setupAfter(tour, after, before);
      onward += setup + laterHoldUp + laterSetup;
      otherCost =
        vagaries.priceOf(tour, holdUp + laterHoldUp, setup + laterSetup) +
        vagaries.earlyCostAt(node, arrival) -
        vagaries.savedByDelay(before, choice.time + onward - departure[after] - legTime[after]);
    }

    const busyInAll = busy[tour.end] + delay + inward + onward - legTime[after];
    const end = Math.max(departure[tour.end], choice.time + onward + busy[tour.end] - busy[after] - legTime[after]);
    const freeBegin = Math.min(choice.freeArrival, freeArrival[before] - onward);
    latestStart = Math.min(latestStart, freeBegin - inward - delay - busy[after]);
    const duration = Math.max(busyInAll, end - Math.max(latestStart, profile.start.open));
    if (duration > profile.maxDuration || duration - busyInAll > profile.maxWaiting) return Infinity;
    lateCost = Math.max(lateCost, this.lateCost(before, choice.time + onward));
    return choice.lateCost + lateCost + otherCost + profile.waitPrice * (duration - busyInAll) - tour.waitingCost;
  }

  /** Returns the price of lateness. The limits that it leaves at each node are the node's own. */
  private walk(tour: Tour): number {
    const { layout, timetable, breaks, choice, vagaries, stay, freeArrival, latePrice } = this;
    const { open, close, service, earliestDeparture, latestArrival, busy } = timetable;
    const { next, legTime, place } = this.chains;
    const { profile } = tour;
    breaks.begin(profile.type.dimensions[layout.times.dimension], profile.start.open, undefined);
    vagaries.cost = vagaries.earlyCost = 0;
    let lateCost = 0;
    for (let from = tour.start; from !== tour.end; from = next[from]) {
      const node = next[from];
      const isEnd = node === tour.end;
      const departure = earliestDeparture[from];
      const arrival = departure + legTime[from];
      if (!isEnd && !vagaries.exist && this.passesStraight(tour, node, arrival)) {
        busy[node] = busy[from] + legTime[from] + stay[node];
        continue;
      }
      const call = layout.timesOf(tour).call(place[from], place[node]) * tour.timeRate;
      choice.arrive(tour, arrival, true);
      if (arrival - call > breaks.due && place[from] !== place[node]) {
        choice.time = breaks.onLeg(1, departure, arrival - call) + call;
      }
      const holdUp = vagaries.exist ? vagaries.holdUpOn(tour, from, node, departure) : 0;
      choice.time += holdUp;
      if (isEnd) choice.meet(taskList(layout.placeOf.length + profile.index), 0);
      else {
        timetable.timeStop(tour, node);
        if (layout.windows.hasArrivalWindows && place[from] !== place[node]) choice.meet(arrivalList(node), call);
        if (layout.jobOf[node] === NONE) choice.meetHard(open[node], close[node]);
        else choice.meet(taskList(node), 0);
      }
      if (choice.lateCost === Infinity) {
        if (!isEnd) tour.culprit = layout.jobOf[node];
        return Infinity;
      }
      lateCost += choice.lateCost;
      const setup = vagaries.exist ? vagaries.setupAfter(tour, from, node) : 0;
      if (vagaries.exist) vagaries.pass(tour, node, holdUp, arrival + holdUp, choice.slack > 0, setup);
      let time = choice.time + service[node] + setup;
      if (time >= breaks.due && !isEnd) time = breaks.atStop(1, time);
      earliestDeparture[node] = time;
      stay[node] = time - arrival - choice.slack;
      busy[node] = busy[from] + legTime[from] + stay[node];
      freeArrival[node] = choice.freeArrival;
      latePrice[node] = choice.latePrice;
      latestArrival[node] = choice.lastArrival;
    }
    return lateCost;
  }

  /** Times a stop where work begins on arrival and ends before a break is due, as most do. Returns whether it is one. */
  private passesStraight(tour: Tour, node: number, arrival: number): boolean {
    const { windows, jobOf, times } = this.layout;
    const { timetable } = this;
    if (windows.hasArrivalWindows || jobOf[node] === NONE) return false;
    const met = windows.openAt(taskList(node), arrival);
    const work = times.service[node] * tour.serviceCoef;
    if (met === NONE || arrival + work >= this.breaks.due) return false;
    const { tardyPrice, waitPrice } = tour.profile;
    this.stay[node] = timetable.service[node] = work;
    this.freeArrival[node] = windows.end[met];
    this.latePrice[node] = windows.isSoft[met] === 1 ? windows.tardyCost[met] + tardyPrice : waitPrice;
    timetable.earliestDeparture[node] = arrival + work;
    timetable.latestArrival[node] = windows.latest[taskList(node)];
    return true;
  }

  private carryLimitsBack(tour: Tour): void {
    const { stay, freeArrival, latePrice } = this;
    const { latestArrival } = this.timetable;
    const { previous, legTime } = this.chains;
    for (let to = tour.end, node = previous[to]; node !== tour.start; to = node, node = previous[to]) {
      const lead = stay[node] + legTime[node];
      const free = freeArrival[to] - lead;
      if (free <= freeArrival[node] + TIE) {
        latePrice[node] = latePrice[to] + (free >= freeArrival[node] - TIE ? latePrice[node] : 0);
        freeArrival[node] = free;
      }
      if (latestArrival[to] - lead < latestArrival[node]) latestArrival[node] = latestArrival[to] - lead;
    }
  }

  private latestFreeStart({ start, profile }: Tour): number {
    if (profile.isUnderWay) return profile.start.open;
    const lead = profile.start.service + this.chains.legTime[start];
    return Math.min(profile.start.close, this.freeArrival[this.chains.next[start]] - lead);
  }

  private lateCost(node: number, arrival: number): number {
    if (arrival <= this.freeArrival[node]) return 0;
    if (arrival > this.timetable.latestArrival[node]) return Infinity;
    return (arrival - this.freeArrival[node]) * this.latePrice[node];
  }
}
