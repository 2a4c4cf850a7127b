import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { lastValueFrom, tap } from 'rxjs';
import { DrayError, invalid } from '../../base/errors.js';
import { onInterrupt } from '../../base/interrupt.js';
import { OutFile } from '../../base/out-file.js';
import { printWarning } from '../../base/printable.js';
import type { AppRun, RunResult } from '../../gen/dray/apps/v1/apps.js';
import type { LabFlags } from '../lab-flags.js';
import { count } from '../numbers.js';
import { tell } from '../printing.js';
import { outlastingRestarts, untilInterrupted } from '../waiting.js';
import { withLab, type LabCalls } from '../with-lab.js';
import { readAppInput } from './input-file.js';
import { printAppRun, printAppRuns } from './views.js';

interface SavingFlags extends LabFlags {
  readonly out?: string;
  readonly assets?: string;
}

interface RunFlags extends SavingFlags {
  readonly option?: Record<string, string>;
  readonly instance?: string;
  readonly secrets?: string;
  readonly inputId?: string;
  readonly fleet?: string;
  readonly timeout?: number;
  readonly detach?: true;
}

export async function runApp(flags: RunFlags, appId: string, path?: string): Promise<void> {
  const {
    inputId,
    option: options,
    instance: instanceId,
    secrets: secretsCollectionId,
    timeout: timeoutSeconds,
  } = flags;
  if (inputId && (path ?? flags.fleet)) throw invalid('--input-id', 'cannot be used with a file as well');
  if (!inputId && path === undefined && process.stdin.isTTY)
    throw invalid('input', 'is needed: name a file or a folder, or pipe one in');
  const { name, content: input } = inputId
    ? ({} as { name?: string; content?: Uint8Array })
    : await readAppInput(path ?? '-', flags.fleet);
  await withLab(flags, true, async (lab) => {
    const { id } = await lab.apps.createAppRun({
      appId,
      instanceId,
      name,
      input,
      inputId,
      options,
      secretsCollectionId,
      timeoutSeconds,
    });
    if (flags.detach) return void process.stdout.write(`${id}\n`);
    tell(`Run ${id}`);
    onInterrupt(() => void lab.cancelRun(id).catch(() => undefined));
    await deliver(lab, flags, id, lastValueFrom(watchAloud(lab, id)));
  });
}

export async function awaitAppRun(flags: SavingFlags, runId: string): Promise<void> {
  await withLab(flags, false, (lab) =>
    deliver(lab, flags, runId, untilInterrupted(watchAloud(lab, runId), 'the run is not cancelled')),
  );
}

export async function listAppRuns(
  flags: LabFlags & { instance?: string; status?: string; limit: number; page?: string },
  appId: string,
): Promise<void> {
  const { instance: instanceId, status, limit: pageSize, page: pageToken } = flags;
  printAppRuns(
    await withLab(flags, false, ({ apps }) => apps.listAppRuns({ appId, instanceId, status, pageSize, pageToken })),
  );
}

export async function showAppRun(flags: LabFlags & { input?: true }, runId: string): Promise<void> {
  const found = await withLab(flags, false, ({ apps }) => apps.getAppRun({ runId, withInput: flags.input }));
  if (flags.input) process.stdout.write(found.input ?? '');
  else printAppRun(found);
}

function watchAloud({ apps }: LabCalls, runId: string): ReturnType<LabCalls['apps']['watchAppRun']> {
  // Each watch begins with the whole log.
  let [heard, shown] = [0, 0];
  const watch = (): ReturnType<typeof apps.watchAppRun> => {
    heard = 0;
    return apps.watchAppRun({ runId });
  };
  return outlastingRestarts(watch).pipe(
    tap(({ logs }) => {
      for (const { level, message } of logs) {
        if (++heard <= shown) continue;
        shown = heard;
        if (level === 'warning') printWarning(message);
        else if (level === 'output') tell(message);
      }
    }),
  );
}

async function deliver({ apps }: LabCalls, flags: SavingFlags, runId: string, ending: Promise<unknown>): Promise<void> {
  await ending;
  const { run, result } = await apps.getAppRun({ runId, withResult: true });
  if (result) await save(run!, result, flags);
  if (run!.status === 'succeeded') return;
  const lines = (run!.error || 'the run was cancelled').split('\n');
  throw new DrayError(
    'cancelled',
    lines.map((message) => ({ path: '', message })),
  );
}

async function save({ id, format }: AppRun, { output, assets }: RunResult, flags: SavingFlags): Promise<void> {
  if (format === 'multi-file') {
    await saveFiles(flags.out ?? id, '--out', await (await import('../../apps/index.js')).unpackOutput(output));
  } else if (flags.out) {
    await new OutFile(flags.out).saveOrPrint(output);
  } else {
    process.stdout.write(output);
  }
  if (flags.assets === undefined) return;
  // A document's assets may have any names, and the same.
  const nameOf = (name: string, at: number): string =>
    format === 'json' ? `${at + 1}-${name.replaceAll(/[^\w.-]+/g, '-').slice(0, 100)}.json` : name;
  await saveFiles(
    flags.assets,
    '--assets',
    assets.map(({ name, content }, at) => ({ path: nameOf(name, at), bytes: content })),
  );
}

async function saveFiles(
  folder: string,
  flag: string,
  files: readonly { path: string; bytes: Uint8Array }[],
): Promise<void> {
  const { innerPath } = await import('../../apps/paths.js');
  for (const { path, bytes } of files) {
    const file = new OutFile(join(folder, innerPath('output', path)), flag);
    // Saving then says what is wrong.
    await mkdir(dirname(file.path), { recursive: true }).catch(() => undefined);
    await file.save([bytes]);
  }
  tell(`Wrote ${count(files.length, 'file')} to ${folder}.`);
}
