import { parseArgsStringToArgv } from 'string-argv';
import { z } from 'zod';
import { readInput } from '../../base/read-input.js';
import { YamlFile } from '../../formats/yaml.js';
import type { ProgramType } from '../manifest.js';
import type { Launch } from '../run-rows.js';
import { FLOW_MAIN } from './flow-host.js';

const INTERPRETERS: Readonly<Record<ProgramType, readonly string[]>> = {
  node: [process.execPath],
  python: ['python3'],
  java: ['java', '-jar'],
  go: [],
  flow: [process.execPath, '--enable-source-maps', FLOW_MAIN],
};

const COMMAND = z.union(
  [z.string().transform((text) => parseArgsStringToArgv(text)), z.array(z.string())],
  'must be a command, as text or as a list',
);

/** What a command may name in braces. */
export interface Placeholders {
  /** The run's folder, and that of the code that runs share. */
  readonly run: string;
  readonly code: string;
  /** The names of the variables that the program is to have. */
  readonly variables: readonly string[];
}

/** The operator's commands for running programs, by a manifest's `runtime` or else by its `type`. */
export class Runtimes {
  private constructor(private readonly commands: ReadonlyMap<string, readonly string[]>) {}

  static async read(path: string | undefined): Promise<Runtimes> {
    if (path === undefined) return new Runtimes(new Map());
    const { bytes, name } = await readInput(path);
    return new Runtimes(new Map(Object.entries(new YamlFile(bytes, name).read(z.record(z.string(), COMMAND)))));
  }

  warning({ runtime, type }: Launch): string | undefined {
    if (runtime === '' || this.commands.has(runtime)) return undefined;
    return `no command is set for the runtime ${JSON.stringify(runtime)}, so it runs as any ${type} app does`;
  }

  /** The program and its arguments. No shell ever sees them. */
  command({ runtime, type, entrypoint, options }: Launch, places: Placeholders): string[] {
    const prefix = this.commands.get(runtime) ?? this.commands.get(type) ?? INTERPRETERS[type as ProgramType];
    const filled = prefix.flatMap((word) =>
      word === '{env}'
        ? places.variables.flatMap((name) => ['--env', name])
        : word.replaceAll(/\{(run|code)\}/g, (_, name: 'run' | 'code') => places[name]),
    );
    return [...filled, `./${entrypoint}`, ...Object.entries(options).map(([name, value]) => `--${name}=${value}`)];
  }
}
