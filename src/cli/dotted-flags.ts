// The flags with dots in their names, which commander cannot read: the runner's, and those of the stops format.
import { DrayError } from '../base/errors.js';
import { describeOptions, fromFlags, fromVariables, resolveOptions, splitFlags } from '../base/settings/index.js';
import type { Declaration, ResolvedOptions } from '../base/settings/index.js';
import { STOPS_OPTIONS } from '../models/stops/options.js';
import { standardInput, type FileSettings } from '../runner/files.js';
import { FILE_OPTIONS } from '../runner/options.js';

/** A misspelt one is taken too, for the sake of its message. */
const DOTTED = /\./;
const RUNNER_OPTIONS: Readonly<Record<string, Declaration>> = {
  solve: FILE_OPTIONS,
  validate: { 'runner.input.path': FILE_OPTIONS['runner.input.path'] },
};

export class DottedFlags {
  /** The arguments that are for commander. */
  readonly rest: readonly string[];
  private readonly own: readonly string[];
  private readonly declaration: Declaration;

  constructor(args: readonly string[]) {
    const isTaken = Object.hasOwn(RUNNER_OPTIONS, args[0]);
    this.declaration = { ...STOPS_OPTIONS, ...(isTaken && RUNNER_OPTIONS[args[0]]) };
    ({ own: this.own, rest: this.rest } = isTaken
      ? splitFlags(this.declaration, args, DOTTED)
      : { own: [], rest: args });
  }

  /** They are many, so they are listed only for one who asks about that model. */
  help(model: string | undefined): string {
    if (model === 'stops' || this.own.length > 0) return `\nDotted options:\n${describeOptions(this.declaration)}`;
    return '\nFor the options of stops-and-vehicles JSON, such as -solve.duration, add --model stops.';
  }

  /** Whether it is on the command line. */
  has(name: string): boolean {
    return resolveOptions(this.declaration, fromFlags(this.own)).isGiven(name);
  }

  /** The command's own file and `--out` win over variables. */
  runner(file: string | undefined, out?: string): FileSettings & { input: { path: string } } {
    if (file !== undefined) this.refuse('runner.input.path', 'cannot be used with a file as well');
    if (out !== undefined) this.refuse('runner.output.path', 'cannot be used with --out');
    const { input, output, profile } = this.resolve(FILE_OPTIONS).values.runner;
    const path = file ?? input.path ?? standardInput('<file>');
    return { input: { path }, output: { ...output, path: out ?? output.path }, profile };
  }

  /** Those options of the format that flags or variables give, nested. */
  stopsOptions(): object {
    return this.resolve(STOPS_OPTIONS).given;
  }

  /** For any other kind of model. A variable may be meant for another command, so only flags are refused. */
  refuseStopsOptions(): void {
    const message = 'is only for stops-and-vehicles JSON';
    const [path] = this.flagsOf(STOPS_OPTIONS);
    if (path !== undefined) throw new DrayError('invalid', [{ path, message }]);
    this.refuse('runner.output.solutions', message);
  }

  refuse(name: string, message: string): void {
    if (this.has(name)) throw new DrayError('invalid', [{ path: `-${name}`, message }]);
  }

  private resolve<D extends Declaration>(part: D): ResolvedOptions<D> {
    // All of them first, for the faults of any that belong to no part.
    resolveOptions(this.declaration, fromFlags(this.own));
    return resolveOptions(part, fromVariables(process.env), fromFlags(this.flagsOf(part)));
  }

  private flagsOf(part: Declaration): string[] {
    return splitFlags(part, this.own).own;
  }
}
