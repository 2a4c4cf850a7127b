import type { Command } from 'commander';
import { takingServer } from '../client-flags.js';
import { flag, jsonFile, switchFlag } from '../flags.js';
import type { MatrixFlags } from '../measuring.js';
import { takingRoads } from '../road-flags.js';

const EXAMPLES = `
Flags replace the request's own fields. Prints the response as JSON.

Examples:
  dray matrix examples/matrix.json --map examples/town.osm
  dray matrix places.json --profile lorry --dense --server 127.0.0.1:50051`;

export function addMatrix(program: Command): void {
  const command = program.command('matrix');
  command
    .description('work out driving times and distances, in this process or on a server')
    .argument('<file>', 'a matrix request as JSON, text format or binary; - for stdin')
    .addOption(flag('--profile <name>', 'kind of vehicle, such as car, van, lorry or bicycle'))
    .addOption(switchFlag(command, '--dense', 'answer with two lists, row by row, in place of elements'))
    .addOption(flag('--out <file>', 'write the response to a .json file').argParser(jsonFile))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: MatrixFlags) => {
      await (await import('../measuring.js')).measureFile(file, flags);
    });
  takingRoads(takingServer(command));
}
