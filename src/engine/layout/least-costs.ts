import { NONE } from '../problem.js';
import type { Layout } from './layout.js';

/** With more types than this, asking each about every job takes longer than it saves. */
const MOST_TYPES = 8;

/** By job: what it costs wherever it goes, on the type where that is least. */
export class LeastCosts {
  /** The price of its own amounts. */
  readonly visit: Float64Array;
  /** That, and the price of calling at its place if no other stop can share the call. */
  readonly beforeDriving: Float64Array;

  constructor(layout: Layout) {
    const { placeOf, firstNode, secondNode, visits, days } = layout;
    const profiles = [...new Map(layout.profiles.map((it) => [layout.tariffOf[it.index], it])).values()];
    this.visit = new Float64Array(firstNode.length);
    this.beforeDriving = new Float64Array(firstNode.length);
    if (profiles.length > MOST_TYPES) return;

    const isShared = new Map<number, boolean>();
    for (const place of placeOf.subarray(0, days.tasks)) isShared.set(place, isShared.has(place));
    for (const { start, end } of layout.profiles) isShared.set(start.place, true).set(end.place, true);
    for (const node of visits) {
      const job = layout.jobOf[node];
      if (secondNode[job] !== NONE && secondNode[job] !== node) continue;
      const place = placeOf[node];
      this.visit[job] = this.beforeDriving[job] = Infinity;
      for (const profile of profiles) {
        const visit = profile.pricesTasks ? layout.visitCost(profile, job) : 0;
        const call = isShared.get(place) ? 0 : profile.costs.call(NONE, place) * profile.rate;
        this.visit[job] = Math.min(this.visit[job], visit);
        this.beforeDriving[job] = Math.min(this.beforeDriving[job], visit + call);
      }
      if (days.recurs(job)) this.beforeDriving[job] *= days.patterns[job][0].length;
    }
  }
}
