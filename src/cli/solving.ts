import { finalize, firstValueFrom, map, Observable } from 'rxjs';
import { DrayError, describeFault, type Fault } from '../base/errors.js';
import { printWarning } from '../base/printable.js';
import { inFileTerms, type LoadedRequest } from '../formats/model-file.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../gen/dray/routing/v1/solution.js';
import {
  SolveRequest_SolveType as StreetsSolveType,
  type SolveRequest as StreetsRequest,
} from '../gen/dray/streets/v1/streets.js';
import type { SolutionResponse as SourcingResponse } from '../gen/dray/sourcing/v1/sourcing.js';
import type { ModelKind, ModelRequest, ModelResponse } from '../models/model.js';
import type { Roads } from '../roads/settings.js';
import type { ModelClient } from '../rpc/model-client.js';
import { RunFiles } from '../runner/files.js';
import { preloadLocalWorker, solveLocally } from '../runs/local.js';
import { clientOptions, type ClientFlags } from './client-flags.js';
import type { DottedFlags } from './dotted-flags.js';
import { followRun } from './follow-run.js';
import { hasFrontier, summariseFrontier } from './frontier-summary.js';
import { summariseItinerary } from './itinerary-summary.js';
import { isJsonFile, itineraryMaker, planWriter } from './plan-file.js';
import { loadRequest, type RequestFlags } from './request-file.js';
import { openRoadsAloud, type RoadFlags } from './road-flags.js';
import { summarise } from './summary.js';
import { summariseSupply } from './supply-summary.js';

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

export async function solveFile(file: string | undefined, flags: SolveFlags, dotted: DottedFlags): Promise<void> {
  const { fleet, server } = flags;
  const settings = dotted.runner(file, flags.out);
  const { input, output } = settings;
  refuseIdleOptions(flags, output.path, dotted);
  const files = new RunFiles(settings, flags.out && '--out');
  await files.check({ request: input.path, fleet });
  const fileWarnings: string[] = [];
  const onWarning = (warning: Fault): void => {
    fileWarnings.push(describeFault(warning));
    printWarning(describeFault(warning));
  };
  const [, loaded] = await Promise.all([
    server ? undefined : preloadLocalWorker(),
    loadRequest(input.path, flags, dotted, onWarning),
  ]);
  const { model, sheets } = loaded;
  const bytes = model.request.encode(withFlags(model, loaded.request, flags));
  if (server && flags.detach)
    return inFileTerms(loaded, async () => submit(await connect(model, server, flags), bytes));

  // A frontier has no times, so any file but its JSON takes an evaluation.
  const hasPoints = model.response.layout.byName.has('frontier');
  const report =
    /\.html$/i.test(output.path ?? '') || (hasPoints && !isJsonFile(output.path))
      ? new (await import('./report-file.js')).ReportWriter(loaded, [input.path, fleet ?? '-'], fileWarnings)
      : undefined;
  const write = await planWriter(report ? undefined : output.path, loaded);
  const plans: ModelResponse[] = [];
  const onPlan = (plan: ModelResponse): void => {
    report?.note(plan);
    if (output.solutions === 'all' && model.name === 'stops') plans.push(plan);
  };
  await files.profiling(async () => {
    const roads = server ? undefined : await openRoadsAloud(flags);
    const response = await inFileTerms(loaded, async () =>
      server
        ? solveThere(model, await connect(model, server, flags), bytes, onPlan)
        : solveHere(model, bytes, roads, onPlan),
    );
    const final = sheets?.retelling.response(response as SolutionResponse) ?? response;
    final.warnings.forEach(printWarning);
    const isSummarised =
      process.stdout.isTTY && (['routing', 'sourcing'].includes(model.name) || hasPoints || isStreetPlan(loaded));
    if (isSummarised) process.stdout.write(await summaryOf(loaded, final));
    if (report) await files.write(await report.text(output.path!, response, roads));
    else if (output.path || !isSummarised) await files.write(write([...plans.slice(0, -1), final]));
  });
}

function refuseIdleOptions({ server, detach }: SolveFlags, path: string | undefined, dotted: DottedFlags): void {
  if (server) for (const kind of ['cpu', 'memory']) dotted.refuse(`runner.profile.${kind}`, 'cannot profile a server');
  if (detach)
    for (const name of ['path', 'solutions']) dotted.refuse(`runner.output.${name}`, 'gets no plan with --detach');
  if (!isJsonFile(path)) dotted.refuse('runner.output.solutions', 'is only for output as JSON');
}

/** Matchings alone have nothing to sum up. */
function isStreetPlan({ model, request }: LoadedRequest): boolean {
  const { model: held, solveType } = request as StreetsRequest;
  return model.name === 'streets' && held !== undefined && solveType !== StreetsSolveType.NetworkMatchings;
}

async function summaryOf(loaded: LoadedRequest, final: ModelResponse): Promise<string> {
  if (hasFrontier(final)) return summariseFrontier(final);
  if (loaded.model.name === 'sourcing') return summariseSupply(final as SourcingResponse);
  if (loaded.sheets || isStreetPlan(loaded))
    return summariseItinerary((await itineraryMaker(loaded))(final), final.progress);
  return summarise(final as SolutionResponse, (loaded.request as SolveRequest).model?.dimensions);
}

function withFlags(model: ModelKind, request: ModelRequest, flags: SolveFlags): ModelRequest {
  const { mode, time, iterations, seed, threads, detach } = flags;
  const { options } = request;
  if (mode && (!model.request.layout.byName.has('solveType') || (model.name === 'sourcing' && mode !== 'optimise'))) {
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

function solveHere(
  model: ModelKind,
  bytes: Uint8Array,
  roads: Roads | undefined,
  onPlan: OnPlan,
): Promise<ModelResponse> {
  return followRun(
    model,
    (controls) =>
      solveLocally({ model: model.name, bytes, roads }, controls).pipe(
        map((response) => model.response.decode(response)),
      ),
    onPlan,
  );
}

type Client = ModelClient<ModelRequest, ModelResponse>;
type OnPlan = (plan: ModelResponse) => void;

function solveThere(model: ModelKind, client: Client, bytes: Uint8Array, onPlan: OnPlan): Promise<ModelResponse> {
  return followRun(model, (controls) => client.solve(bytes, controls), onPlan).finally(() => client.close());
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
