import { availableParallelism } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { DrayError } from '../../../base/errors.js';
import { toSeconds } from '../../../base/settings/index.js';
import { clock } from '../../../engine/options.js';
import { sourceOf, type Roads } from '../../../roads/settings.js';
import { DEFAULT_MODEL_LIMITS } from '../../model.js';
import { Review } from '../../place.js';
import type { Source } from '../compile/source.js';
import { readRequest, type StopsInput } from '../input/index.js';
import { prepare, type Prepared } from '../prepare.js';
import { clusterOf, type Cluster } from './cluster.js';
import type { Load } from './filler.js';
import { clusterPlan, loadsOf } from './index.js';
import type { ClusterRules } from './parts.js';
import { refuseInitialStops } from './request.js';

export interface ClusterStartControls extends ClusterRules {
  /** Gives the input that clusters are tried on. It must keep the stops, the vehicles and what makes stops a unit. */
  readonly model?: (input: StopsInput) => StopsInput;
  /** Gathers the units into clusters, each of which goes on a vehicle whole or not at all. */
  readonly clusters?: (units: readonly Cluster[]) => readonly (readonly Cluster[])[];
  readonly seed?: number;
  /** From `mapRoads` or `osrmRoads`. */
  readonly roads?: Roads;
}

/**
 * Builds the cluster start solution, as the `routes` of a ReOptimise. It goes by `solve.start`, `solve.duration` and
 * `solve.parallel_runs` in the input's options, and works on the calling thread, where the given functions are.
 */
export async function clusterStart(
  input: StopsInput,
  controls: ClusterStartControls = {},
): Promise<{ vehicleId: string; stopIds: string[] }[]> {
  const { model, clusters, seed = 0, roads, firstOrder, nextOrder, filter } = controls;
  const prepared = await prepareInput(input, roads);
  const { source } = prepared;
  const simple = model && (await prepareInput(model(structuredClone(input)), roads));
  if (simple && !isDeepStrictEqual(outlineOf(simple.source), outlineOf(source))) {
    throw mistake('model', 'must keep the stops and the vehicles in their order, and every unit as it is');
  }

  const { duration, parallel_runs: runs, run_deterministically: isDeterministic } = source.options.solve;
  const allowance = {
    seed,
    threads: runs < 0 ? availableParallelism() : runs,
    until: isDeterministic ? Infinity : clock() + 1000 * toSeconds(duration),
    shouldStop: () => false,
  };
  const plan = await clusterPlan(prepared, allowance, {
    simple: simple?.problem,
    loads: clusters && gather(loadsOf(source), clusters),
    rules: (firstOrder ?? nextOrder ?? filter) && { firstOrder, nextOrder, filter },
  });
  const { stops, vehicles } = source.model;
  return plan
    .toSorted((a, b) => a.vehicle - b.vehicle)
    .map(({ vehicle, tasks }) => ({
      vehicleId: vehicles[vehicle].id,
      stopIds: tasks.map((task) => stops[source.roster.stopOf[task]].id),
    }));
}

async function prepareInput(input: StopsInput, roads: Roads | undefined): Promise<Prepared> {
  const context = { limits: DEFAULT_MODEL_LIMITS, findInput: async () => undefined, roads: await sourceOf(roads) };
  const review = new Review();
  const request = { input: JSON.stringify(input), settings: [], routes: [] };
  const reading = readRequest(request, context.limits, review, roads !== undefined);
  const prepared = reading && (await prepare(review.request, request, reading, context));
  if (prepared) refuseInitialStops(review.request, prepared.source.model);
  if (!prepared || !review.errors.isEmpty) throw new DrayError('invalid', review.findings().errors);
  return prepared;
}

function outlineOf({ model, roster }: Source): unknown {
  const units = roster.units.map(({ stops }) => stops.toSorted((a, b) => a - b));
  return [model.stops.map(({ id }) => id), model.vehicles.map(({ id }) => id), units];
}

function gather(units: readonly Load[], generate: NonNullable<ClusterStartControls['clusters']>): Load[] {
  const free = new Map(units.map(({ cluster, jobs }) => [cluster, jobs]));
  const take = (unit: Cluster): readonly number[] => {
    const jobs = free.get(unit);
    if (!free.delete(unit))
      throw mistake('clusters', 'must give back only the units that it is given, each at most once');
    return jobs!;
  };
  return generate([...free.keys()])
    .filter((members) => members.length > 0)
    .map((members) => ({ jobs: members.flatMap(take), cluster: clusterOf(members.flatMap(({ stops }) => stops)) }));
}

function mistake(path: string, message: string): DrayError {
  return new DrayError('invalid', [{ path, message }]);
}
