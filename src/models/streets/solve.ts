import { defer, mergeMap, of, type Observable } from 'rxjs';
import { describeFault, DrayError } from '../../base/errors.js';
import { repair, solve } from '../../engine/index.js';
import { clock, type Incumbent, type SearchOptions } from '../../engine/options.js';
import type { Plan } from '../../engine/plan.js';
import { SolveOptions_Geometry as Geometry } from '../../gen/dray/routing/v1/options.js';
import {
  SolveRequest_SolveType as SolveType,
  type SolutionResponse,
  type SolveRequest,
} from '../../gen/dray/streets/v1/streets.js';
import type { RunContext, Update } from '../model.js';
import { toSearchOptions } from '../options.js';
import { Bulletins, NOTHING_DONE, outcomeOf, type Outcome } from './bulletins.js';
import { compile, type Compiled } from './compile.js';
import { Driver } from './driver.js';
import { Infeasibilities, misfitReason, type Reason } from './infeasibilities.js';
import { itineraryOf, planLike } from './plans.js';
import { prepare, type Prepared } from './prepare.js';
import type { Round } from './round.js';
import { followListing } from './sequences.js';

const CUT_SHORT = 'time ran out, or the run was stopped, before';
const NOT_LISTED: Reason = { message: 'It is in no sequence.' };
const NOT_MEASURED: Reason = { message: `It is not planned: ${CUT_SHORT} the streets were measured.` };
const NOT_PLACED: Reason = { message: `It is not planned: ${CUT_SHORT} the first plan was whole.` };
const NO_TIME: Reason = { message: 'No vehicle has the time left for its street.', isOfPass: true };

type Updates = Observable<Update<SolutionResponse>>;

export function solveStreets(request: SolveRequest, context: RunContext): Updates {
  return defer(() => prepare(request, context)).pipe(
    mergeMap(({ findings, namesUnknownInput, prepared }): Updates => {
      if (prepared === undefined) throw new DrayError(namesUnknownInput ? 'not-found' : 'invalid', findings.errors);
      const { options, solveType } = request;
      const { round } = prepared;
      const bulletins = new Bulletins(
        round,
        context,
        options?.geometry ?? Geometry.FINAL,
        findings.warnings.map(describeFault),
      );
      if (solveType === SolveType.NetworkMatchings)
        return of({ kind: 'final', response: bulletins.matchings(new Infeasibilities(round)) });
      // An evaluation does not search, so only its caller's deadline binds it.
      if (solveType === SolveType.Evaluate)
        return of(evaluate(prepared, bulletins, toSearchOptions(undefined, context)));
      return search(prepared, bulletins, toSearchOptions(options, context), context);
    }),
  );
}

function evaluate(
  { round, listings }: Prepared,
  bulletins: Bulletins,
  options: SearchOptions,
): Update<SolutionResponse> {
  const district = round.district(() => options.shouldStop() || clock() > options.deadline);
  if (district === undefined) return unplanned(round, bulletins, options);
  const driver = new Driver(round, district);
  const journeys = driver.drive(listings.map((listing) => followListing(round, driver, listing)));
  const found = new Infeasibilities(round).addAbsences(journeys, () => [NOT_LISTED]);
  for (const journey of journeys) bulletins.warnings.push(...found.addBreaches(journey));
  return { kind: 'final', response: bulletins.final(outcomeOf(driver, journeys), 0, 'evaluated', found) };
}

function search(
  { round, listings }: Prepared,
  bulletins: Bulletins,
  options: SearchOptions,
  { resume }: RunContext,
): Updates {
  // A run that goes on from a plan must not end with less.
  const isOver = (): boolean =>
    !resume && listings.length === 0 && (options.shouldStop() || clock() > options.deadline);
  const district = round.district(isOver);
  const compiled = district && compile(round, district, isOver);
  if (district === undefined || compiled === undefined) return of(unplanned(round, bulletins, options));
  const start = resume ? repair(compiled.problem, resume.plan as Plan).plan : planLike(round, compiled, listings);
  const follow = follower(round, compiled, new Driver(round, district), bulletins);
  return solve(compiled.problem, { ...options, start, skipsExplanations: true }).pipe(mergeMap(follow));
}

/** The engine may price legs a hair off, so a plan is passed on only if it is better when it is driven. */
function follower(
  round: Round,
  compiled: Compiled,
  driver: Driver,
  bulletins: Bulletins,
): (incumbent: Incumbent) => Update<SolutionResponse>[] {
  let best: Outcome | undefined;
  return ({ schedule: { routes }, isNew, iterations, final }) => {
    const before = best;
    if (best === undefined || isNew) {
      const outcome = outcomeOf(driver, driver.drive(routes.map((route) => itineraryOf(round, compiled, route))));
      if (best === undefined || (outcome.served - best.served || best.objective - outcome.objective) > 0)
        best = outcome;
    }
    if (final) {
      const isCutShort = iterations === 0 && (final.stopReason === 'time-limit' || final.stopReason === 'stopped');
      const reasonsOf = (pass: number): Reason[] =>
        compiled.misfits[pass].length > 0
          ? compiled.misfits[pass].map(misfitReason)
          : [isCutShort ? NOT_PLACED : NO_TIME];
      const found = new Infeasibilities(round).addAbsences(best.journeys, reasonsOf);
      return [{ kind: 'final', response: bulletins.final(best, iterations, final.stopReason, found) }];
    }
    if (!isNew) return [{ kind: 'heartbeat', response: bulletins.heartbeat(best, iterations) }];
    const plan = routes.map(({ vehicle, tasks }) => ({ vehicle, tasks }));
    return best === before ? [] : [{ kind: 'plan', plan, response: bulletins.plan(best, iterations) }];
  };
}

function unplanned(round: Round, bulletins: Bulletins, { shouldStop }: SearchOptions): Update<SolutionResponse> {
  bulletins.warnings.push(`nothing is planned: ${CUT_SHORT} the streets were measured`);
  const found = new Infeasibilities(round).addAbsences([], () => [NOT_MEASURED]);
  return { kind: 'final', response: bulletins.final(NOTHING_DONE, 0, shouldStop() ? 'stopped' : 'time-limit', found) };
}
