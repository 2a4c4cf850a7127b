import type { Layout } from '../layout/layout.js';
import { Tour } from './tour.js';

/** A tour for every vehicle, and lists of those that the search may use. */
export class Fleet {
  /** By vehicle. */
  readonly tours: readonly Tour[];
  readonly used: Tour[] = [];
  /** By day, if there are days: those of `used`. */
  readonly usedOn: readonly Tour[][];
  /** By type. The last of each is the next to be used. */
  readonly idle: readonly Tour[][];

  constructor({ problem, profiles, days }: Layout) {
    const firstNode = problem.tasks.length;
    this.tours = problem.vehicles.map(
      (type, v) => new Tour(v, profiles[type], firstNode + 2 * v, firstNode + 2 * v + 1),
    );
    this.idle = profiles.map(() => []);
    this.usedOn = Array.from({ length: days.exist ? days.count + 1 : 0 }, () => []);
  }

  /** Makes these the only tours in the lists. */
  enlist(tours: readonly Tour[]): void {
    this.used.length = 0;
    for (const list of [...this.idle, ...this.usedOn]) list.length = 0;
    for (const tour of tours.toReversed()) this.add(tour);
  }

  /** Moves the tour to the right list if it has just been opened or emptied. */
  refile(tour: Tour): void {
    if (tour.isListedAsUsed !== tour.isIdle) return;
    const list = this.listOf(tour);
    const last = list[list.length - 1];
    list[tour.listIndex] = last;
    last.listIndex = tour.listIndex;
    list.pop();
    if (this.usedOn.length > 0 && tour.isListedAsUsed) {
      const own = this.usedOn[tour.profile.day];
      own[own.indexOf(tour)] = own[own.length - 1];
      own.pop();
    }
    this.add(tour);
  }

  private add(tour: Tour): void {
    tour.isListedAsUsed = !tour.isIdle;
    tour.listIndex = this.listOf(tour).push(tour) - 1;
    if (this.usedOn.length > 0 && tour.isListedAsUsed) this.usedOn[tour.profile.day].push(tour);
  }

  private listOf(tour: Tour): Tour[] {
    return tour.isListedAsUsed ? this.used : this.idle[tour.profile.index];
  }
}
