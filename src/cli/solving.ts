import { finalize, type Observable } from 'rxjs';
import type { ReadOptions } from '../formats/request.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../gen/dray/routing/v1/solution.js';
import { solve, type LocalControls } from '../index.js';
import { preloadLocalWorker } from '../runs/local.js';
import { solutionResponseSchema, solveRequestSchema } from '../schema/routing.js';
import { followRun } from './follow-run.js';
import { checkWritable, saveOrPrint } from './out-file.js';
import { printable } from './printable.js';
import { loadRequest } from './request-file.js';
import { openRoadsAloud, type RoadFlags } from './road-flags.js';
import { summarise } from './summary.js';

const SOLVE_TYPES = { optimise: SolveType.Optimise, evaluate: SolveType.Evaluate, reoptimise: SolveType.ReOptimise };

export interface SolveFlags extends ReadOptions, RoadFlags {
  readonly time?: number;
  readonly iterations?: number;
  readonly seed?: number;
  readonly threads?: number;
  readonly mode?: keyof typeof SOLVE_TYPES;
  readonly server?: string;
  readonly out?: string;
}

export async function solveFile(file: string, flags: SolveFlags): Promise<void> {
  if (flags.out) await checkWritable(flags.out, file);
  const [, given] = await Promise.all([flags.server ? undefined : preloadLocalWorker(), loadRequest(file, flags)]);
  const request = withFlags(given, flags);

  const bytes = solveRequestSchema.encode(request);
  const roads = flags.server ? undefined : await openRoadsAloud(flags);
  const final = await followRun((controls) => start(bytes, flags.server, { ...controls, roads }));

  for (const warning of final.warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
  if (process.stdout.isTTY) process.stdout.write(summarise(final, request.model?.dimensions));
  if (flags.out) await saveOrPrint(flags.out, toJsonText(final));
  else if (!process.stdout.isTTY) process.stdout.write(toJsonText(final));
}

function withFlags(request: SolveRequest, { mode, time, iterations, seed, threads }: SolveFlags): SolveRequest {
  const { options } = request;
  return {
    ...request,
    solveType: mode ? SOLVE_TYPES[mode] : request.solveType,
    options: {
      ...options,
      timeLimitSeconds: time ?? options?.timeLimitSeconds,
      maxIterations: iterations ?? options?.maxIterations,
      seed: seed ?? options?.seed,
      threads: threads ?? options?.threads,
    },
  };
}

async function start(
  request: Uint8Array,
  server: string | undefined,
  controls: LocalControls,
): Promise<Observable<SolutionResponse>> {
  if (!server) return solve(request, controls);
  const { RoutingClient } = await import('../rpc/client.js');
  const client = new RoutingClient(server);
  return client.solve(request, controls).pipe(finalize(() => client.close()));
}

function toJsonText(response: SolutionResponse): string {
  return `${printable(JSON.stringify(solutionResponseSchema.toJson(response)))}\n`;
}
