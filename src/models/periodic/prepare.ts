import { isStranded, repair } from '../../engine/index.js';
import type { Plan } from '../../engine/plan.js';
import { SolveRequest_SolveType as SolveType } from '../../gen/dray/periodic/v1/periodic.js';
import type { Model, SolveRequest } from '../../gen/dray/periodic/v1/periodic.js';
import { SolveOptions_Geometry as Geometry, type SolveOptions } from '../../gen/dray/routing/v1/options.js';
import { SolveRequest_SolveType as DaySolveType } from '../../gen/dray/routing/v1/service.js';
import type { Claim } from '../limits.js';
import type { ModelContext } from '../model.js';
import { checkOptions, SEARCH_OPTIONS, warnOfIdleOptions } from '../options.js';
import type { Place } from '../place.js';
import type { Resolver } from '../resolve.js';
import { compileInput, type Compiled } from '../routing/compile/index.js';
import { RoutingInput } from '../routing/input.js';
import { resolveTransitSets } from '../routing/resolve.js';
import { surveyRoads } from '../routing/survey.js';
import { checkModel } from '../routing/validate/index.js';
import { counted, listed, quote } from '../wording.js';
import { compileCalendar, type Territories } from './calendar.js';
import { toDayModel } from './day-model.js';
import { PatternReader, readLengths, type Lengths } from './patterns.js';
import { checkSequences, toPlan } from './sequences.js';

const MOST_JOBS_NAMED = 10;
/** A task's copies for the days on which it is not done take memory, but little time. */
const DAYS_PER_CLAIM = 4;

export interface CompiledDays extends Compiled {
  /** To evaluate, or made feasible to improve. */
  readonly given: Plan | undefined;
}

export function calendarClaims(
  days: number | undefined,
  tasks: Omit<Claim, 'limit'>,
  vehicles: Omit<Claim, 'limit'>,
): Claim[] {
  // A calendar that is out of range is an error of its own.
  const count = days !== undefined && days >= 1 && days <= 366 ? days : 1;
  return [
    { limit: 'maxTasks', path: tasks.path, amount: tasks.amount * Math.ceil(count / DAYS_PER_CLAIM) },
    { limit: 'maxVehicles', path: vehicles.path, amount: vehicles.amount * count },
  ];
}

export function checkDayOptions(place: Place, options: SolveOptions | undefined, isEvaluation: boolean): void {
  checkOptions(place, options);
  if (isEvaluation) warnOfIdleOptions(place, options, ['timeLimitSeconds', ...SEARCH_OPTIONS], 'Evaluate');
  else if (options?.geometry !== Geometry.NONE)
    warnOfIdleOptions(place, options, ['geometry'], 'a frontier, which has no legs');
}

/** Checks a model whose required fields have been checked, and compiles it. Undefined if the review then has errors. */
export async function prepareDays(
  root: Place,
  { routes, solveType }: SolveRequest,
  model: Model,
  resolver: Resolver,
  { limits, roads, shouldStop = () => false }: ModelContext,
  territories?: Territories,
): Promise<CompiledDays | undefined> {
  const place = root.at('model');
  const lengths = readLengths(place.at('dimensions'), model.dimensions);
  const sequences = routes.length > 0 ? routes : model.taskSequence;
  const sequencesPlace = routes.length > 0 ? root.at('routes') : place.at('taskSequence');
  const isUsed = solveType === SolveType.Evaluate || solveType === SolveType.ReOptimise;

  const dayModel = toDayModel(place, model);
  // The routes tell which legs are needed beyond those that a search could take.
  const dayRequest = {
    routes: sequences.map((it) => ({ ...it, compartmentId: [], pinnedTaskIds: [] })),
    solveType: isUsed ? DaySolveType.Evaluate : DaySolveType.Optimise,
  };
  const shifts = model.vehicles.map(({ shift }) => shift);
  const roster = { days: lengths?.periodLength ?? 1, shifts, isOwned: territories !== undefined };
  const input = new RoutingInput(
    dayRequest,
    dayModel,
    await resolveTransitSets(root, resolver, dayModel),
    roads,
    roster,
  );
  const { catalogue } = input;
  checkModel(place, input);
  checkShiftCounts(place, model, lengths);
  const reader = lengths && new PatternReader(lengths);
  const patterns = model.jobs.map(
    ({ id, profile }, job) => reader?.read(place.at('jobs', job, id).at('profile'), profile) ?? [],
  );
  const [vehicles, tasks] = [
    { field: 'vehicleId', table: catalogue.vehicles },
    { field: 'taskId', table: catalogue.tasks },
  ];
  checkSequences({ place: sequencesPlace, items: sequences, isUsed, vehicles, tasks }, lengths?.periodLength);
  if (!root.review.errors.isEmpty) return undefined;

  await surveyRoads(root, input, limits, shouldStop);
  const day = compileInput(input);
  const compiled = { ...day, problem: { ...day.problem, calendar: compileCalendar(day, patterns, territories) } };
  warnOfStrandedShifts(place, compiled, model);
  const plan = isUsed ? toPlan(catalogue, sequences) : undefined;
  return {
    ...compiled,
    given: plan && solveType === SolveType.ReOptimise ? repaired(sequencesPlace, compiled, plan) : plan,
  };
}

function checkShiftCounts(place: Place, { vehicles }: Model, lengths: Lengths | undefined): void {
  if (lengths === undefined) return;
  const { weekLength, periodLength } = lengths;
  const expected = `must have 1 entry, or weekLength (${weekLength}), or periodLength (${periodLength})`;
  vehicles.forEach(({ id, shift: { length } }, index) => {
    if (![1, weekLength, periodLength].includes(length))
      place.at('vehicles', index, id).at('shift').error(expected, length);
  });
}

function warnOfStrandedShifts(place: Place, { problem }: Compiled, { vehicles }: Model): void {
  vehicles.forEach(({ id, shift }, vehicle) => {
    for (let day = 0; day < shift.length; day++) {
      const type = problem.vehicles[day * vehicles.length + vehicle];
      if (problem.calendar!.duties[type].isOff || !isStranded(problem, type)) continue;
      const message = 'is too short to drive even from its start to its end in time, so a search leaves it unused';
      place.at('vehicles', vehicle, id).at('shift', day).warn(message);
    }
  });
}

function repaired(place: Place, { problem, catalogue }: Compiled, given: Plan): Plan {
  const { plan, dropped } = repair(problem, given);
  const names = dropped.slice(0, MOST_JOBS_NAMED).map((job) => quote(catalogue.jobs.ids[job]));
  if (dropped.length > 0) {
    place.warn(
      `breaks a rule or a pattern, so ReOptimise plans ${counted(dropped.length, 'job')} afresh: ${listed(names, dropped.length)}`,
    );
  }
  return plan;
}
