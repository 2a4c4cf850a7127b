import type { Command } from 'commander';
import { DrayError, describeFault, type Fault, type Findings } from '../../base/errors.js';
import { BAD_INPUT } from '../../base/exit.js';
import { printable } from '../../base/printable.js';
import { DEFAULT_MODEL_LIMITS } from '../../models/model.js';
import { sourceOf } from '../../roads/settings.js';
import { count } from '../numbers.js';
import { loadRequest, takingRequestFile, type RequestFlags } from '../request-file.js';
import { openRoadsAloud, takingRoads, type RoadFlags } from '../road-flags.js';
import { inSheetTerms } from '../sheet-files.js';

const NOT_CHECKED = 'which kept the model from being checked any further';

export function addValidate(program: Command): void {
  takingRoads(takingRequestFile(program.command('validate')))
    .description('list every error and warning in a request, without solving it')
    .addHelpText('after', '\nExample:\n  dray validate examples/deliveries.json')
    .action(validate);
}

async function validate(file: string, flags: RequestFlags & RoadFlags): Promise<void> {
  const { errors, warnings, isChecked } = await examine(file, flags);
  const lines = [
    ...errors.map((fault) => `error: ${describeFault(fault)}`),
    ...warnings.map((fault) => `warning: ${describeFault(fault)}`),
    `${count(errors.length, 'error')}, ${isChecked ? count(warnings.length, 'warning') : NOT_CHECKED}`,
  ];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
  if (errors.length > 0) process.exitCode = BAD_INPUT;
}

/** Whatever keeps the file from being read is a finding like any other. */
async function examine(file: string, flags: RequestFlags & RoadFlags): Promise<Findings & { isChecked: boolean }> {
  const fileWarnings: Fault[] = [];
  try {
    const { model, request, sheets } = await loadRequest(file, flags, (warning) => fileWarnings.push(warning));
    const roads = await sourceOf(await openRoadsAloud(flags));
    const { errors, warnings } = await inSheetTerms(sheets, () =>
      model.validate(request, { limits: DEFAULT_MODEL_LIMITS, findInput: async () => undefined, roads }),
    );
    const retell = (faults: readonly Fault[]): readonly Fault[] => sheets?.retelling.faults(faults) ?? faults;
    return { errors: retell(errors), warnings: [...fileWarnings, ...retell(warnings)], isChecked: true };
  } catch (error) {
    if (error instanceof DrayError && error.code !== 'internal' && error.code !== 'unavailable') {
      return { errors: error.faults, warnings: fileWarnings, isChecked: false };
    }
    throw error;
  }
}
