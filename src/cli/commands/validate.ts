import type { Command } from 'commander';
import { DrayError, describeFault, type Fault, type Findings } from '../../base/errors.js';
import { BAD_INPUT } from '../../base/exit.js';
import { printable } from '../../base/printable.js';
import { DEFAULT_MODEL_LIMITS } from '../../models/model.js';
import { sourceOf } from '../../roads/settings.js';
import type { DottedFlags } from '../dotted-flags.js';
import { count } from '../numbers.js';
import { loadRequest, takingRequestFile, type RequestFlags } from '../request-file.js';
import { openRoadsAloud, takingRoads, type RoadFlags } from '../road-flags.js';

type Flags = RequestFlags & RoadFlags;

const NOT_CHECKED = 'which kept the model from being checked any further';

export function addValidate(program: Command, dotted: DottedFlags): void {
  takingRoads(takingRequestFile(program.command('validate'), dotted))
    .description('list every error and warning in a request, without solving it')
    .addHelpText('after', '\nExample:\n  dray validate examples/deliveries.json')
    .action((file: string | undefined, flags: Flags) => validate(dotted.runner(file).input.path, flags, dotted));
}

async function validate(file: string, flags: Flags, dotted: DottedFlags): Promise<void> {
  const { errors, warnings, isChecked } = await examine(file, flags, dotted);
  const lines = [
    ...errors.map((fault) => `error: ${describeFault(fault)}`),
    ...warnings.map((fault) => `warning: ${describeFault(fault)}`),
    `${count(errors.length, 'error')}, ${isChecked ? count(warnings.length, 'warning') : NOT_CHECKED}`,
  ];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
  if (errors.length > 0) process.exitCode = BAD_INPUT;
}

/** Whatever keeps the file from being read is a finding like any other. */
async function examine(file: string, flags: Flags, dotted: DottedFlags): Promise<Findings & { isChecked: boolean }> {
  const fileWarnings: Fault[] = [];
  try {
    const loaded = await loadRequest(file, flags, dotted, (warning) => fileWarnings.push(warning));
    const { model, request, retell = (faults) => faults } = loaded;
    const { inFileTerms } = await import('../../formats/model-file.js');
    const roads = await sourceOf(await openRoadsAloud(flags));
    const { errors, warnings } = await inFileTerms(loaded, () =>
      model.validate(request, { limits: DEFAULT_MODEL_LIMITS, findInput: async () => undefined, roads }),
    );
    return { errors: retell(errors), warnings: [...fileWarnings, ...retell(warnings)], isChecked: true };
  } catch (error) {
    if (error instanceof DrayError && error.code !== 'internal' && error.code !== 'unavailable') {
      return { errors: error.faults, warnings: fileWarnings, isChecked: false };
    }
    throw error;
  }
}
