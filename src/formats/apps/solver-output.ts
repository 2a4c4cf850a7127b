// A built-in solver's response, as an app's output.
import { spellNumber } from '../../base/spell-number.js';
import { DRAY_VERSION } from '../../base/version.js';
import { Progress_StopReason as StopReason } from '../../gen/dray/routing/v1/options.js';
import type { SolutionResponse as SourcingResponse } from '../../gen/dray/sourcing/v1/sourcing.js';
import type { SolutionResponse as StopsResponse } from '../../gen/dray/stops/v1/stops.js';
import type { ModelKind, ModelResponse } from '../../models/model.js';

/** A moment at which the cost changed. */
export interface Improvement {
  readonly elapsedSeconds: number;
  readonly objective: number;
}

export function solverStatistics(model: ModelKind, response: ModelResponse, curve: readonly Improvement[]): object {
  if (model.name === 'stops') return JSON.parse((response as StopsResponse).output ?? '{}').statistics ?? {};
  const { elapsedSeconds, iterations, objective, unservedJobs, usedVehicles, stopReason } = response.progress ?? {};
  const { lowerBound, optimalityGap } = response as SourcingResponse;
  const spelt = (value?: number): number | string | undefined => (value === undefined ? value : spellNumber(value));
  const custom =
    model.name === 'sourcing'
      ? { lower_bound: spelt(lowerBound), optimality_gap: spelt(optimalityGap) }
      : { unserved_jobs: unservedJobs, used_vehicles: usedVehicles };
  return {
    schema: 'v1',
    run: { duration: elapsedSeconds, iterations, custom: { stop_reason: StopReason[stopReason ?? 0].toLowerCase() } },
    result: {
      duration: curve.find((point) => point.objective === objective)?.elapsedSeconds ?? elapsedSeconds,
      value: objective,
      custom,
    },
    series_data: {
      value: { name: 'value', data_points: curve.map((point) => ({ x: point.elapsedSeconds, y: point.objective })) },
    },
  };
}

/** A runner's standard output, whose one solution is the response. The stops format's own output is that already. */
export function solverOutput(model: ModelKind, response: ModelResponse, options: object, statistics: object): string {
  if (model.name === 'stops') return (response as StopsResponse).output ?? '';
  const solutions = [model.response.toJson(response)];
  return JSON.stringify({ version: { sdk: DRAY_VERSION }, options, solutions, statistics });
}
