import type { SizedBreach } from '../evaluate/verdict.js';
import type { Layout } from '../layout/layout.js';
import { clock } from '../options.js';
import type { Job } from '../problem.js';
import type { Position, Sketch } from './sketch.js';

/** Some vehicles that would all take a job the same way: one that is in use, or the idle ones of a type. */
export interface Candidate {
  readonly sketch: Sketch;
  readonly cost: number;
  readonly vehicles: number;
}

/** A job's least-excess insertion on one candidate. */
export interface Attempt {
  readonly tasks: readonly number[];
  readonly breaches: readonly SizedBreach[];
  readonly excess: number;
  readonly addedCost: number;
  readonly isCutShort: boolean;
}

/** Of a pair's positions, only so many are ever listed. */
const MOST_POSITIONS = 300;

/** No further position is tried after `until`, and after the deadline even the first is judged roughly. */
export function bestAttempt(
  layout: Layout,
  { sketch, cost }: Candidate,
  job: number,
  positions: number,
  until: number,
  deadline: number,
): Attempt {
  const { tasks: own, order } = layout.problem.jobs[job];
  const judge = (tasks: readonly number[]): Attempt => {
    const isRough = sketch.tasks.length > 0 && clock() > deadline;
    const verdict = layout.referee.judge(sketch.profile.index, tasks, isRough ? 'rough' : 'full');
    const excess = verdict.breaches.reduce((sum, breach) => sum + breach.excess, 0);
    // A neighbour's rule is reported on the job, so it is the neighbour that is the other task.
    const breaches = verdict.breaches.map((it) =>
      own.includes(it.otherTask) ? { ...it, otherTask: tasks[it.stop - 1] } : it,
    );
    return { tasks, breaches, excess, addedCost: verdict.cost - cost, isCutShort: false };
  };
  const bestOf = (routes: Iterable<readonly number[]>, best?: Attempt): Attempt => {
    for (const route of routes) {
      if (best !== undefined && clock() > until) return { ...best, isCutShort: true };
      const attempt = judge(route);
      if (
        best === undefined ||
        attempt.excess < best.excess ||
        (attempt.excess === best.excess && attempt.addedCost < best.addedCost)
      )
        best = attempt;
    }
    return best ?? { tasks: sketch.tasks, breaches: [], excess: 0, addedCost: Infinity, isCutShort: false };
  };

  const places = sketch.mostPromising(job, Math.min(positions, own.length === 1 ? Infinity : MOST_POSITIONS));
  let best = bestOf(insertions(sketch.tasks, own, order === undefined && own.length === 2, places));
  // A bundle has gone in as one block. Each of its tasks now looks for a better place, as long as one finds any.
  for (let before: Attempt | undefined; order !== undefined && best !== before && !best.isCutShort;) {
    before = best;
    for (const task of own) best = bestOf(moves(best.tasks, task, sketch.locked, order), best);
  }
  return best;
}

function* insertions(
  route: readonly number[],
  own: readonly number[],
  isPair: boolean,
  places: readonly Position[],
): Generator<number[]> {
  for (const { first, second } of places) {
    yield isPair
      ? route.toSpliced(first, 0, own[0]).toSpliced(second + 1, 0, own[1])
      : route.toSpliced(first, 0, ...own);
  }
}

/** The route with one task in each place that keeps its bundle's order. */
function* moves(
  route: readonly number[],
  task: number,
  locked: number,
  order: NonNullable<Job['order']>,
): Generator<number[]> {
  const rest = route.filter((other) => other !== task);
  let [first, last] = [locked, rest.length];
  for (const [earlier, later] of order) {
    if (later === task) first = Math.max(first, rest.indexOf(earlier) + 1);
    if (earlier === task) last = Math.min(last, rest.indexOf(later));
  }
  for (let at = first; at <= last; at++) yield rest.toSpliced(at, 0, task);
}
