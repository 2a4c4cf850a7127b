import { Option, type Command } from 'commander';
import { duration, moment, wholeNumber } from '../flags.js';
import { adder, assignment, commaList, confirming, doingRuns, gathered, naming } from '../lab-flags.js';

const EXAMPLES = `
Works on the store in --data-dir, or on a server. Prints for people on a terminal, and JSON anywhere else.

Examples:
  dray experiments batch knapsack --input-set march --instances production,latest
  dray experiments scenario routing --input-set march --option solve.duration=1s,3s,5s
  dray experiments acceptance knapsack --input-set march --baseline production --candidate latest --metric 'result.value: ge'
  dray experiments shadow knapsack --baseline production --candidate latest --maximum-runs 100 --start
  dray experiments show knapsack nightly --csv > summaries.csv`;

const COMPARE_EXAMPLES = `
An acceptance test of two sets of options. It exits with 1 if the candidate fails.

Example:
  dray compare routing orders/*.json --baseline solve.duration=30s --candidate solve.duration=5s --metric 'result.value: le 1%'`;

const addMaker = adder(() => import('../experiments/making.js'), EXAMPLES);
const add = adder(() => import('../experiments/reading.js'), EXAMPLES);

const UINT32_MAX = 2 ** 32 - 1;
const METRIC = [
  '--metric <condition>',
  'such as "result.value: le", or with a statistic and a tolerance "run.duration: le p95 5%"',
  gathered,
] as const;
const REPETITIONS = ['--repetitions <n>', 'extra times that each run is made', wholeNumber(0, 100_000)] as const;
const INDICATOR = ['--indicator <path>', 'summarise only these indicators', commaList] as const;

export function addExperiments(program: Command): void {
  const experiments = program
    .command('experiments')
    .description("compare an app's versions and settings")
    .addHelpText('after', EXAMPLES);
  addPlanned(experiments);
  addOnline(experiments);
  const named = (verb: string, action: Parameters<typeof add>[2], description: string): Command =>
    add(experiments, `${verb} <app> <id>`, action, description).option(
      '--kind <kind>',
      'batch, for that of an acceptance test',
    );
  add(experiments, 'list <app>', 'listExperiments', 'list the experiments, newest first');
  named('show', 'showExperiment', 'show the results so far')
    .option(...INDICATOR)
    .option('--csv', 'print the summaries as CSV');
  doingRuns(named('watch', 'watchExperiment', 'show its progress, and then its results')).option(...INDICATOR);
  named('runs', 'listExperimentRuns', 'list its runs').option(
    '--csv',
    'print them as CSV, with their options and statistics',
  );
  named('start', 'startExperiment', 'start a switchback or shadow test');
  named('stop', 'stopExperiment', 'end it, keeping its results')
    .alias('cancel')
    .addOption(new Option('--intent <intent>', "an online test's status from then on").choices(['cancel', 'complete']));
  confirming(named('delete', 'deleteExperiment', 'remove it, with the runs that it made'));

  const compare = adder(() => import('../experiments/compare.js'), COMPARE_EXAMPLES);
  waiting(
    making(compare(program, 'compare <app> [paths...]', 'compare', 'compare two settings of an app on some inputs')),
  )
    .option('--baseline <name=value>', 'an option of the baseline; give as many as are needed', assignment)
    .option('--candidate <name=value>', 'an option of the candidate', assignment)
    .option(...METRIC)
    .option(...REPETITIONS)
    .option('--instance <id>', "in place of the app's default")
    .option('--input-set <id>', 'in place of files')
    .option('--fleet <file>', 'the vehicles that go with sheets of orders');
}

function making(command: Command): Command {
  return naming(command.option('--id <id>', 'by default one is made up')).option(
    '--dry-run',
    'only check it, and count its runs',
  );
}

function waiting(command: Command): Command {
  return doingRuns(command.option('--detach', 'leave it to a server, and do not wait').option(...INDICATOR));
}

function ofKind(experiments: Command, kind: Parameters<typeof addMaker>[2], description: string): Command {
  return making(addMaker(experiments, `${kind} <app>`, kind, description)).option(
    '--file <file>',
    'its fields as JSON or YAML; flags win',
  );
}

function addPlanned(experiments: Command): void {
  waiting(ofKind(experiments, 'batch', 'run inputs on instances, and summarise them'))
    .option('--input-set <id>', 'the inputs')
    .option('--instances <ids>', 'the instances, with commas between', commaList);
  waiting(ofKind(experiments, 'scenario', 'run inputs with every combination of some options'))
    .option('--input-set <id>', 'the inputs')
    .option('--instance <id>', "in place of the app's default")
    .option('-o, --option <name=values>', 'an option and its values, with commas between', assignment)
    .option(...REPETITIONS);
  waiting(ofKind(experiments, 'acceptance', 'judge a candidate against a baseline; exits with 1 if it fails'))
    .option('--baseline <instance[@version]>', 'the control')
    .option('--candidate <instance[@version]>', 'what is on trial')
    .option('--input-set <id>', 'the inputs; without it, the batch with the same --id is judged')
    .option(...METRIC)
    .option('--metrics <file>', 'conditions as JSON, or one to a line');
  experiments
    .command('metrics [file]')
    .description('write a starter file of conditions, by default metrics.json')
    .addHelpText('after', '\nExample:\n  dray experiments metrics')
    .action(async (file?: string) => (await import('../experiments/files.js')).writeStarterMetrics(file));
}

function addOnline(experiments: Command): void {
  const online = (command: Command): Command =>
    command
      .option('--baseline <instance>', 'the instance that callers name')
      .option('--candidate <instance>', 'what is on trial')
      .option('--from <time>', 'begin at this time, if it has been started', moment)
      .option('--maximum-runs <n>', 'end after so many live runs', wholeNumber(1, UINT32_MAX))
      .option('--start', 'start it now, rather than keep it as a draft');
  online(ofKind(experiments, 'switchback', 'let two instances take turns with the live runs'))
    .option('--unit <duration>', 'the length of a turn, such as 30m', duration)
    .option('--units <n>', 'how many turns to draw', wholeNumber(1, UINT32_MAX))
    .option('--seed <n>', 'draw the same plan every time', wholeNumber(0, UINT32_MAX))
    .addOption(
      new Option('--plan <instances>', "each turn's instance, in place of a draw")
        .argParser(commaList)
        .conflicts(['units', 'seed']),
    );
  online(ofKind(experiments, 'shadow', 'repeat the live runs on a candidate, unseen')).option(
    '--until <time>',
    'end at this time',
    moment,
  );
}
