import { finalize, lastValueFrom, tap, type Observable } from 'rxjs';
import type { ReadOptions } from '../formats/request.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../gen/dray/routing/v1/solution.js';
import { solve } from '../index.js';
import { solutionResponseSchema, solveRequestSchema } from '../schema/routing.js';
import { onInterrupt } from './interrupt.js';
import { checkWritable, writeWhole } from './out-file.js';
import { printable } from './printable.js';
import { ProgressLine } from './progress-line.js';
import { loadRequest } from './request-file.js';
import { summarise } from './summary.js';

const SOLVE_TYPES = { optimise: SolveType.Optimise, evaluate: SolveType.Evaluate, reoptimise: SolveType.ReOptimise };

export interface SolveFlags extends ReadOptions {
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
  const request = withFlags(await loadRequest(file, flags), flags);

  const progress = new ProgressLine(process.stderr);
  const interruption = new AbortController();
  onInterrupt(() => {
    progress.note('Stopping with the best plan so far. Interrupt again to quit without it.');
    interruption.abort();
  });
  const responses = await start(solveRequestSchema.encode(request), flags.server, interruption.signal);
  const final = await lastValueFrom(responses.pipe(tap((response) => progress.show(response)))).finally(() =>
    progress.clear(),
  );

  for (const warning of final.warnings) progress.note(`warning: ${printable(warning)}`);
  if (process.stdout.isTTY) process.stdout.write(summarise(final, request.model?.dimensions));
  if (flags.out) await save(flags.out, toJsonText(final));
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
  stopSignal: AbortSignal,
): Promise<Observable<SolutionResponse>> {
  if (!server) return solve(request, { stopSignal });
  const { RoutingClient } = await import('../rpc/client.js');
  const client = new RoutingClient(server);
  return client.solve(request, { stopSignal }).pipe(finalize(() => client.close()));
}

/** A plan may have taken an hour, so one that cannot be saved is printed instead. */
async function save(path: string, json: string): Promise<void> {
  await writeWhole(path, json).catch((error: unknown) => {
    process.stdout.write(json);
    throw error;
  });
}

function toJsonText(response: SolutionResponse): string {
  return `${printable(JSON.stringify(solutionResponseSchema.toJson(response)))}\n`;
}
