import { tap } from 'rxjs';
import { FAILED } from '../../base/exit.js';
import type { Experiment, ExperimentName } from '../../gen/dray/experiments/v1/experiments.js';
import type { LabFlags } from '../lab-flags.js';
import { count } from '../numbers.js';
import { tell } from '../printing.js';
import { ProgressLine } from '../progress-line.js';
import { outlastingRestarts, untilInterrupted } from '../waiting.js';
import type { LabCalls } from '../with-lab.js';
import { describeProgress, printExperiment, verdictLines } from './views.js';

/** After this long with no run at work, the user is told why that may be. */
const IDLE_MS = 10_000;

export type Design = NonNullable<Parameters<LabCalls['experiments']['createExperiment']>[0]>['design'];

export interface LaunchFlags extends LabFlags {
  readonly id?: string;
  readonly dryRun?: true;
  readonly detach?: true;
  readonly start?: true;
  readonly indicator?: string[];
}

/** Makes an experiment, and sees it through unless it is an online test. */
export async function launch(lab: LabCalls, flags: LaunchFlags, appId: string, design: Design): Promise<void> {
  const { id, name, description, start, dryRun } = flags;
  const made = await lab.experiments.createExperiment({ appId, id, name, description, design, start, dryRun });
  const isOnline = design?.switchback ?? design?.shadow;
  if (!isOnline)
    tell(`${dryRun ? 'It would have' : `The experiment ${made.id} has`} ${count(made.progress!.total, 'run')}.`);
  if (isOnline || dryRun || flags.detach) printExperiment(made);
  else await seeThrough(lab, made, flags);
}

/** The exit code says whether it failed. */
export async function seeThrough(
  lab: LabCalls,
  { appId, id, kind }: ExperimentName,
  flags: LaunchFlags,
): Promise<void> {
  const { experiments } = lab;
  const progress = new ProgressLine(process.stderr);
  const idleNote = (): void =>
    progress.note('warning: no run is at work; other runs have the slots, or no worker is connected');
  let idling: NodeJS.Timeout | undefined;
  const states = outlastingRestarts(() => experiments.watchExperiment({ appId, id, kind })).pipe(
    tap((state) => {
      clearTimeout(idling);
      if (state.progress!.running === 0 && state.progress!.queued > 0) idling = setTimeout(idleNote, IDLE_MS);
      progress.showState(state.status, describeProgress(state));
    }),
  );
  const again = flags.typedForRuns?.length ? `, with the same ${flags.typedForRuns.join(' and ')},` : '';
  await untilInterrupted(
    states,
    `\`dray experiments watch ${appId} ${id}\`${again} goes on with it, and \`stop\` ends it`,
  ).finally(() => {
    clearTimeout(idling);
    progress.clear();
  });
  const experiment = await experiments.getExperiment({ appId, id, kind, indicators: flags.indicator });
  printExperiment(experiment);
  // A CI's log should say why, with no JSON to read.
  if (!process.stdout.isTTY) verdictLines(experiment).forEach(tell);
  await tellFirstFailure(lab, experiment);
  if (experiment.status !== 'completed' || experiment.results!.passed === false) process.exitCode = FAILED;
}

async function tellFirstFailure({ experiments }: LabCalls, { appId, id, kind, progress }: Experiment): Promise<void> {
  if (progress!.failed === 0) return;
  const { runs } = await experiments.listExperimentRuns({ appId, id, kind });
  const run = runs.find((trial) => trial.run!.status === 'failed')!.run!;
  tell(
    `warning: ${count(progress!.failed, 'run')} failed; the first, ${run.id} on ${run.inputId}: ${run.error.split('\n')[0]}`,
  );
}
