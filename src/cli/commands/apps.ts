import { Option, type Command } from 'commander';
import { duration, moment, wholeNumber } from '../flags.js';
import {
  adder,
  assignment,
  confirming,
  doingRuns,
  gathered,
  naming,
  secretsKeyFlag,
  workingHere,
} from '../lab-flags.js';

const EXAMPLES = `
Works on the store in --data-dir, or on a server. Prints for people on a terminal, and JSON anywhere else.

Examples:
  dray apps push knapsack examples/apps/knapsack --version-id v1
  dray apps run knapsack examples/apps/knapsack/input.json --option method=exact
  dray apps instances create routing quick --option solve.duration=5s
  dray apps input-sets create routing march orders/*.json
  TOKEN=abc dray apps secrets create knapsack live --env TOKEN --file licence.txt`;

const add = adder(() => import('../apps/resources.js'), EXAMPLES);
const addForRuns = adder(() => import('../apps/running.js'), EXAMPLES);
const addForInputs = adder(() => import('../apps/inputs.js'), EXAMPLES);

const OPTION = ['-o, --option <name=value>', 'an option; give as many as are needed', assignment] as const;
const FLEET = ['--fleet <file>', 'for a built-in app, the vehicles that go with sheets of orders'] as const;

export function addApps(program: Command): void {
  const group = (parent: Command, name: string, description: string): Command =>
    parent.command(name).description(description).addHelpText('after', EXAMPLES);
  const apps = group(program, 'apps', 'push and run your own models, or the built-in ones');
  add(apps, 'list', 'listApps', 'list the apps');
  add(apps, 'show <app>', 'showApp', 'show an app');
  naming(add(apps, 'create <app>', 'createApp', 'make an app that has no code yet'));
  naming(add(apps, 'update <app>', 'updateApp', 'change an app')).option(
    '--default-instance <id>',
    'what serves runs that name no instance',
  );
  confirming(add(apps, 'delete <app>', 'deleteApp', 'remove an app, with its runs and experiments'));
  naming(add(apps, 'push <app> [folder]', 'pushApp', 'build and store the app in a folder, by default this one'))
    .option('--version-id <id>', 'name the version')
    .option('--python <program>', 'whose pip bundles the requirements', 'python3');
  addRunCommands(apps, group(apps, 'runs', "read an app's runs; `dray runs` cancels and deletes them"));
  addVersions(group(apps, 'versions', 'name and remove pushes'));
  addInstances(group(apps, 'instances', 'keep versions with their options, by name'));
  addSecrets(group(apps, 'secrets', 'keep variables and files for runs'));
  addInputs(group(apps, 'inputs', 'keep inputs for experiments'), group(apps, 'input-sets', 'keep lists of inputs'));
}

function addRunCommands(apps: Command, runs: Command): void {
  const saving = (command: Command): Command =>
    doingRuns(command)
      .option('--out <path>', "write the output to this file, or a multi-file app's to this folder")
      .option('--assets <folder>', 'write its assets to this folder');
  saving(
    addForRuns(apps, 'run <app> [input]', 'runApp', 'run an app on a file, a folder or stdin, and print its output'),
  )
    .option(...OPTION)
    .option('--instance <id>', "in place of the app's default")
    .option('--secrets <id>', "a collection, in place of the instance's")
    .option('--input-id <id>', 'a kept input or a past run, in place of a file')
    .option(...FLEET)
    .option('--timeout <duration>', 'end a program after this long', duration)
    .addOption(new Option('--detach', "print the run's id, and leave it to a server").conflicts(['out', 'assets']));
  addForRuns(runs, 'list <app>', 'listAppRuns', 'list runs, newest first')
    .option('--instance <id>', 'only runs that it served')
    .option('--status <status>', 'only runs with this status')
    .option('--limit <n>', 'runs on a page', wholeNumber(1, 1000), 50)
    .option('--page <token>', 'the next page, by the token that the last one gave');
  addForRuns(runs, 'show <id>', 'showAppRun', 'show a run, with its statistics and its log').option(
    '--input',
    'print just its input',
  );
  saving(addForRuns(runs, 'result <id>', 'awaitAppRun', 'wait for a run, and print its output'));
}

function addVersions(versions: Command): void {
  add(versions, 'list <app>', 'listVersions', 'list the versions');
  add(versions, 'show <app> <id>', 'showVersion', 'show a version, with its options');
  naming(add(versions, 'create <app> <id>', 'createVersion', 'name the newest push'));
  confirming(add(versions, 'delete <app> <id>', 'deleteVersion', 'remove a version'));
}

function addInstances(instances: Command): void {
  const setting = (command: Command): Command =>
    naming(command)
      .option('--version-id <id>', 'the version that it runs')
      .option(...OPTION)
      .option('--secrets <id>', 'the collection that its runs get');
  add(instances, 'list <app>', 'listInstances', 'list the instances');
  add(instances, 'show <app> <id>', 'showInstance', 'show an instance');
  setting(add(instances, 'create <app> <id>', 'createInstance', 'make an instance, by default of the newest push'));
  setting(add(instances, 'update <app> <id>', 'updateInstance', 'change an instance')).option(
    '--unset <name>',
    'remove an option',
    gathered,
  );
  confirming(add(instances, 'delete <app> <id>', 'deleteInstance', 'remove an instance'));
}

function addSecrets(secrets: Command): void {
  const setting = (command: Command): Command =>
    workingHere(naming(command), secretsKeyFlag())
      .option('--env <name>', 'a variable, with the value that it has here', gathered)
      .option(
        '--file <path[=source]>',
        "a file at that path in the run's folder, read from the source or the same path",
        gathered,
      );
  add(secrets, 'list <app>', 'listSecrets', 'list the collections');
  add(secrets, 'show <app> <id>', 'showSecrets', 'show what a collection sets, without the values');
  setting(add(secrets, 'create <app> <id>', 'createSecrets', 'make a collection'));
  setting(add(secrets, 'update <app> <id>', 'updateSecrets', 'replace all of a collection'));
  confirming(add(secrets, 'delete <app> <id>', 'deleteSecrets', 'remove a collection'));
}

function addInputs(inputs: Command, sets: Command): void {
  addForInputs(inputs, 'list <app>', 'listInputs', 'list the inputs');
  addForInputs(inputs, 'show <app> <id>', 'showInput', "print an input's content");
  naming(addForInputs(inputs, 'create <app> <path>', 'createInput', 'keep a file or a folder'))
    .option('--id <id>', "by default made from the file's name")
    .option(...FLEET);
  confirming(addForInputs(inputs, 'delete <app> <id>', 'deleteInput', 'remove an input'));

  addForInputs(sets, 'list <app>', 'listInputSets', 'list the input sets');
  addForInputs(sets, 'show <app> <id>', 'showInputSet', 'show an input set');
  naming(
    addForInputs(sets, 'create <app> <id> [paths...]', 'createInputSet', 'make a set of files, folders or past runs'),
  )
    .option(...FLEET)
    .option('--input-id <id>', 'a kept input or a past run; give as many as are needed', gathered)
    .option('--instance <id>', "in place of all those, take the inputs of this instance's newest runs")
    .option('--since <time>', 'only its runs from this time on: a date, or a time ago such as 7d', moment)
    .option('--until <time>', 'only its runs before this time', moment)
    .option('--maximum-runs <n>', 'at most so many of them; by default 20', wholeNumber(1, 1000));
  confirming(addForInputs(sets, 'delete <app> <id>', 'deleteInputSet', 'remove an input set, but not its inputs'));
}
