import type { SizedBreach } from '../evaluate/verdict.js';
import type { Layout } from '../layout/layout.js';
import { clock } from '../options.js';
import type { BreachKind, Explanation, PlanSchedule, Reason } from '../plan.js';
import { NONE } from '../problem.js';
import { bestAttempt, type Attempt, type Candidate } from './attempt.js';
import { Sketch } from './sketch.js';

/** Roughly what it takes to evaluate one stop of a route. */
const MS_PER_STOP = 0.0002;
/** The stops that may be evaluated in all before fewer positions are tried on each route. */
const THOROUGH_STOPS = 300_000;
/** A job that breaks one of these on its own might still be served along with others. */
const CURABLE: ReadonlySet<BreachKind> = new Set(['slack', 'waiting', 'mixing', 'group-limit']);

/** About how long `explain` needs to try each job once on each route. */
export function explainingMs({ problem }: Layout, { routes, unserved }: PlanSchedule): number {
  const stops = routes.reduce((sum, { tasks }) => sum + tasks.length + 8, 8 * problem.vehicleTypes.length);
  return unserved.length * stops * MS_PER_STOP;
}

/** Why each job is left out. When time is short a job is tried on fewer vehicles, and its counts cover just those. */
export function explain(layout: Layout, schedule: PlanSchedule, deadline: number): Explanation[] {
  const jobs = schedule.unserved.filter((job) => layout.commitments.typeOf[job] === NONE);
  if (jobs.length === 0) return [];
  const candidates = candidatesOf(layout, schedule);
  const emptied = layout.profiles.map((profile) => {
    return { sketch: new Sketch(layout, profile, profile.type.commitment?.locked ?? []), cost: 0, vehicles: 1 };
  });
  const positions = Math.max(1, Math.floor((THOROUGH_STOPS * MS_PER_STOP) / explainingMs(layout, schedule)));

  return jobs.map((job, index) => {
    const until = clock() + (deadline - clock()) / (jobs.length - index);
    const reasons = new Map<string, Reason & { excess: number }>();
    for (const [tried, candidate] of candidates.entries()) {
      if (tried > 0 && clock() > until) break;
      const attempt = bestAttempt(layout, candidate, job, positions, until, deadline);
      for (const [key, found] of reasonsOf(layout, job, attempt)) {
        const known = reasons.get(key);
        const count = (known?.count ?? 0) + candidate.vehicles;
        reasons.set(key, { ...(known !== undefined && known.excess <= found.excess ? known : found), count });
      }
    }
    const isHopeless = (candidate: Candidate): boolean =>
      bestAttempt(layout, candidate, job, 1, until, Infinity).breaches.some((breach) =>
        isLasting(layout, candidate, job, breach),
      );
    const impossible = !reasons.has('penalty') && emptied.every(isHopeless);
    return { job, impossible, reasons: [...reasons.values()].sort((a, b) => b.count - a.count) };
  });
}

/** The idle vehicles come first: they are quick to try, and say most about the job itself. */
function candidatesOf(layout: Layout, { routes }: PlanSchedule): Candidate[] {
  const { problem, profiles } = layout;
  const idle = profiles.map(() => 0);
  for (const type of problem.vehicles) idle[type]++;
  for (const { vehicle } of routes) idle[problem.vehicles[vehicle]]--;
  return [
    ...profiles
      .filter(({ index }) => idle[index] > 0)
      .map((it) => ({ sketch: new Sketch(layout, it, []), cost: 0, vehicles: idle[it.index] })),
    ...routes.map(({ vehicle, tasks, cost }) => ({
      sketch: new Sketch(layout, profiles[problem.vehicles[vehicle]], tasks),
      cost,
      vehicles: 1,
    })),
  ];
}

/** The smallest breach of each kind and dimension, or else the price. */
function reasonsOf(
  { problem }: Layout,
  job: number,
  { breaches, addedCost }: Attempt,
): Map<string, Reason & { excess: number }> {
  if (breaches.length === 0) {
    const limit = problem.jobs[job].penalty;
    const note = addedCost < limit * (1 - 1e-6) ? 'it would fit, but the search ended before it was placed' : undefined;
    return new Map([
      [
        'penalty',
        {
          kind: 'penalty',
          dimension: NONE,
          limit,
          value: addedCost,
          otherTask: NONE,
          note,
          count: 1,
          excess: addedCost,
        },
      ],
    ]);
  }
  const largestFirst = breaches.toSorted((a, b) => b.excess - a.excess);
  return new Map(largestFirst.map((breach) => [`${breach.kind} ${breach.dimension}`, { ...breach, count: 1 }]));
}

/** Whether a breach of a job on its own would remain whatever else the vehicle did. */
function isLasting(
  layout: Layout,
  { sketch }: Candidate,
  job: number,
  { kind, dimension, limit, value }: SizedBreach,
): boolean {
  if (kind === 'capacity')
    return value > limit && !layout.loads.untracked.has(dimension) && !layout.loads.floors.includes(dimension);
  if (kind !== 'no-road') return !CURABLE.has(kind);
  const { costs, start, end } = sketch.profile;
  const { placeOf } = layout;
  return layout.problem.jobs[job].tasks.some((task) => {
    const isCutOff = (terminus: number, leg: (other: number) => number): boolean =>
      leg(terminus) === Infinity && placeOf.every((other) => other === placeOf[task] || leg(other) === Infinity);
    return (
      isCutOff(start.place, (other) => costs.into(placeOf[task], other)) ||
      isCutOff(end.place, (other) => costs.between(placeOf[task], other))
    );
  });
}
