import { Argument, Command, Option } from 'commander';
import { reportFailure } from '../dist/cli/exit.js';
import { duration, wholeNumber } from '../dist/cli/flags.js';
import { DEFAULT_MODEL_LIMITS } from '../dist/models/model.js';
import { solveRequestSchema } from '../dist/schema/routing.js';
import { compare, type CompareOptions } from './compare/compare.js';
import { MODEL_KINDS, generateModel, type ModelKind } from './models/index.js';
import { jobsOption, peerList, profilesOption, seed, selecting, timed } from './options.js';
import { writablePath, write } from './out-file.js';
import { PEER_IDS, installPeers } from './solvers/peers.js';
import { measureBatch, type BatchOptions } from './targets/batch.js';
import { measureDeliveries, type DeliveriesOptions } from './targets/deliveries.js';
import { isMet, showFindings, type Findings } from './targets/findings.js';
import { measureFlows, type FlowsOptions } from './targets/flows.js';
import { measureGrowth, type GrowthOptions } from './targets/growth.js';
import { measureCountry, measureMap, type CountryOptions, type MapOptions } from './targets/maps.js';
import { measureCalendar, measurePvrp, type CalendarOptions, type PeriodicOptions } from './targets/periodic.js';
import { measureReoptimise, type ReoptimiseOptions } from './targets/reoptimise.js';
import { measureRich, type RichOptions } from './targets/rich.js';
import { measureService, measureWorkers, type ServiceOptions, type WorkersOptions } from './targets/service.js';
import { measureCflp, measureSupply, type CflpOptions, type SupplyOptions } from './targets/sourcing.js';
import { measureStops, measureStopsSpeed, type StopsOptions, type StopsSpeedOptions } from './targets/stops.js';
import { measureCarp, measureKerbside, type CarpOptions, type KerbsideOptions } from './targets/streets.js';
import { measureThreads, type ThreadsOptions } from './targets/threads.js';

function conclude(findings: Findings): void {
  console.log(showFindings(findings));
  if (!findings.targets.every(isMet)) process.exitCode = 1;
}

const program = new Command('npm run bench --').exitOverride().showHelpAfterError();

selecting(timed(program.command('compare', { isDefault: true }), 'time for each run'))
  .description('run Dray and its peers on a folder of instances, and print their gaps (the default)')
  .argument('<folder>')
  .option(
    '--threads <n>',
    'threads, for the solvers that can use them',
    wholeNumber(1, DEFAULT_MODEL_LIMITS.maxThreads),
    1,
  )
  .option('--peers <list>', 'the peers to run, or none', peerList, PEER_IDS)
  .option('--plot <file>', 'write gap against time as an SVG', writablePath)
  .option('--json <file>', "write every run's gap against time as JSON", writablePath)
  .action(async (folder: string, options: CompareOptions) => {
    if (!(await compare(folder, options))) process.exitCode = 1;
  });

program.command('setup').description('install the peers into .venv').action(installPeers);

selecting(timed(program.command('threads'), 'time on two threads'))
  .description('two threads against one thread with 1.7 times as long')
  .argument('[folders...]', 'instances, by default those of 1,000 stops and more; without any, generated models')
  .addOption(jobsOption())
  .action(async (folders: string[], options: ThreadsOptions) => conclude(await measureThreads(folders, options)));

timed(program.command('rich'), 'time for the short run')
  .description('the rich models: the first plan, a short run against a long one, and iterations a second')
  .option('--long-time <duration>', 'time for the long run', duration, 120)
  .addOption(jobsOption())
  .action(async (options: RichOptions) => conclude(await measureRich(options)));

timed(program.command('reoptimise'), 'time for the plan that the jobs are added to')
  .description('how soon ReOptimise serves 10 new jobs')
  .addOption(jobsOption())
  .action(async (options: ReoptimiseOptions) => conclude(await measureReoptimise(options)));

timed(program.command('growth'), 'time for each run')
  .description('time to the first plan and peak memory, on a model and on one ten times its size')
  .addOption(jobsOption('jobs in the smaller model', 2000))
  .addOption(new Option('--kind <kind>', 'the kind of model').choices(MODEL_KINDS).default('plain'))
  .action(async (options: GrowthOptions) => conclude(await measureGrowth(options)));

timed(program.command('stops'), "time for the peer's run")
  .description('stops-and-vehicles inputs: Dray with a tenth of the time against nextroute')
  .action(async (options: StopsOptions) => conclude(await measureStops(options)));

timed(program.command('stops-speed'), 'time for each run')
  .description('iterations a second on one problem, as stops and vehicles and as a routing model')
  .addOption(jobsOption())
  .action(async (options: StopsSpeedOptions) => conclude(await measureStopsSpeed(options)));

timed(program.command('pvrp'), 'time for each run')
  .description("the gap of the cheapest point on Cordeau's periodic instances")
  .argument('<folder>')
  .action(async (folder: string, options: PeriodicOptions) => conclude(await measurePvrp(folder, options)));

timed(program.command('calendar'), 'time for each run')
  .description('delivery days and territories over 20 days: the first plan, peak memory and the frontier')
  .addOption(jobsOption('customers', 2000))
  .action(async (options: CalendarOptions) => conclude(await measureCalendar(options)));

timed(program.command('carp'), 'time for each run')
  .description('the gap on arc routing instances')
  .argument('<folder>')
  .action(async (folder: string, options: CarpOptions) => conclude(await measureCarp(folder, options)));

timed(program.command('kerbside'), 'time for each run')
  .description('collections all over a map: the first plan, peak memory and what the search gains')
  .argument('<file>')
  .addOption(jobsOption('collections', 20_000))
  .action(async (file: string, options: KerbsideOptions) => conclude(await measureKerbside(file, options)));

timed(program.command('cflp'), 'time for each run')
  .description('the gap and the bound on facility location instances')
  .argument('<folder>')
  .action(async (folder: string, options: CflpOptions) => conclude(await measureCflp(folder, options)));

timed(program.command('supply'), 'time for each run')
  .description('single sourcing from 20 warehouses: the first plan and the gap')
  .addOption(jobsOption('customers', 2500))
  .action(async (options: SupplyOptions) => conclude(await measureSupply(options)));

program
  .command('map')
  .description('time to prepare an OpenStreetMap file, to load it, and to fill a matrix on it')
  .argument('<file>')
  .addOption(profilesOption())
  .action(async (file: string, options: MapOptions) => conclude(await measureMap(file, options)));

program
  .command('country')
  .description('the same for a large generated network')
  .option('--nodes <n>', 'its size', wholeNumber(1000, 100_000_000), 2_000_000)
  .option('--bends <n>', 'mean nodes inside a street; 0 makes nearly all of them junctions', wholeNumber(0, 100), 1)
  .addOption(profilesOption())
  .action(async (options: CountryOptions) => conclude(await measureCountry(options)));

program
  .command('deliveries')
  .description('time to the first plan for deliveries all over a map, given only as coordinates')
  .argument('<file>')
  .option('--time <duration>', 'time for the run', duration, 10)
  .addOption(jobsOption())
  .option('--plot <file>', 'draw the final plan as an SVG', writablePath)
  .action(async (file: string, options: DeliveriesOptions) => conclude(await measureDeliveries(file, options)));

program
  .command('service')
  .description('a server under many clients at once, the time of an Evaluate, and memory over many solves')
  .option('--database <url>', 'an empty PostgreSQL database, in place of SQLite')
  .option('--clients <n>', 'clients at once', wholeNumber(1, 10_000), 200)
  .option('--solves <n>', 'solves over which memory is read', wholeNumber(40, 1_000_000), 2000)
  .action(async (options: ServiceOptions) => conclude(await measureService(options)));

program
  .command('workers')
  .description('a batch of solves on two one-thread workers, against one')
  .argument('<database>', 'the URL of an empty PostgreSQL database')
  .option('--runs <n>', 'runs in the batch', wholeNumber(2, 100), 20)
  .option('--iterations <n>', 'iterations of each', wholeNumber(1, 1e9), 200_000)
  .action(async (database: string, options: WorkersOptions) => conclude(await measureWorkers(database, options)));

program
  .command('batch')
  .description("what an experiment adds to each run of a trivial app, beyond the app's own time")
  .option('--database <url>', 'an empty PostgreSQL database, in place of SQLite')
  .option('--runs <n>', 'runs in the batch', wholeNumber(1, 10_000), 1000)
  .action(async (options: BatchOptions) => conclude(await measureBatch(options)));

program
  .command('flows')
  .description('a local fan-out of trivial tasks, and what a cached environment adds to a step')
  .option('--tasks <n>', 'items of the fan-out', wholeNumber(1, 100_000), 1000)
  .action(async (options: FlowsOptions) => conclude(await measureFlows(options)));

program
  .command('generate')
  .description('write a generated model to a file, as a request for `dray solve`')
  .addArgument(new Argument('<kind>').choices(MODEL_KINDS))
  .argument('<file>', 'where to write the JSON', writablePath)
  .addOption(jobsOption())
  .option('--seed <n>', 'which city and orders', seed, 1)
  .action((kind: ModelKind, file: string, options: { jobs: number; seed: number }) => {
    const request = solveRequestSchema.fromJson({ model: generateModel(kind, options.jobs, options.seed) });
    write(file, `${JSON.stringify(solveRequestSchema.toJson(request))}\n`);
  });

if (process.argv.length > 2) await program.parseAsync().catch(reportFailure);
else program.outputHelp();
