import type { Command } from 'commander';
import { takingServer } from '../client-flags.js';
import type { DottedFlags } from '../dotted-flags.js';
import { duration, flag, switchFlag, wholeNumber } from '../flags.js';
import { planFile } from '../plan-file.js';
import { takingRequestFile } from '../request-file.js';
import { takingRoads } from '../road-flags.js';
import type { SolveFlags } from '../solving.js';

const UINT32_MAX = 2 ** 32 - 1;
/** The flags that mean the same as an option of the stops format. */
const TWINS = { time: 'solve.duration', iterations: 'solve.iterations', threads: 'solve.parallel_runs' };

const EXAMPLES = `
Flags replace the request's own options. Prints a summary on a terminal, and
the final response as JSON anywhere else. Ctrl-C gives the best plan so far.

Examples:
  dray solve examples/deliveries.json --time 10s --out plan.json
  dray solve examples/orders.csv --fleet examples/fleet.csv --out plan.csv
  dray solve examples/stops.json -solve.duration 2s -check.verbosity low
  dray solve request.json --map region.osm.pbf
  dray solve - --server 127.0.0.1:50051 < examples/tiny.json`;

export function addSolve(program: Command, dotted: DottedFlags): void {
  const command = takingRequestFile(program.command('solve'), dotted)
    .description('plan routes, in this process or on a server')
    .addOption(flag('--time <duration>', 'time limit, such as 500ms, 10s or 2m').argParser(duration))
    .addOption(flag('--iterations <n>', 'iteration limit').argParser(wholeNumber(1, Number.MAX_SAFE_INTEGER)))
    .addOption(flag('--seed <n>', 'seed of the random choices').argParser(wholeNumber(0, UINT32_MAX)))
    .addOption(flag('--threads <n>', 'threads that search').argParser(wholeNumber(1, UINT32_MAX)))
    .addOption(flag('--mode <mode>', 'what to do with the model').choices(['optimise', 'evaluate', 'reoptimise']))
    .addOption(flag('--out <file>', 'write the plan to a .json, .csv, .geojson or .html file').argParser(planFile))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string | undefined, flags: SolveFlags) => {
      if (flags.detach && !flags.server) command.error('error: --detach needs --server');
      if (flags.detach && flags.out) command.error('error: --detach gives no plan for --out; see `dray runs watch`');
      for (const [name, twin] of Object.entries(TWINS)) {
        if (command.getOptionValueSource(name) === 'cli') dotted.refuse(twin, `cannot be used with --${name}`);
        // A flag wins over a variable.
        else if (dotted.has(twin)) command.setOptionValue(name, undefined);
      }
      await (await import('../solving.js')).solveFile(file, command.opts(), dotted);
    });
  takingRoads(takingServer(command)).addOption(
    switchFlag(command, '--detach', "print the run's id, and leave it to the server").helpGroup('On a server:'),
  );
}
