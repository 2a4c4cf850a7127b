import { defer, type Observable } from 'rxjs';
import { DrayError, type Findings } from '../../base/errors.js';
import { toSeconds } from '../../base/settings/index.js';
import { clock } from '../../engine/options.js';
import type { SolutionResponse, SolveRequest } from '../../gen/dray/stops/v1/stops.js';
import { stopsRequestSchema, stopsResponseSchema } from '../../schema/stops.js';
import type { ModelContext, ModelKind, RunContext, Update } from '../model.js';
import { toSearchOptions, warnOfIdleOptions } from '../options.js';
import { Review } from '../place.js';
import { validationLimit } from '../road-findings.js';
import { runOnEngine } from '../search.js';
import { effortOf, type Effort } from './effort.js';
import { readRequest, type Reading } from './input/index.js';
import { isEvaluation, prepare } from './prepare.js';
import { stopsScribe } from './report/index.js';
import { clusterStartOf } from './start/request.js';

/** Where a request's own time limit or its caller's deadline must be kept, the check gets this share of the time. */
const CHECK_SHARE = 0.1;
/** What is left to a check once the run has been told to stop. */
const CHECK_ON_STOP_MS = 100;

export const stops: ModelKind<SolveRequest, SolutionResponse> = {
  name: 'stops',
  request: stopsRequestSchema,
  response: stopsResponseSchema,
  uploads: {},
  isBrief: isEvaluation,
  validate,
  solve: (request, context) => defer(() => solve(request, context)),
};

function read(request: SolveRequest, context: ModelContext, review: Review): Reading | undefined {
  warnOfIdleOptions(
    review.request.at('options'),
    request.options,
    ['geometry'],
    'this format, whose legs have no shapes',
  );
  return readRequest(request, context.limits, review, context.roads !== undefined);
}

async function validate(request: SolveRequest, context: ModelContext): Promise<Findings> {
  const review = new Review();
  const reading = read(request, context, review);
  if (reading) await prepare(review.request, request, reading, { ...context, shouldStop: validationLimit(context) });
  return review.findings();
}

function solve(request: SolveRequest, context: RunContext): Observable<Update<SolutionResponse>> {
  const review = new Review();
  const reading = read(request, context, review);
  if (reading === undefined) throw new DrayError('invalid', review.findings().errors);
  const effort = effortOf(request.options, reading, context.limits);
  const { options, search } = effort;
  return runOnEngine({ options: search, isEvaluation: isEvaluation(request) }, context, async (surveying) => {
    const prepared = await prepare(review.request, request, { ...reading, options }, surveying);
    const { finalMs, limit } = timeForCheck(request, effort, context);
    const brief = prepared && {
      ...prepared,
      given: (await clusterStartOf(request, prepared, search, context)) ?? prepared.given,
      scribe: stopsScribe(prepared.source, prepared.problem, limit),
      finalMs,
      extraStarts: Math.max(0, options.solve.start_solutions),
    };
    return { findings: review.findings(), namesUnknownInput: false, brief };
  });
}

/** The check comes on top of `solve.duration`, but within any other limit: `finalMs` is what the search must leave it. */
function timeForCheck(
  request: SolveRequest,
  { options: { check }, search }: Effort,
  context: RunContext,
): { finalMs: number; limit: () => number } {
  const isBound = !isEvaluation(request) && request.options?.timeLimitSeconds !== undefined;
  let end = toSearchOptions(isBound ? search : undefined, context).deadline;
  const wanted = Math.min(1000 * toSeconds(check.duration), CHECK_SHARE * (end - clock()));
  const spare = end === Infinity ? Infinity : end - toSearchOptions(search, context).deadline;
  return {
    finalMs: check.verbosity === 'off' ? 0 : Math.max(0, wanted - spare),
    limit: () => (context.shouldStop() ? (end = Math.min(end, clock() + CHECK_ON_STOP_MS)) : end),
  };
}
