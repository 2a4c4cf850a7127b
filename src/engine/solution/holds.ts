import type { Layout } from '../layout/layout.js';
import { NONE } from '../problem.js';
import type { Chains } from './chains.js';
import type { Manifests } from './manifests.js';
import type { Tour } from './tour.js';

/**
 * What the vehicles carry from stop to stop, where loads are not flat. Every array has `width` numbers to a node, one
 * for each tracked dimension.
 */
export class Holds {
  readonly width: number;
  /** By node: the load on leaving it, the most since its trip began, and the most from here to the end. */
  readonly load: Float64Array;
  readonly peak: Float64Array;
  readonly peakAhead: Float64Array;
  private readonly change: Float64Array;
  /** Some job changes the load up to the end of the route. */
  private readonly looksAhead: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly chains: Chains,
    private readonly manifests: Manifests,
  ) {
    const { width, change, isCollected, isLevel } = layout.loads;
    const perNode = (): Float64Array => new Float64Array(layout.hasFlatLoads ? 0 : chains.next.length * width);
    this.width = width;
    [this.load, this.peak, this.peakAhead, this.change] = [perNode(), perNode(), perNode(), change];
    this.looksAhead = isCollected.includes(1) || isLevel.includes(1) || layout.bundles.exist;
  }

  /** Whether what a pickup loads can be on board on the leg that leaves a node. */
  fitsOnLeg(tour: Tour, pickup: number, node: number): boolean {
    const { width, load, change } = this;
    for (let k = 0; k < width; k++) {
      if (load[node * width + k] + change[pickup * width + k] > tour.profile.capacity[k]) return false;
    }
    return true;
  }

  /** Whether what a pair does not unload again can be on board from a node to the end. */
  fitsRemainder(tour: Tour, pickup: number, dropoff: number, after: number): boolean {
    const { width, peakAhead, change } = this;
    for (let k = 0; k < width; k++) {
      const remainder = change[pickup * width + k] + change[dropoff * width + k];
      if (peakAhead[after * width + k] + remainder > tour.profile.capacity[k]) return false;
    }
    return true;
  }

  /** Whether two tours may keep their capacity if they swap all that follows these nodes, as far as is quick to tell. */
  maySwapEnds(first: Tour, a: number, second: Tour, b: number): boolean {
    const { width, load, peak, peakAhead } = this;
    const shift = load[b * width] - load[a * width];
    const [room, otherRoom] = [first.profile.capacity[0], second.profile.capacity[0]];
    return this.layout.loads.isLevel[0] === 1
      ? peakAhead[b * width] - shift <= room && peakAhead[a * width] + shift <= otherRoom
      : peak[a * width] + shift <= room && peak[b * width] - shift <= otherRoom;
  }

  /** Whether a one-stop job fits after a node. What it drops off is on board from `since`: a reload, or the start. */
  fitsAfter(tour: Tour, job: number, after: number, since: number): boolean {
    const { width, peak } = this;
    const { amount, isCollected } = this.layout.loads;
    const { tripOf, previous } = this.chains;
    for (let k = 0; k < width; k++) {
      if (isCollected[job * width + k] === 1) {
        const added = this.change[this.layout.firstNode[job] * width + k];
        if (this.peakAhead[after * width + k] > tour.profile.capacity[k] - added) return false;
        continue;
      }
      const most = tour.profile.capacity[k] - amount[job * width + k];
      for (let node = after; ; node = previous[tripOf[node]]) {
        if (peak[node * width + k] > most) return false;
        if (tripOf[node] === since) break;
      }
    }
    return true;
  }

  /** Whether a dropoff after a node may fit, once the goods for the rest of its trip are left for a new reload. */
  mayFitBeforeSplit(tour: Tour, job: number, after: number): boolean {
    const { width, peak, load } = this;
    const { amount } = this.layout.loads;
    for (let k = 0; k < width; k++) {
      if (peak[after * width + k] - load[after * width + k] + amount[job * width + k] > tour.profile.capacity[k])
        return false;
    }
    return true;
  }

  /** Returns whether the tour keeps its capacity. */
  rebuild(tour: Tour): boolean {
    let fits = true;
    for (let k = 0; k < this.width; k++) {
      if (this.rebuildDimension(tour, k) > tour.profile.capacity[k]) fits = false;
      if (this.looksAhead) this.findPeaksAhead(tour, k);
    }
    return fits;
  }

  /** Returns the highest load. */
  private rebuildDimension(tour: Tour, k: number): number {
    const { width, load, peak, change } = this;
    const { next } = this.chains;
    const { jobOf } = this.layout;
    const manifest = this.manifests.next;
    let carried = this.layout.hasPreloads && this.layout.loads.isLevel[k] === 0 ? this.preload(tour, k) : 0;
    let tripPeak = (load[tour.start * width + k] = peak[tour.start * width + k] = carried);
    let highest = carried;
    for (let node = next[tour.start]; node !== tour.end; node = next[node]) {
      if (jobOf[node] === NONE) {
        for (let item = manifest[node]; item !== NONE; item = manifest[item]) carried -= change[item * width + k];
        tripPeak = carried;
      } else carried += change[node * width + k];
      if (carried > tripPeak) tripPeak = carried;
      if (carried > highest) highest = carried;
      load[node * width + k] = carried;
      peak[node * width + k] = tripPeak;
    }
    return highest;
  }

  private preload(tour: Tour, k: number): number {
    const { next } = this.chains;
    const { jobOf, depotOf, secondNode } = this.layout;
    let preload = 0;
    for (let node = next[tour.start]; node !== tour.end; node = next[node]) {
      if (depotOf[node] === NONE && secondNode[jobOf[node]] === NONE)
        preload -= Math.min(0, this.change[node * this.width + k]);
    }
    return preload;
  }

  private findPeaksAhead(tour: Tour, k: number): void {
    const { width, load, peakAhead } = this;
    const { previous } = this.chains;
    let highest = -Infinity;
    for (let node = previous[tour.end]; node !== NONE; node = previous[node]) {
      peakAhead[node * width + k] = highest = Math.max(highest, load[node * width + k]);
    }
  }
}
