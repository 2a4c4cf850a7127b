// The options of the built-in solvers, as apps.
import { declareOptions, fromPairs, resolveOptions, toSeconds, type Declaration } from '../../base/settings/index.js';
import type { SolveRequest as StopsRequest } from '../../gen/dray/stops/v1/stops.js';
import type { ModelRequest } from '../../models/model.js';
import { STOPS_OPTIONS } from '../../models/stops/options.js';

export const SEED_OPTION = 'solve.seed';

const seed = { type: 'integer', least: 0, most: 2 ** 32 - 1, help: 'Seeds the random choices.' } as const;
/** A bare number is nanoseconds, which whoever writes 5 does not mean. */
const least = '1ms';

const SOLVER_OPTIONS = declareOptions({
  solve: {
    duration: { type: 'duration', least, aliases: ['limits.duration'], help: 'How long to search.' },
    iterations: { type: 'integer', least: 1, help: 'Stop after this many iterations.' },
    stall: { type: 'duration', least, help: 'Stop after this long without a better plan.' },
    threads: { type: 'integer', least: 1, most: 1024, help: 'How many threads search.' },
    seed,
  },
});

export function solverOptions(model: string): Declaration {
  if (model !== 'stops') return SOLVER_OPTIONS;
  const { solve } = STOPS_OPTIONS;
  return { ...STOPS_OPTIONS, solve: { ...solve, duration: { ...solve.duration, least }, seed } };
}

/** The options, which have been checked and have their declared names, replace the request's own. */
export function withSolverOptions(model: string, request: ModelRequest, given: Record<string, string>): ModelRequest {
  if (model === 'stops') return withStopsOptions(request as StopsRequest, given);
  const { solve } = resolveOptions(SOLVER_OPTIONS, fromPairs(Object.entries(given))).values;
  const own = request.options;
  const options = {
    ...own,
    timeLimitSeconds: solve.duration === undefined ? own?.timeLimitSeconds : toSeconds(solve.duration),
    stallSeconds: solve.stall === undefined ? own?.stallSeconds : toSeconds(solve.stall),
    maxIterations: solve.iterations ?? own?.maxIterations,
    threads: solve.threads ?? own?.threads,
    seed: solve.seed ?? own?.seed,
  };
  return { ...request, options };
}

function withStopsOptions(
  request: StopsRequest,
  { [SEED_OPTION]: seedText, ...given }: Record<string, string>,
): StopsRequest {
  const kept = request.settings.filter(({ name = '' }) => !Object.hasOwn(given, name));
  // A request's own limits would win over the format's.
  const options = {
    ...request.options,
    ...('solve.duration' in given && { timeLimitSeconds: undefined }),
    ...('solve.iterations' in given && { maxIterations: undefined }),
    ...('solve.parallel_runs' in given && { threads: undefined }),
    ...(seedText !== undefined && { seed: Number(seedText) }),
  };
  return {
    ...request,
    options,
    settings: [...kept, ...Object.entries(given).map(([name, value]) => ({ name, value }))],
  };
}
