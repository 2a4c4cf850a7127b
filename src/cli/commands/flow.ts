import { InvalidArgumentError, Option, type Command } from 'commander';
import { takingServer } from '../client-flags.js';
import { flag, wholeNumber } from '../flags.js';
import { confirming, doingRuns, gathered } from '../lab-flags.js';

const EXAMPLES = `
A flow's own parameters and files follow its file, as in --max-stops 9; \`dray flow run FILE --help\` lists them.

Examples:
  dray flow run examples/flows/ensemble.ts --orders examples/deliveries.json --limits 1s,3s
  dray flow resume examples/flows/ensemble.ts --from best
  dray flow deploy nightly.ts --version-id v2 --database postgres://dray@localhost/dray
  dray flow runs ensemble --tag monday`;

type Launching = typeof import('../flows/launching.js');
type Reading = typeof import('../flows/reading.js');

export function addFlow(program: Command): void {
  const flow = program
    .command('flow')
    .description('run, deploy and look back at workflows')
    .addHelpText('after', EXAMPLES);
  const add = (parent: Command, syntax: string, description: string): Command =>
    parent
      .command(syntax)
      .description(description)
      .addHelpText('after', EXAMPLES)
      .addOption(flag('--profile <name>', 'settings from dray-profiles.yaml'))
      // Their variables are read with the profile, since its own win over them.
      .option('--data-dir <folder>', "the store's folder; by default the profile's, or .dray")
      .addOption(new Option('--database <url>', "the service's PostgreSQL, in place of that").conflicts('dataDir'));
  const launching = (parent: Command, verb: string, action: keyof Launching, description: string): Command =>
    add(parent, `${verb} [file]`, description)
      .helpOption(false)
      .option('-h, --help', "display help, with the flow's own parameters")
      .allowUnknownOption()
      .allowExcessArguments()
      .action(async function (this: Command) {
        await (await import('../flows/launching.js'))[action](this.opts(), this);
      });
  const reading = (syntax: string, action: keyof Reading, description: string): Command =>
    add(flow, syntax, description).action(async function (this: Command) {
      await (
        await import('../flows/reading.js')
      )[action](this.opts(), ...(this.processedArgs as [never, never, never]));
    });

  running(configured(launching(flow, 'run', 'run', 'run a flow, and print its result'))).option(
    '--input <file>',
    "the flow's input as JSON; - for stdin",
  );
  running(launching(flow, 'resume', 'resume', 'make a new run that reuses what an old one finished'))
    .option('--run <id>', "by default the flow's latest")
    .option('--from <step>', 'run this step again too, and all that follows it', gathered);
  configured(launching(flow, 'show', 'show', "print a flow's steps and its graph")).option(...LINK);
  takingServer(
    tagged(configured(launching(flow, 'deploy', 'deploy', 'freeze a flow as a version of an app, with its schedule'))),
  )
    .option('--app <id>', "by default the flow's name")
    .option('--version-id <id>', 'name the version');
  const environment = flow
    .command('environment')
    .description("work with steps' environments")
    .addHelpText('after', EXAMPLES);
  configured(launching(environment, 'resolve', 'resolveEnvironments', 'resolve them, and print their locks'))
    .option('--step <name>', "only this step's")
    .option('--force', 'ask the installers again')
    .option('--alias <name>', 'name it, such as team/geo:v1, for other flows to extend');

  reading('status', 'status', "print the profile's settings");
  reading('runs [flow]', 'runs', 'list runs, newest first')
    .option('--tag <tag>', 'only runs with this tag', gathered)
    .option('--limit <n>', 'at most so many', wholeNumber(1, 1e6), 50);
  reading('tasks <run>', 'tasks', "list a run's tasks");
  reading('result <run> [step] [task]', 'result', 'print the result of a run, a step or a task').option(
    '--artifact <name>',
    "one of the task's other artifacts",
  );
  reading('logs <run> [step] [task]', 'logs', 'print their logs');
  reading('tag <run>', 'tag', "change a run's tags")
    .option('--add <tag>', 'add it', gathered)
    .option('--remove <tag>', 'remove it', gathered);
  confirming(reading('delete <run>', 'remove', 'remove a run that has ended'));
}

const LINK = ['--link', 'print a link to a picture of the graph, which holds its names'] as const;

function configured(command: Command): Command {
  return command
    .option('--config <name-and-path...>', "a config's name, and a file in place of its own; later ones are merged in")
    .option('--config-value <name-and-json...>', "a config's name, and its settings");
}

function tagged(command: Command): Command {
  return command
    .option('--tag <tag>', 'a tag for the run; give as many as are needed', gathered)
    .option('--environment <on|off>', 'whether steps get the environments that they declare', onOrOff);
}

function running(command: Command): Command {
  return doingRuns(tagged(command), false)
    .option('--max-parallel <n>', "tasks at once; by default the flow's, or one to a core", wholeNumber(0, 10_000))
    .option(...LINK);
}

function onOrOff(text: string): boolean {
  if (text === 'on' || text === 'off') return text === 'on';
  throw new InvalidArgumentError('Expected on or off.');
}
