import type { ModelKind, ModelRequest } from '../../dist/models/model.js';
import { solveAfresh } from '../solvers/fresh-solve.js';
import { failed } from './trial.js';

export interface ModelRun<Response> {
  readonly messages: readonly (Response & { readonly seconds: number })[];
  readonly peakMib: number;
}

/** One run of any model on one thread, in a fresh process. `map` is a file. */
export async function runModel<Response>(
  name: string,
  model: ModelKind,
  request: ModelRequest,
  { time, seed, map }: { readonly time: number; readonly seed: number; readonly map?: string },
): Promise<ModelRun<Response>> {
  const bytes = model.request.encode({ ...request, options: { timeLimitSeconds: time, seed } });
  const outcome = await solveAfresh({ model: model.name, bytes, map }, { seconds: time, threads: 1, seed });
  if ('failure' in outcome) throw failed(name, [`Dray ${outcome.failure}`, outcome.detail].filter(Boolean).join(': '));
  const messages = outcome.responses.map(({ response, seconds }) => ({
    ...(model.response.decode(response) as Response),
    seconds,
  }));
  return { messages, peakMib: outcome.peakMib };
}
