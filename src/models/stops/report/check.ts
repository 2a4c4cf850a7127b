import { toSeconds } from '../../../base/settings/index.js';
import { clock } from '../../../engine/options.js';
import type { PlanSchedule } from '../../../engine/plan.js';
import type { Problem } from '../../../engine/problem.js';
import type { Source } from '../compile/source.js';
import type { Account } from './account.js';
import type { Itinerary } from './itinerary.js';
import { MoveFinder, type Move } from './moves.js';
import type { CheckedMove, CheckedUnit, CheckOutput } from './output.js';
import { sum } from './terms.js';

/** A unit that is left out, or the alternates of a vehicle that serves none: any one of the jobs would do. */
interface Omission {
  readonly stops: readonly number[];
  readonly jobs: readonly number[];
  readonly vehicles: readonly number[];
}

interface Finding {
  readonly omission: Omission;
  /** The best of each vehicle that has any. */
  readonly moves: readonly Move[];
  readonly constraints: ReadonlyMap<string, number>;
}

/** A plan, in each of the forms that the check reads. */
export interface Checked {
  readonly schedule: PlanSchedule;
  readonly itineraries: readonly Itinerary[];
  readonly account: Account;
}

/** `limit` gives the moment, on the engine's clock, at which the check must be given up. */
export function check(source: Source, problem: Problem, plan: Checked, limit: () => number): CheckOutput | undefined {
  const { verbosity, duration } = source.options.check;
  if (verbosity === 'off') return undefined;
  const { schedule, itineraries, account } = plan;
  const began = clock();
  const until = (): number => Math.min(limit(), began + 1000 * toSeconds(duration));
  const omissions = omissionsOf(source, plan);
  const findings: Finding[] = [];
  const finder = omissions.length > 0 ? new MoveFinder(source, problem, schedule, itineraries, account) : undefined;
  for (const omission of omissions) {
    const finding = finder && examine(finder, omission, until);
    if (finding === undefined) break;
    findings.push(finding);
  }

  const units = findings.map((finding) => describe(source, finding, verbosity));
  const plannable = units.filter((unit) => unit.has_plannable_best_move).length;
  const { vehicles } = source.model;
  const offers = vehicles.map(({ id }) => ({ id, plan_units_have_moves: 0 }));
  for (const { moves } of findings)
    for (const { itinerary } of moves) offers[itinerary.vehicle].plan_units_have_moves++;
  const allUnits = source.roster.units.length + vehicles.filter(({ alternates }) => alternates.length > 0).length;
  return {
    remark: findings.length === omissions.length ? 'completed' : 'timeout',
    verbosity,
    duration_maximum: toSeconds(duration),
    duration_used: (clock() - began) / 1000,
    solution: {
      stops_planned: sum(itineraries.map(({ stops }) => stops.length)),
      plan_units_planned: allUnits - omissions.length,
      plan_units_unplanned: omissions.length,
      vehicles_used: schedule.routes.length,
      vehicles_not_used: vehicles.length - schedule.routes.length,
      objective: account.objective,
    },
    summary: {
      plan_units_to_be_checked: omissions.length,
      plan_units_checked: units.length,
      plan_units_best_move_found: plannable,
      plan_units_have_no_move: units.length - plannable,
      number_of_plan_units_making_objective_worse: units.filter((it) => it.planning_makes_objective_worse).length,
    },
    plan_units: units,
    vehicles: verbosity === 'low' ? [] : offers,
  };
}

/** A unit that an evaluated plan has in part is not among them: it is listed as an infeasibility. */
function omissionsOf({ model, roster }: Source, { schedule, itineraries }: Checked): Omission[] {
  const begun = new Set(schedule.routes.flatMap(({ tasks }) => tasks.map((task) => roster.jobOf[task])));
  const vehicles = [...model.vehicles.keys()];
  return [
    ...roster.units.flatMap(({ stops }, job) => (begun.has(job) ? [] : [{ stops, jobs: [job], vehicles }])),
    ...roster.copies.flatMap((copies, vehicle) => {
      if (copies.size === 0 || itineraries[vehicle].stops.some(({ isAlternate }) => isAlternate)) return [];
      const jobs = [...copies.values()].map((task) => roster.jobOf[task]);
      return [{ stops: [...copies.keys()], jobs, vehicles: [vehicle] }];
    }),
  ];
}

/** Undefined if time runs out. */
function examine(finder: MoveFinder, omission: Omission, until: () => number): Finding | undefined {
  const moves: Move[] = [];
  const constraints = new Map<string, number>();
  for (const vehicle of omission.vehicles) {
    const own: Move[] = [];
    const obstacles = new Set<string>();
    for (const job of omission.jobs) {
      const outcome = clock() < until() ? finder.find(job, vehicle, until()) : undefined;
      if (outcome === undefined) return undefined;
      if ('change' in outcome) own.push(outcome);
      else for (const constraint of outcome.constraints) obstacles.add(constraint);
    }
    if (own.length > 0) moves.push(cheapest(own));
    else for (const constraint of obstacles) constraints.set(constraint, (constraints.get(constraint) ?? 0) + 1);
  }
  return { omission, moves, constraints };
}

function cheapest(moves: readonly Move[]): Move {
  return moves.reduce((best, move) => (move.change.value < best.change.value ? move : best));
}

function describe({ model }: Source, finding: Finding, verbosity: CheckOutput['verbosity']): CheckedUnit {
  const { omission, moves, constraints } = finding;
  const idOf = ({ itinerary }: Move): string => model.vehicles[itinerary.vehicle].id;
  const best = moves.length > 0 ? cheapest(moves) : undefined;
  return {
    stops: omission.stops.map((stop) => model.stops[stop].id),
    has_plannable_best_move: best !== undefined,
    planning_makes_objective_worse: best !== undefined && best.change.value > 0,
    best_move_objective: best && { vehicle: idOf(best), ...best.change },
    constraints: constraints.size > 0 ? Object.fromEntries(constraints) : undefined,
    vehicles_have_moves: verbosity === 'low' ? undefined : moves.length,
    vehicles_with_moves: verbosity === 'high' && best ? moves.map((move) => describeMove(idOf(move), move)) : undefined,
  };
}

function describeMove(vehicleId: string, { itinerary: { stops }, taken, change }: Move): CheckedMove {
  const ids = [`${vehicleId}-start`, ...stops.map(({ id }) => id), `${vehicleId}-end`];
  return {
    vehicle_id: vehicleId,
    delta_objective: change.value,
    positions: stops.flatMap((stop, at) =>
      taken.includes(stop) ? [{ previous: ids[at], stop: stop.id, next: ids[at + 2] }] : [],
    ),
  };
}
