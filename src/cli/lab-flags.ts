// What the commands on apps and experiments have in common.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { invalid } from '../base/errors.js';
import { DEFAULT_LIMITS } from '../runs/limits.js';
import { flag, wholeNumber } from './flags.js';
import { takingRoads, type RoadFlags } from './road-flags.js';
import { takingStore, type StoreFlags } from './store-flags.js';

const HERE = 'Without a server:';

export interface LabFlags extends StoreFlags, Partial<Omit<RoadFlags, 'dataDir'>> {
  readonly secretsKeyFile?: string;
  readonly runtimes?: string;
  readonly maxConcurrentSolves?: number;
  /** Those of the three above, and of the flags for roads, that are on the command line. */
  readonly typedForRuns?: readonly string[];
  readonly confirm?: true;
  readonly name?: string;
  readonly description?: string;
}

export function secretsKeyFlag(): Option {
  return flag('--secrets-key-file <file>', 'the key that encrypts secrets; by default one is made in the data folder');
}

export function runtimesFlag(): Option {
  return flag('--runtimes <file>', 'the commands that run programs, by runtime or type, as YAML');
}

/** For a command that, with no server at work, does its runs itself. */
export function doingRuns(command: Command, takesSlots = true): Command {
  const slots = flag('--max-concurrent-solves <n>', 'runs at once')
    .argParser(wholeNumber(1, 1024))
    .default(DEFAULT_LIMITS.maxConcurrentSolves);
  takingRoads(workingHere(command, ...(takesSlots ? [slots] : []), runtimesFlag(), secretsKeyFlag()));
  return command.hook('preAction', () => {
    const typed = command.options.filter(
      (option) =>
        [HERE, 'Roads:'].includes(option.helpGroupHeading ?? '') &&
        command.getOptionValueSource(option.attributeName()) === 'cli',
    );
    command.setOptionValue(
      'typedForRuns',
      typed.map(({ long }) => long),
    );
  });
}

/** They say how this command does runs, which it would leave to others. */
export async function refuseIdleFlags({ typedForRuns: [idle] = [], database, dataDir }: LabFlags): Promise<void> {
  if (idle === undefined) return;
  const { Presence } = await import('../runs/presence.js');
  if (database) throw invalid(idle, 'has no effect with a database, whose workers do the runs');
  if (await new Presence(dataDir).isShown())
    throw invalid(idle, `has no effect, since the server that is at work on ${dataDir} does the runs`);
}

export function workingHere(command: Command, ...options: Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup(HERE));
  return command.hook('preAction', () => {
    const idle = options.find((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
    if (idle && command.getOptionValue('server')) command.error(`error: ${idle.long} has no effect with --server`);
  });
}

export function naming(command: Command): Command {
  return command.option('--name <text>', 'a name for people').option('--description <text>', 'what it is for');
}

export function confirming(command: Command): Command {
  return command.option('--confirm', 'do not ask first');
}

/** For a flag that may be given many times. */
export function gathered(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function commaList(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

export function assignment(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Expected a name and a value, such as solve.duration=5s.');
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

type Action = (flags: never, ...args: never[]) => Promise<void>;

/** Makes subcommands whose actions are in a module that is loaded only when one is used. */
export function adder<Actions extends Record<keyof Actions, Action>>(
  load: () => Promise<Actions>,
  examples: string,
): (parent: Command, syntax: string, action: keyof Actions, description: string) => Command {
  return (parent, syntax, action, description) =>
    takingStore(parent.command(syntax))
      .description(description)
      .addHelpText('after', examples)
      .action(async function (this: Command) {
        await (await load())[action](this.opts() as never, ...(this.processedArgs as never[]));
      });
}
