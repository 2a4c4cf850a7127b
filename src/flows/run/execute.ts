// A run, from its first row in the store to its last.
import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DrayError, fieldError } from '../../base/errors.js';
import { describeSystemError } from '../../base/system-error.js';
import { DRAY_VERSION } from '../../base/version.js';
import { generalError } from '../../runs/failure.js';
import type { FlowResult, RunOptions } from '../define/types.js';
import { messageOf } from '../launch/check.js';
import { descriptorsOf } from '../launch/files.js';
import type { Launch } from '../launch/launch.js';
import { userName } from '../launch/params.js';
import { describeGraph, outlineOf } from '../outline.js';
import { Pool } from '../pool.js';
import { ArtifactStore, type Stored } from '../store/artifacts.js';
import { OF_RUN, checkTags, labelOf, type RunDetails, type TaskRow } from '../store/records.js';
import { encodeValue } from '../values.js';
import { REPORT, RESULT, type Artifacts } from '../workshop/messages.js';
import { Conductor } from './conductor.js';
import { fileArtifact, type Earlier } from './earlier.js';
import { Journal } from './journal.js';
import { Performers, type Venue } from './performers.js';
import { Tasks } from './tasks.js';

export type ExecuteOptions = Pick<RunOptions, 'tags' | 'maxParallel' | 'signal' | 'link'> & {
  readonly earlier?: Earlier;
};

export async function execute(launch: Launch, venue: Venue, options: ExecuteOptions): Promise<FlowResult> {
  const { graph, params, config, files } = launch;
  const { store, profile, log } = venue;
  const { earlier, signal } = options;
  checkTags(options.tags ?? []);
  describeGraph(graph, DRAY_VERSION, options.link ?? false).forEach((line) => log(line));
  const runId = `${new Date().toJSON().slice(0, 19).replaceAll(/[-:]/g, '')}-${randomBytes(4).toString('hex')}`;
  const pool = new Pool(options.maxParallel ?? graph.maxParallel);
  const performers = new Performers(launch, { runId, params, config, files, place: profile.place }, venue, pool.size);
  const ending = new AbortController();
  const interruption = generalError('cancelled', 'the run was interrupted');
  const interrupt = (): void => ending.abort(interruption);
  setMaxListeners(0, ending.signal);
  if (signal?.aborted) interrupt();
  signal?.addEventListener('abort', interrupt);
  try {
    await performers.prepare(ending.signal);
    const contents = earlier?.contents ?? new ArtifactStore(store, profile.bucket);
    const journal = await openJournal(runId, launch, venue, contents, options, performers.remote?.kept);
    log(`Run ${runId}${profile.viewer ? `: ${profile.viewer}/#/flows/${runId}` : ''}`);
    const onResult = (task: TaskRow, artifacts: Artifacts): Promise<void> =>
      copyReport(venue, graph.name, task, artifacts);
    const perform = performers.perform.bind(performers);
    const tasks = new Tasks({ runId, launch, pool, journal, contents, earlier, ending, log, perform, onResult });
    try {
      const { result, byStep } = await new Conductor(graph, launch.input, tasks.doStep.bind(tasks)).conduct();
      journal.noteArtifacts(OF_RUN, { [RESULT]: await contents.put(encodeValue(result, RESULT)) });
      await journal.end({ status: 'succeeded' });
      return {
        runId,
        result,
        resultOf: (step) => resultIn(byStep, typeof step === 'string' ? step : step.step) as never,
      };
    } catch (error) {
      ending.abort(error);
      const cause: unknown = ending.signal.reason;
      await pool.join();
      await journal
        .end({ status: cause === interruption ? 'canceled' : 'failed', error: messageOf(cause) })
        .catch(() => undefined);
      if (!(cause instanceof DrayError)) throw cause;
      const advice = { path: '', message: `the run ${runId} keeps what had finished, and can be resumed` };
      throw new DrayError(cause.code === 'invalid' ? 'cancelled' : cause.code, [...cause.faults, advice]);
    }
  } finally {
    signal?.removeEventListener('abort', interrupt);
    await performers.close();
  }
}

async function openJournal(
  id: string,
  { graph, params, config, input, files }: Launch,
  { store, caller, appRunId }: Venue,
  contents: ArtifactStore,
  { earlier, tags = earlier?.run.tags ?? [] }: ExecuteOptions,
  kept: Readonly<Record<string, Stored>> = {},
): Promise<Journal> {
  const details: RunDetails = {
    description: graph.description,
    steps: outlineOf(graph),
    returned: graph.returned?.label,
    files: descriptorsOf(files),
    systemTags: [`user:${appRunId ? caller.owner || userName() : userName()}`, `version:${DRAY_VERSION}`],
    bucket: contents.root,
    resumedFrom: earlier?.run.id,
  };
  const run = { id, flow: graph.name, owner: caller.owner, appRunId, details: JSON.stringify(details) };
  const journal = new Journal(store, contents, run, [...tags, ...details.systemTags]);
  const stored = { ...kept };
  for (const [name, value] of Object.entries({ params, config, input }))
    stored[name] = await contents.put(encodeValue(value, name));
  for (const [name, { hash, bytes }] of Object.entries(files))
    stored[fileArtifact(name)] = await contents.putFile(hash, bytes);
  journal.noteArtifacts(OF_RUN, stored);
  await journal.commit();
  return journal;
}

/** The store has it in any case. */
async function copyReport({ profile, log }: Venue, flow: string, task: TaskRow, artifacts: Artifacts): Promise<void> {
  if (profile.reports === undefined || !(REPORT in artifacts)) return;
  const folder = join(profile.reports, flow, task.runId);
  await mkdir(folder, { recursive: true })
    .then(() => writeFile(join(folder, `${labelOf(task)}.html`), artifacts[REPORT].bytes))
    .catch((error: unknown) => log(`warning: the report cannot be copied to ${folder}: ${describeSystemError(error)}`));
}

function resultIn(byStep: ReadonlyMap<string, unknown>, name: string): unknown {
  if (!byStep.has(name)) throw fieldError('not-found', 'step', 'is not in the flow', name);
  return byStep.get(name);
}
