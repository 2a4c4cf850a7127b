import { writeFileSync } from 'node:fs';
import { Argument, Command } from 'commander';
import { solveRequestSchema } from '../dist/schema/routing.js';
import { DEFAULT_JOBS, MODEL_KINDS, generateModel, type ModelKind } from './models/index.js';

const program = new Command('npm run bench --');
program
  .command('generate')
  .description('write a generated model to a file, as a request for `dray solve`')
  .addArgument(new Argument('<kind>').choices(MODEL_KINDS))
  .argument('<file>')
  .option('--jobs <count>', 'how many jobs', Number, DEFAULT_JOBS)
  .option('--seed <seed>', 'which city and orders', Number, 1)
  .action((kind: ModelKind, file: string, { jobs, seed }: { jobs: number; seed: number }) => {
    const request = solveRequestSchema.fromJson({ model: generateModel(kind, jobs, seed) });
    writeFileSync(file, `${JSON.stringify(solveRequestSchema.toJson(request))}\n`);
  });
await program.parseAsync();
