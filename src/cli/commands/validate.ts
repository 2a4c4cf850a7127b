import type { Command } from 'commander';
import { DrayError, describeFault, type Findings } from '../../base/errors.js';
import type { ReadOptions } from '../../formats/request.js';
import { DEFAULT_MODEL_LIMITS } from '../../models/model.js';
import { BAD_INPUT } from '../exit.js';
import { count } from '../numbers.js';
import { printable } from '../printable.js';
import { loadRequest, takingRequestFile } from '../request-file.js';

export function addValidate(program: Command): void {
  takingRequestFile(program.command('validate'))
    .description('list every error and warning in a request, without solving it')
    .addHelpText('after', '\nExample:\n  dray validate examples/deliveries.json')
    .action(validate);
}

async function validate(file: string, flags: ReadOptions): Promise<void> {
  const { errors, warnings } = await examine(file, flags);
  const lines = [
    ...errors.map((fault) => `error: ${describeFault(fault)}`),
    ...warnings.map((fault) => `warning: ${describeFault(fault)}`),
    `${count(errors.length, 'error')}, ${count(warnings.length, 'warning')}`,
  ];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
  if (errors.length > 0) process.exitCode = BAD_INPUT;
}

/** Whatever keeps the file from being read is a finding like any other. */
async function examine(file: string, flags: ReadOptions): Promise<Findings> {
  try {
    const request = await loadRequest(file, flags);
    const { routing } = await import('../../models/routing/index.js');
    return await routing.validate(request, { limits: DEFAULT_MODEL_LIMITS, findInput: async () => undefined });
  } catch (error) {
    if (error instanceof DrayError && error.code !== 'internal') return { errors: error.faults, warnings: [] };
    throw error;
  }
}
