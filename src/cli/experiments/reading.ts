import { runsCsv, summariesCsv } from '../../experiments/csv.js';
import { RUN_HEADS, runRow } from '../apps/views.js';
import { confirmDeletion } from '../confirm.js';
import type { LabFlags } from '../lab-flags.js';
import { listing, print } from '../printing.js';
import { withLab } from '../with-lab.js';
import { seeThrough } from './launch.js';
import { printExperiment, printExperiments } from './views.js';

interface Flags extends LabFlags {
  readonly kind?: string;
  readonly indicator?: string[];
  readonly csv?: true;
  readonly intent?: string;
}

export async function listExperiments(flags: Flags, appId: string): Promise<void> {
  printExperiments(await withLab(flags, false, ({ experiments }) => experiments.listExperiments({ appId })));
}

export async function showExperiment(flags: Flags, appId: string, id: string): Promise<void> {
  const { kind, indicator: indicators } = flags;
  const experiment = await withLab(flags, false, ({ experiments }) =>
    experiments.getExperiment({ appId, id, kind, indicators }),
  );
  if (flags.csv) process.stdout.write(summariesCsv(experiment.results!));
  else printExperiment(experiment);
}

export async function watchExperiment(flags: Flags, appId: string, id: string): Promise<void> {
  await withLab(flags, false, (lab) => seeThrough(lab, { appId, id, kind: flags.kind ?? '' }, flags));
}

export async function listExperimentRuns(flags: Flags, appId: string, id: string): Promise<void> {
  const list = await withLab(flags, false, ({ experiments }) =>
    experiments.listExperimentRuns({ appId, id, kind: flags.kind }),
  );
  if (flags.csv) return void process.stdout.write(runsCsv(list.runs));
  const rows = list.runs.map(({ run, optionSet }) => [...runRow({ ...run!, name: run!.inputId }), optionSet]);
  print('experiments.v1.ListExperimentRunsResponse', list, () => listing('runs', [...RUN_HEADS, 'Option set'], rows));
}

export async function startExperiment(flags: Flags, appId: string, id: string): Promise<void> {
  printExperiment(
    await withLab(flags, false, ({ experiments }) => experiments.startExperiment({ appId, id, kind: flags.kind })),
  );
}

export async function stopExperiment(flags: Flags, appId: string, id: string): Promise<void> {
  const { kind, intent } = flags;
  printExperiment(
    await withLab(flags, false, ({ experiments }) => experiments.stopExperiment({ appId, id, kind, intent })),
  );
}

export async function deleteExperiment(flags: Flags, appId: string, id: string): Promise<void> {
  await confirmDeletion(flags, `the experiment ${id} of ${appId}`);
  await withLab(flags, false, ({ experiments }) => experiments.deleteExperiment({ appId, id, kind: flags.kind }));
}
