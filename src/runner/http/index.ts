import { onInterrupt } from '../../base/interrupt.js';
import { fromJson, resolveOptions, withDefaults } from '../../base/settings/index.js';
import type { Declaration, GivenValues, OptionSource } from '../../base/settings/index.js';
import { defineModel, type AnyModel, type Model } from '../model.js';
import { HTTP_OPTIONS } from '../options.js';
import { exitOnceFlushed, runProgram } from '../program.js';
import type { ModelServer } from './listen.js';
import { defaultLogger, type Logger } from './logger.js';

const USAGE = "Serves the model over HTTP. POST an input as the body; the model's options may be in the query.";

/** Defaults for the options under `runner`, and the logger. */
export type HttpSettings = NonNullable<GivenValues<typeof HTTP_OPTIONS>['runner']> & { readonly logger?: Logger };

/** Makes this process an HTTP service until SIGINT or SIGTERM ends it. A failure goes to stderr and sets the exit code. */
export async function runHttp<Input = unknown, const D extends Declaration = {}, Outcome = unknown>(
  definition: Model<Input, D, Outcome>,
  { logger, ...settings }: HttpSettings = {},
): Promise<void> {
  const model = defineModel(definition) as unknown as AnyModel;
  const runnerOptions = withDefaults(HTTP_OPTIONS, fromJson({ runner: settings }, ''));
  await runProgram(model, runnerOptions, USAGE, async (sources) => {
    const interrupted = new Promise(onInterrupt);
    const server = await start(model, runnerOptions, sources, logger);
    await interrupted;
    await server.close();
    await exitOnceFlushed();
  });
}

/** Serves a model within a larger program. It reads no flags or variables, and leaves signals alone. */
export async function serveModel<Input = unknown, const D extends Declaration = {}, Outcome = unknown>(
  definition: Model<Input, D, Outcome>,
  { logger, ...settings }: HttpSettings = {},
): Promise<ModelServer> {
  const model = defineModel(definition) as unknown as AnyModel;
  return start(model, HTTP_OPTIONS, [fromJson({ runner: settings }, '')], logger);
}

async function start(
  model: AnyModel,
  runnerOptions: typeof HTTP_OPTIONS,
  sources: readonly OptionSource[],
  ownLogger: Logger | undefined,
): Promise<ModelServer> {
  const { values, given } = resolveOptions({ ...(model.options as {}), ...runnerOptions }, ...sources);
  const [{ Service }, { listen }, logger] = await Promise.all([
    import('./service.js'),
    import('./listen.js'),
    ownLogger ?? defaultLogger(),
  ]);
  const server = await listen(new Service(model, values.runner, given, logger), values.runner.http);
  logger.info({ url: server.url }, 'listening');
  return server;
}
