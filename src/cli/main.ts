#!/usr/bin/env node
import { Command } from 'commander';
import { handleOutputErrors } from '../base/exit.js';
import { DRAY_VERSION } from '../base/version.js';
import { addApps } from './commands/apps.js';
import { addExperiments } from './commands/experiments.js';
import { addFlow } from './commands/flow.js';
import { addInit } from './commands/init.js';
import { addKeys } from './commands/keys.js';
import { addMap } from './commands/map.js';
import { addMatrix } from './commands/matrix.js';
import { addRuns } from './commands/runs.js';
import { addServe } from './commands/serve.js';
import { addSolve } from './commands/solve.js';
import { addValidate } from './commands/validate.js';
import { addWorker } from './commands/worker.js';
import { DottedFlags } from './dotted-flags.js';
import { reportFailure } from './exit.js';
import { forgetEmptyVariables } from './flags.js';

const program = new Command('dray')
  .description('Plans routes for a fleet, and streams ever better plans.')
  .version(DRAY_VERSION)
  .showHelpAfterError('Add --help for usage.')
  .exitOverride()
  .addHelpText('after', '\nExamples:\n  dray solve examples/deliveries.json --time 5s\n  dray serve');
const dotted = new DottedFlags(process.argv.slice(2));
for (const addCommand of [
  addServe,
  addSolve,
  addValidate,
  addMatrix,
  addMap,
  addWorker,
  addRuns,
  addApps,
  addExperiments,
  addFlow,
  addKeys,
  addInit,
])
  addCommand(program, dotted);

forgetEmptyVariables();
handleOutputErrors();
await program.parseAsync(dotted.rest, { from: 'user' }).catch(reportFailure);
