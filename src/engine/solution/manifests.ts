import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Tour } from './tour.js';

/** What is loaded at each reload: the dropoffs of its depot up to the next such reload, in order of release. */
export class Manifests {
  /** By reload: its first dropoff, or NONE. By dropoff: the next on the same manifest, or NONE. */
  readonly next: Int32Array;
  private readonly lastReload: Int32Array;

  constructor(
    private readonly layout: Layout,
    nodes: number,
  ) {
    this.next = new Int32Array(nodes);
    this.lastReload = new Int32Array(layout.depots.length).fill(NONE);
  }

  /** Returns false if some dropoff has no reload before it. */
  build(tour: Tour, order: Int32Array): boolean {
    const { depotOf, jobOf } = this.layout;
    const { lastReload } = this;
    let isWhole = true;
    for (let node = order[tour.start]; node !== tour.end; node = order[node]) {
      const depot = depotOf[node];
      if (depot === NONE) continue;
      if (jobOf[node] === NONE) {
        lastReload[depot] = node;
        this.next[node] = NONE;
      } else if (lastReload[depot] === NONE) isWhole = false;
      else this.add(lastReload[depot], node);
    }
    for (let depot = 0; depot < lastReload.length; depot++) lastReload[depot] = NONE;
    return isWhole;
  }

  /** Hands over the tasks that a built tour stands for, after its locked ones. */
  expand(tour: Tour, order: Int32Array, route: { add(task: number): void }): void {
    const { jobOf } = this.layout;
    for (let node = order[tour.start]; node !== tour.end; node = order[node]) {
      if (jobOf[node] !== NONE) route.add(node);
      else for (let item = this.next[node]; item !== NONE; item = this.next[item]) route.add(this.pickupOf(item));
    }
  }

  pickupOf(dropoff: number): number {
    return this.layout.depotPickup[this.layout.jobOf[dropoff]];
  }

  /** Among equal releases the last to be dropped off is loaded first. */
  private add(reload: number, dropoff: number): void {
    const { next } = this;
    const { open } = this.layout.times;
    const release = open[this.pickupOf(dropoff)];
    let after = reload;
    while (release > 0 && next[after] !== NONE && open[this.pickupOf(next[after])] < release) after = next[after];
    next[dropoff] = next[after];
    next[after] = dropoff;
  }
}
