import { Option, type Command } from 'commander';

const TEMPLATES = ['routing', 'cluster-tsp'];

const EXAMPLES = `
routing plans stops-and-vehicles JSON. cluster-tsp first shares the stops out
among the vehicles, and then finds a tour for each. No file is overwritten.

Examples:
  dray init
  dray init my-app -t cluster-tsp`;

export function addInit(program: Command): void {
  program
    .command('init')
    .description('make an app that runs as a command or an HTTP service')
    .argument('[folder]', "where to make it; by default, the template's name")
    .addOption(new Option('-t, --template <name>', 'the kind of app').choices(TEMPLATES).default(TEMPLATES[0]))
    .addHelpText('after', EXAMPLES)
    .action(async (folder: string | undefined, { template }: { template: string }) => {
      await (await import('../scaffold.js')).scaffold(template, folder || template);
    });
}
