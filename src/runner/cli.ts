import { onInterrupt } from '../base/interrupt.js';
import { readInput } from '../base/read-input.js';
import { fromJson, resolveOptions, withDefaults } from '../base/settings/index.js';
import type { Declaration, GivenValues } from '../base/settings/index.js';
import { jsonEncoder } from './codecs/json.js';
import { RunFiles, standardInput } from './files.js';
import { prepareJob } from './job.js';
import { defineModel, type AnyModel, type Model } from './model.js';
import { CLI_OPTIONS } from './options.js';
import { exitOnceFlushed, runProgram } from './program.js';
import { Run } from './run.js';

const USAGE = 'Reads an input from stdin, and writes the output to stdout. Ctrl-C gives the best solution so far.';

/** Defaults for the options under `runner`. */
export type CliSettings = NonNullable<GivenValues<typeof CLI_OPTIONS>['runner']>;

/** Makes this process a command that runs the model once. A failure goes to stderr and sets the exit code. */
export async function runCli<Input = unknown, const D extends Declaration = {}, Outcome = unknown>(
  definition: Model<Input, D, Outcome>,
  settings: CliSettings = {},
): Promise<void> {
  const model = defineModel(definition) as unknown as AnyModel;
  const runnerOptions = withDefaults(CLI_OPTIONS, fromJson({ runner: settings }, ''));
  let run: Run | undefined;

  await runProgram(model, runnerOptions, USAGE, async (sources) => {
    const { values, given } = resolveOptions({ ...(model.options as {}), ...runnerOptions }, ...sources);
    const { input, output } = values.runner;
    const files = new RunFiles(values.runner);
    await files.check({ input: input.path });
    const job = await prepareJob(model, {
      ...(await readInput(input.path ?? standardInput('--runner.input.path'))),
      given: fromJson({ ...given, runner: undefined }),
      kept: output.solutions,
      isValidated: input.validate,
    });
    await files.profiling(async () => {
      run = new Run(model, job);
      // Only now: a function that never returns would keep a handler from running, and so Ctrl-C from ending it.
      onInterrupt(() => run?.stop());
      // A model may be waiting for nothing but the signal, and Node would then exit.
      const staying = setInterval(() => {}, 60_000);
      const result = await run.output.finally(() => clearInterval(staying));
      await files.write(await (model.encoder ?? jsonEncoder()).encode(result));
    });
  });
  if (run?.isLeft) await exitOnceFlushed();
}
