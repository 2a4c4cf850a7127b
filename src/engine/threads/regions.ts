import { NONE } from '../problem.js';
import type { Random } from '../random.js';
import type { Draft } from '../solution/draft.js';
import type { Solution } from '../solution/solution.js';

/** A used tour, or a job that is left out: something that goes to one region whole. */
interface Parcel {
  readonly tour: number;
  readonly jobs: readonly number[];
  /** A few of its places. */
  readonly places: readonly number[];
}

const SAMPLED_PLACES = 8;

/** Cuts a draft into regions of about equal work that share no tour or job. Each cut runs a different way. */
export function divide(solution: Solution, whole: Draft, count: number, random: Random): Draft[] {
  const { layout, fleet } = solution;
  const draft = withOwnReloads(solution, whole);
  const { jobOf, firstNode, placeOf, isMovable, proximity } = layout;
  const parcels: Parcel[] = [];
  const idle: number[] = [];
  const isRouted = new Uint8Array(firstNode.length);
  for (const index of draft.tours) {
    const { start, end, profile } = fleet.tours[index];
    const jobs: number[] = [];
    for (let node = draft.next[start]; node !== end; node = draft.next[node]) {
      if (jobOf[node] !== NONE && firstNode[jobOf[node]] === node && isMovable[jobOf[node]] === 1)
        jobs.push(jobOf[node]);
    }
    for (const job of jobs) isRouted[job] = 1;
    const stride = Math.ceil(jobs.length / SAMPLED_PLACES);
    const places = jobs.filter((_, i) => i % stride === 0).map((job) => placeOf[firstNode[job]]);
    if (jobs.length === 0) idle.push(index);
    else parcels.push({ tour: index, jobs, places: places.length > 0 ? places : [profile.start.place] });
  }
  for (const job of draft.jobs)
    if (isRouted[job] === 0) parcels.push({ tour: NONE, jobs: [job], places: [placeOf[firstNode[job]]] });

  const cut = (group: readonly Parcel[], parts: number): (readonly Parcel[])[] => {
    if (parts === 1 || group.length < 2) return [group];
    const [a, b] = [0, 1].map(() => group[random.below(group.length)].places[0]);
    const lean = (place: number): number => proximity.between(a, place) ** 2 - proximity.between(b, place) ** 2 || 0;
    const sorted = group
      .map((parcel) => ({
        parcel,
        key: parcel.places.reduce((sum, place) => sum + lean(place), 0) / parcel.places.length || 0,
      }))
      .sort((x, y) => x.key - y.key)
      .map(({ parcel }) => parcel);
    const half = parts >> 1;
    let share = (group.reduce((sum, { jobs }) => sum + jobs.length, 0) * half) / parts;
    let at = 0;
    while (at < sorted.length - 1 && (at === 0 || share > sorted[at].jobs.length / 2))
      share -= sorted[at++].jobs.length;
    return [...cut(sorted.slice(0, at), half), ...cut(sorted.slice(at), parts - half)];
  };

  const groups = cut(parcels, count);
  const turn = random.below(groups.length);
  idle.sort((a, b) => fleet.tours[a].profile.index - fleet.tours[b].profile.index);
  return groups.map((group, region) => ({
    next: draft.next,
    tours: [
      ...group.map(({ tour }) => tour).filter((tour) => tour !== NONE),
      ...idle.filter((_, i) => (i + turn) % groups.length === region),
    ],
    jobs: Int32Array.from(group.flatMap(({ jobs }) => jobs)),
    routeCost: Infinity,
    penalty: 0,
  }));
}

/** Has the pickup of a job that it loads serve as each reload, so that a region uses only the nodes of its own jobs. */
function withOwnReloads({ layout, fleet }: Solution, draft: Draft): Draft {
  const { jobOf, depotOf, depotPickup, depots } = layout;
  if (depots.length === 0) return draft;
  const next = draft.next.slice();
  const pickupAhead = new Int32Array(depots.length);
  for (const { start, end } of draft.tours.map((index) => fleet.tours[index])) {
    const nodes: number[] = [];
    for (let node = draft.next[start]; node !== end; node = draft.next[node]) nodes.push(node);
    let following = end;
    for (const node of nodes.reverse()) {
      if (jobOf[node] !== NONE && depotOf[node] !== NONE) pickupAhead[depotOf[node]] = depotPickup[jobOf[node]];
      const own = jobOf[node] === NONE ? pickupAhead[depotOf[node]] : node;
      next[own] = following;
      following = own;
    }
    next[start] = following;
  }
  return { ...draft, next };
}

/** Puts the regions of a draft together again. */
export function unite({ fleet }: Solution, whole: Draft, regions: readonly Draft[]): Draft {
  const united: Draft = { ...whole, next: whole.next.slice(), routeCost: 0, penalty: 0 };
  for (const { next, tours, routeCost, penalty } of regions) {
    for (const index of tours) {
      const { start, end } = fleet.tours[index];
      for (let node = start; node !== end; node = next[node]) united.next[node] = next[node];
    }
    united.routeCost += routeCost;
    united.penalty += penalty;
  }
  return united;
}
