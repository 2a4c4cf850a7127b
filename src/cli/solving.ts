import { finalize, firstValueFrom, map, Observable } from 'rxjs';
import { DrayError, describeFault } from '../base/errors.js';
import { OutFile } from '../base/out-file.js';
import { jsonLine, printWarning } from '../base/printable.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../gen/dray/routing/v1/solution.js';
import type { ModelKind, ModelRequest, ModelResponse } from '../models/model.js';
import type { ModelClient } from '../rpc/model-client.js';
import { preloadLocalWorker, solveLocally } from '../runs/local.js';
import { clientOptions, type ClientFlags } from './client-flags.js';
import { followRun } from './follow-run.js';
import { summariseItinerary } from './itinerary-summary.js';
import { itineraryMaker, planWriter } from './plan-file.js';
import { loadRequest, type LoadedRequest, type RequestFlags } from './request-file.js';
import { openRoadsAloud, type RoadFlags } from './road-flags.js';
import { inSheetTerms } from './sheet-files.js';
import { summarise } from './summary.js';

const SOLVE_TYPES = { optimise: SolveType.Optimise, evaluate: SolveType.Evaluate, reoptimise: SolveType.ReOptimise };

export interface SolveFlags extends RequestFlags, RoadFlags, ClientFlags {
  readonly time?: number;
  readonly iterations?: number;
  readonly seed?: number;
  readonly threads?: number;
  readonly mode?: keyof typeof SOLVE_TYPES;
  readonly detach: boolean;
  readonly out?: string;
}

export async function solveFile(file: string, flags: SolveFlags): Promise<void> {
  const { out, fleet, server } = flags;
  if (out) await new OutFile(out).check(file, 'request');
  if (out && fleet) await new OutFile(out).check(fleet, 'fleet');
  const [, loaded] = await Promise.all([
    server ? undefined : preloadLocalWorker(),
    loadRequest(file, flags, (warning) => printWarning(describeFault(warning))),
  ]);
  const { model, sheets } = loaded;
  const bytes = model.request.encode(withFlags(model, loaded.request, flags));
  if (server && flags.detach)
    return inSheetTerms(sheets, async () => submit(await connect(model, server, flags), bytes));

  const write = out && (await planWriter(out, loaded));
  const response = await inSheetTerms(sheets, async () =>
    server ? solveThere(await connect(model, server, flags), bytes) : solveHere(model, bytes, flags),
  );
  const final = sheets?.retelling.response(response as SolutionResponse) ?? response;
  final.warnings.forEach(printWarning);
  const isSummarised = process.stdout.isTTY && model.name === 'routing';
  if (isSummarised) process.stdout.write(await summaryOf(loaded, final as SolutionResponse));
  if (write) await new OutFile(out).saveOrPrint(write(final));
  else if (!isSummarised) process.stdout.write(jsonLine(model.response.toJson(final)));
}

async function summaryOf(loaded: LoadedRequest, final: SolutionResponse): Promise<string> {
  if (loaded.sheets) return summariseItinerary((await itineraryMaker(loaded))(final), final.progress);
  return summarise(final, (loaded.request as SolveRequest).model?.dimensions);
}

function withFlags(model: ModelKind, request: ModelRequest, flags: SolveFlags): ModelRequest {
  const { mode, time, iterations, seed, threads, detach } = flags;
  const { options } = request;
  if (mode && !model.request.layout.byName.has('solveType')) {
    throw new DrayError('invalid', [{ path: '--mode', message: `means nothing to a ${model.name}` }]);
  }
  return {
    ...request,
    ...(mode && { solveType: SOLVE_TYPES[mode] }),
    options: {
      ...options,
      timeLimitSeconds: time ?? options?.timeLimitSeconds,
      maxIterations: iterations ?? options?.maxIterations,
      seed: seed ?? options?.seed,
      threads: threads ?? options?.threads,
      detach: detach || options?.detach,
    },
  };
}

async function solveHere(model: ModelKind, bytes: Uint8Array, flags: SolveFlags): Promise<ModelResponse> {
  const roads = await openRoadsAloud(flags);
  return followRun((controls) =>
    solveLocally({ model: model.name, bytes, roads }, controls).pipe(
      map((response) => model.response.decode(response)),
    ),
  );
}

type Client = ModelClient<ModelRequest, ModelResponse>;

function solveThere(client: Client, bytes: Uint8Array): Promise<ModelResponse> {
  return followRun((controls) => client.solve(bytes, controls)).finally(() => client.close());
}

/** Prints the run's id. It validates first, since a bad request would be accepted and only then fail. */
async function submit(client: Client, bytes: Uint8Array): Promise<void> {
  const { errors } = await client.validate(bytes);
  const accepted = new Observable<string>((subscriber) => {
    if (errors.length > 0) throw new DrayError('invalid', errors);
    const onAccepted = (runId: string): void => subscriber.next(runId);
    return client.solve(bytes, { onAccepted }).subscribe({ error: (error: unknown) => subscriber.error(error) });
  });
  process.stdout.write(`${await firstValueFrom(accepted.pipe(finalize(() => client.close())))}\n`);
}

async function connect(model: ModelKind, server: string, flags: ClientFlags): Promise<Client> {
  const [{ ModelClient }, { MODEL_SERVICES }] = await Promise.all([
    import('../rpc/model-client.js'),
    import('../rpc/services.js'),
  ]);
  const service = MODEL_SERVICES.find((candidate) => candidate.model === model.name);
  if (service) return new ModelClient(service, model, server, await clientOptions(flags));
  throw new DrayError('invalid', [
    { path: '--server', message: `takes no ${model.name} over gRPC; send it by HTTP, or solve it here` },
  ]);
}
