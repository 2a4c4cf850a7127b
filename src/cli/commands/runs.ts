import { Option, type Command } from 'commander';
import { flag, moment, switchFlag, wholeNumber } from '../flags.js';
import type * as actions from '../run-actions.js';
import { takingStore } from '../store-flags.js';

const STATUSES = ['queued', 'running', 'succeeded', 'failed', 'canceled'];

const EXAMPLES = `
Prints for people on a terminal, and JSON anywhere else.

Examples:
  dray runs list --status failed --since 2h
  dray runs show 0b1e3c52-6f0d-4a57-9d0e-3f6f1c1f6a11 --plan --server 127.0.0.1:50051`;

export function addRuns(program: Command): void {
  const runs = program.command('runs').description('work with stored runs').addHelpText('after', EXAMPLES);
  const add = (name: string, action: keyof typeof actions, description: string): Command =>
    takingStore(runs.command(name))
      .description(description)
      .addHelpText('after', EXAMPLES)
      .action(async function (this: Command) {
        await (await import('../run-actions.js'))[action](this.opts(), this.args[0]);
      });

  add('list', 'listRuns', 'list runs, newest first')
    .addOption(flag('--status <status>', 'only runs with this status').choices(STATUSES))
    .addOption(flag('--model <kind>', 'only runs of this kind of model'))
    .addOption(
      flag('--since <time>', 'only runs from this time on: a date, or a time ago such as 2h').argParser(moment),
    )
    .addOption(flag('--until <time>', 'only runs before this time').argParser(moment))
    .addOption(flag('--limit <n>', 'runs on a page').argParser(wholeNumber(1, 1000)).default(50))
    .addOption(flag('--page <token>', 'the next page, by the token that the last one gave'));
  const show = add('show <id>', 'showRun', 'show a run, with its log and its cost over time');
  show
    .addOption(switchFlag(show, '--plan', 'print just its best plan, as JSON'))
    .addOption(switchFlag(show, '--request', 'print just its request, as JSON').conflicts('plan'));
  add('watch <id>', 'watchRun', "show a run's progress, and then print its final plan as JSON");
  add('cancel <id>', 'cancelRun', 'end a run, which keeps its best plan');
  // It has no variable, which could be left set by mistake.
  add('delete <id>', 'deleteRun', 'remove a run that has ended').addOption(new Option('--confirm', 'do not ask first'));
}
