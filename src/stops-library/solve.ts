import { defer, filter, map, type Observable } from 'rxjs';
import { fromJson, resolveOptions } from '../base/settings/index.js';
import { SolveRequest_SolveType as SolveType } from '../gen/dray/stops/v1/stops.js';
import type { StopsInput } from '../models/stops/input/types.js';
import { STOPS_OPTIONS } from '../models/stops/options.js';
import type { Roads } from '../roads/settings.js';
import { encodeInput, type SolveControls } from '../runs/input.js';
import { stopsRequestSchema, stopsResponseSchema } from '../schema/stops.js';
import { toSettings } from './request.js';
import { toResult, type StopsResult } from './result.js';
import { solveOnceLoaded } from './worker.js';

export interface StopsControls extends SolveControls {
  /** From `mapRoads` or `osrmRoads`. */
  readonly roads?: Roads;
  readonly seed?: number;
  /** A plan to improve, such as `clusterStart` gives. */
  readonly routes?: readonly { readonly vehicleId: string; readonly stopIds: readonly string[] }[];
  /** Price the routes, or else the input's initial stops, and do not search. */
  readonly evaluate?: boolean;
}

/**
 * Solves in a worker thread, and emits ever better outputs. The last may repeat the plan, with its final statistics and
 * check. `options` win over the input's own. A bad input fails with a `DrayError`.
 */
export function solveStops(
  input: StopsInput,
  options: StopsInput['options'] = {},
  controls: StopsControls = {},
): Observable<StopsResult> {
  const { roads, seed, routes, evaluate } = controls;
  return defer(() => {
    const bytes = encodeInput(stopsRequestSchema, {
      input: JSON.stringify(input),
      settings: changesTo(input?.options, options),
      routes,
      solveType: evaluate ? SolveType.Evaluate : routes ? SolveType.ReOptimise : SolveType.Optimise,
      options: { seed },
    });
    return solveOnceLoaded({ model: 'stops', bytes, roads }, controls);
  }).pipe(
    map((bytes) => stopsResponseSchema.decode(bytes)),
    filter(({ output }) => Boolean(output)),
    map((response) => toResult(response)),
  );
}

/** A runner passes every option, and one that was merely left at its default must not be warned of as idle. */
function changesTo(own: unknown, options: unknown): ReturnType<typeof toSettings> {
  const [before, after] = [[own], [own, options]].map((layers) =>
    toSettings(resolveOptions(STOPS_OPTIONS, ...layers.map((layer) => fromJson(layer))).values),
  );
  return after.filter(({ name, value }) => !before.some((old) => old.name === name && old.value === value));
}
