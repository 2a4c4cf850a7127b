import type { Command } from 'commander';
import { takingServer } from '../client-flags.js';
import { duration, flag, switchFlag, wholeNumber } from '../flags.js';
import { planFile } from '../plan-file.js';
import { takingRequestFile } from '../request-file.js';
import { takingRoads } from '../road-flags.js';
import type { SolveFlags } from '../solving.js';

const UINT32_MAX = 2 ** 32 - 1;

const EXAMPLES = `
Flags replace the request's own options. Prints a summary on a terminal, and
the final response as JSON anywhere else. Ctrl-C gives the best plan so far.

Examples:
  dray solve examples/deliveries.json --time 10s --out plan.json
  dray solve examples/orders.csv --fleet examples/fleet.csv --out plan.csv
  dray solve request.json --map region.osm.pbf
  dray solve - --server 127.0.0.1:50051 < examples/tiny.json`;

export function addSolve(program: Command): void {
  const command = takingRequestFile(program.command('solve'))
    .description('plan routes, in this process or on a server')
    .addOption(flag('--time <duration>', 'time limit, such as 500ms, 10s or 2m').argParser(duration))
    .addOption(flag('--iterations <n>', 'iteration limit').argParser(wholeNumber(1, Number.MAX_SAFE_INTEGER)))
    .addOption(flag('--seed <n>', 'seed of the random choices').argParser(wholeNumber(0, UINT32_MAX)))
    .addOption(flag('--threads <n>', 'threads that search').argParser(wholeNumber(1, UINT32_MAX)))
    .addOption(flag('--mode <mode>', 'what to do with the model').choices(['optimise', 'evaluate', 'reoptimise']))
    .addOption(flag('--out <file>', 'write the plan to a .json, .csv or .geojson file').argParser(planFile))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: SolveFlags) => {
      if (flags.detach && !flags.server) command.error('error: --detach needs --server');
      if (flags.detach && flags.out) command.error('error: --detach gives no plan for --out; see `dray runs watch`');
      await (await import('../solving.js')).solveFile(file, flags);
    });
  takingRoads(takingServer(command)).addOption(
    switchFlag(command, '--detach', "print the run's id, and leave it to the server").helpGroup('On a server:'),
  );
}
