import { resolve } from 'node:path';
import { DrayError } from '../base/errors.js';
import { OutFile } from '../base/out-file.js';
import type { OptionValues } from '../base/settings/index.js';
import type { FILE_OPTIONS } from './options.js';

export type FileSettings = OptionValues<typeof FILE_OPTIONS>['runner'];

/** The files that a command writes: its output and its profiles. */
export class RunFiles {
  private readonly output?: OutFile;
  private readonly cpu?: OutFile;
  private readonly memory?: OutFile;

  constructor({ output, profile }: FileSettings, outputFlag = 'runner.output.path') {
    if (output.path && output.path !== '-') this.output = new OutFile(output.path, outputFlag);
    if (profile.cpu) this.cpu = new OutFile(profile.cpu, 'runner.profile.cpu');
    if (profile.memory) this.memory = new OutFile(profile.memory, 'runner.profile.memory');
  }

  /** `inputs` are the files that must not be written over, by what to call them. */
  async check(inputs: Readonly<Record<string, string | undefined>>): Promise<void> {
    const files = [this.output, this.cpu, this.memory].filter((file) => file !== undefined);
    const paths = files.map(({ path }) => resolve(path));
    const shared = paths.find((path, at) => paths.indexOf(path) !== at);
    if (shared) throw new DrayError('invalid', [{ path: shared, message: 'is named for two results' }]);
    for (const file of files) for (const [noun, path] of Object.entries(inputs)) await file.check(path, noun);
  }

  /** Does the work under the profilers that were asked for. Their files are written even if it fails. */
  async profiling(work: () => Promise<void>): Promise<void> {
    const { cpu, memory } = this;
    if (!cpu && !memory) return work();
    const { startProfiling } = await import('./profiles/profiler.js');
    const finish = await startProfiling({ cpu, memory });
    await work().finally(finish);
  }

  async write(content: string | Uint8Array): Promise<void> {
    if (this.output) await this.output.saveOrPrint(content);
    else process.stdout.write(content);
  }
}

/** `-`, unless nothing is piped to stdin, and the input must be named by `path`. */
export function standardInput(path: string): string {
  if (!process.stdin.isTTY) return '-';
  throw new DrayError('invalid', [{ path, message: 'is needed when nothing is piped to stdin; add --help for usage' }]);
}
