import { basename } from 'node:path';
import { handleOutputErrors, reportError } from '../base/exit.js';
import { describeOptions, fromFlags, fromVariables } from '../base/settings/index.js';
import type { Declaration, OptionSource } from '../base/settings/index.js';
import type { AnyModel } from './model.js';

/** Answers `--help`, or runs `main` on this process's variables and flags. A failure sets the exit code. */
export async function runProgram(
  model: AnyModel,
  runnerOptions: Declaration,
  usage: string,
  main: (sources: readonly OptionSource[]) => Promise<void>,
): Promise<void> {
  const args = process.argv.slice(2);
  handleOutputErrors();
  if (args.some((arg) => /^--?(h|help)$/.test(arg))) process.stdout.write(help(model, runnerOptions, usage));
  else await main([fromVariables(process.env, model.variablePrefix), fromFlags(args)]).catch(reportError);
}

/** For when a model that was left behind would keep the process alive. */
export async function exitOnceFlushed(): Promise<never> {
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit();
}

function help(
  { description, options = {}, variablePrefix }: AnyModel,
  runnerOptions: Declaration,
  usage: string,
): string {
  const own = describeOptions(options, variablePrefix);
  const parts = [
    `Usage: ${basename(process.argv[1] ?? 'node')} [options]\n`,
    description && `${description}\n`,
    `${usage}\nA flag takes one dash or two, and wins over its variable.\n`,
    own && `Options of the model:\n${own}`,
    `Options of the runner:\n${describeOptions(runnerOptions, variablePrefix)}`,
  ];
  return parts.filter(Boolean).join('\n');
}
