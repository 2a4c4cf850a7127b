import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Chains } from './chains.js';
import type { Manifests } from './manifests.js';
import type { Tour } from './tour.js';
import type { Trips } from './trips.js';

/** By node: how early and how late its tour can be there. With these, a place is checked in constant time. */
export class Timetable {
  readonly open: Float64Array;
  readonly close: Float64Array;
  /** On the node's present tour. */
  readonly service: Float64Array;
  readonly earliestDeparture: Float64Array;
  /** The latest arrival that keeps every window from here on. */
  readonly latestArrival: Float64Array;
  /** Driving and service up to the departure, without waiting. */
  readonly busy: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly chains: Chains,
    private readonly trips: Trips,
    private readonly manifests: Manifests,
    tours: readonly Tour[],
  ) {
    const size = chains.next.length;
    this.open = new Float64Array(size);
    this.close = new Float64Array(size);
    this.service = new Float64Array(size);
    this.earliestDeparture = new Float64Array(size);
    this.latestArrival = new Float64Array(size);
    this.busy = new Float64Array(size);
    this.open.set(layout.times.open);
    this.close.set(layout.times.close);
    for (const { start, end, profile } of tours) {
      [this.open[start], this.close[start], this.service[start]] = [
        profile.start.open,
        profile.start.close,
        profile.start.service,
      ];
      [this.open[end], this.close[end], this.service[end]] = [profile.end.open, profile.end.close, profile.end.service];
      this.earliestDeparture[start] = profile.start.open + profile.start.service;
      this.busy[start] = profile.start.service;
      this.latestArrival[end] = profile.end.close;
    }
  }

  /** Returns whether the tour keeps its windows and its longest duration. */
  rebuild(tour: Tour): boolean {
    const { open, close, service, earliestDeparture, latestArrival, busy } = this;
    const { next, previous, legTime } = this.chains;
    let time = earliestDeparture[tour.start];
    let worked = busy[tour.start];
    let isOnTime = true;
    for (let from = tour.start; from !== tour.end;) {
      const node = next[from];
      if (node !== tour.end) this.timeStop(tour, node);
      time += legTime[from];
      if (time < open[node]) time = open[node];
      if (time > close[node]) isOnTime = false;
      earliestDeparture[node] = time += service[node];
      busy[node] = worked += legTime[from] + service[node];
      from = node;
    }
    time = latestArrival[tour.end] = close[tour.end];
    for (let node = previous[tour.end]; node !== NONE; node = previous[node]) {
      time -= legTime[node] + service[node];
      latestArrival[node] = time = time < close[node] ? time : close[node];
    }
    return tour.size === 0 || (isOnTime && this.duration(tour) <= tour.profile.maxDuration);
  }

  /** The same after a visit is put in a place known to be on time, going only as far as the change reaches. */
  update(tour: Tour, visit: number): void {
    const { open, close, service, earliestDeparture, latestArrival } = this;
    const { next, previous, legTime } = this.chains;
    service[visit] = this.layout.times.service[visit] * tour.profile.serviceCoef;
    let from = previous[visit];
    let time = earliestDeparture[from];
    for (let node = visit; node !== NONE; from = node, node = next[node]) {
      time += legTime[from];
      time = (time < open[node] ? open[node] : time) + service[node];
      if (time === earliestDeparture[node] && node !== visit) break;
      earliestDeparture[node] = time;
    }
    time = latestArrival[next[visit]];
    for (let node = visit; node !== NONE; node = previous[node]) {
      time -= legTime[node] + service[node];
      if (time > close[node]) time = close[node];
      if (time === latestArrival[node] && node !== visit) break;
      latestArrival[node] = time;
    }
  }

  /** Sets a stop's service on its tour, and a reload's window. */
  timeStop({ serviceCoef }: Tour, node: number): void {
    if (this.layout.jobOf[node] === NONE) this.timeReload(node, serviceCoef);
    else this.service[node] = this.layout.times.service[node] * serviceCoef;
  }

  /** For flat loads: whether a visit's goods make its trip leave any later. */
  delaysReload(visit: number): boolean {
    const { depotPickup, jobOf, times } = this.layout;
    const pickup = depotPickup[jobOf[visit]];
    return pickup !== NONE && (times.service[pickup] > 0 || times.open[pickup] > this.open[this.chains.tripOf[visit]]);
  }

  /** From start to end, when the vehicle leaves as late as spares it any waiting. */
  duration({ start, end }: Tour): number {
    return Math.max(this.busy[end], this.earliestDeparture[end] - this.latestArrival[start]);
  }

  /**
   * What it adds to the price of waiting if `added` more work is done by the node that follows `after`, which is then
   * reached at `arrival`; Infinity if the tour would last too long. `latestStart` is as the new stops allow.
   */
  waitingChange(tour: Tour, after: number, added: number, arrival: number, latestStart: number): number {
    const { earliestDeparture, latestArrival, busy } = this;
    const { start, end, profile } = tour;
    const busyThere = busy[after] + this.chains.legTime[after];
    const earliestEnd = Math.max(earliestDeparture[end], arrival + busy[end] - busyThere);
    const lastStart = Math.min(latestArrival[start], latestArrival[this.chains.next[after]] - busyThere - added);
    const duration = Math.max(busy[end] + added, earliestEnd - Math.min(latestStart, lastStart));
    if (duration > profile.maxDuration) return Infinity;
    return profile.waitPrice * (duration - added - (tour.isIdle ? busy[end] : this.duration(tour)));
  }

  /** A reload acts as one stop: it opens so that no pickup comes before its release, and closes for the last. */
  private timeReload(reload: number, serviceCoef: number): void {
    const { times, depots, depotOf, hasFlatLoads } = this.layout;
    const { manifests } = this;
    const depot = depots[depotOf[reload]];
    // Where the order of loading does not matter, the trip's own stops serve as its manifest.
    const isTripOwn = hasFlatLoads && !depot.isStaggered;
    const next = isTripOwn ? this.chains.next : manifests.next;
    const end = isTripOwn ? this.trips.end[reload] : NONE;
    let open = depot.open;
    let loading = 0;
    let loadingBeforeLast = 0;
    for (let item = depot.isInstant ? end : next[reload]; item !== end; item = next[item]) {
      const pickup = manifests.pickupOf(item);
      open = Math.max(open, times.open[pickup] - loading);
      loadingBeforeLast = loading;
      loading += times.service[pickup] * serviceCoef;
    }
    this.open[reload] = open;
    this.close[reload] = depot.close - loadingBeforeLast;
    this.service[reload] = loading;
  }
}
