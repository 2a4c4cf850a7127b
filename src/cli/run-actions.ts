import { lastValueFrom, tap } from 'rxjs';
import { DrayError } from '../base/errors.js';
import { jsonLine } from '../base/printable.js';
import { RunResult } from '../gen/dray/apps/v1/apps.js';
import { GetRunRequest, ListRunsRequest, RunStatus, type GetRunResponse } from '../gen/dray/runs/v1/runs.js';
import { findModel } from '../models/registry.js';
import { generalError } from '../runs/failure.js';
import { StoredRuns, directHost } from '../runs/run-service.js';
import type { RunService } from '../runs/store-services.js';
import { PROGRAM } from '../runs/store/tables.js';
import { clientOptions } from './client-flags.js';
import { confirmDeletion } from './confirm.js';
import { jsonWriter } from './plan-file.js';
import { ProgressLine } from './progress-line.js';
import { describeProgress, describeRun, runJson, runTable } from './run-views.js';
import { withStore, type StoreFlags } from './store-flags.js';

interface ListFlags extends StoreFlags {
  readonly status?: string;
  readonly model?: string;
  readonly since?: Date;
  readonly until?: Date;
  readonly limit: number;
  readonly page?: string;
}

export async function listRuns(flags: ListFlags): Promise<void> {
  const { model, since, until, limit: pageSize, page: pageToken } = flags;
  const status = RunStatus[flags.status?.toUpperCase() as keyof typeof RunStatus];
  const request = ListRunsRequest.fromPartial({ status, model, since, until, pageSize, pageToken });
  const { runs, nextPageToken } = await withRuns(flags, (service) => service.listRuns(request));
  if (!process.stdout.isTTY) return void process.stdout.write(jsonLine({ runs: runs.map(runJson), nextPageToken }));
  process.stdout.write(runs.length > 0 ? runTable(runs) : 'No runs.\n');
  if (nextPageToken) process.stdout.write(`For more, add --page ${nextPageToken}\n`);
}

export async function showRun(flags: StoreFlags & { plan: boolean; request: boolean }, runId: string): Promise<void> {
  const request = { runId, withPlan: flags.plan, withRequest: flags.request };
  const found = await withRuns(flags, (service) => service.getRun(request));
  const { run, logs, costs } = found;
  if (flags.plan || flags.request) await printPart(found, flags.plan ? 'plan' : 'request');
  else
    process.stdout.write(
      process.stdout.isTTY ? describeRun(found) : jsonLine({ ...(run && runJson(run)), logs, costs }),
    );
}

export async function watchRun(flags: StoreFlags, runId: string): Promise<void> {
  const progress = new ProgressLine(process.stderr);
  const found = await withRuns(flags, async (service) => {
    const changes = service
      .watchRun({ runId })
      .pipe(tap(({ run }) => run && progress.showState(RunStatus[run.status], describeProgress(run))));
    await lastValueFrom(changes).finally(() => progress.clear());
    return service.getRun(GetRunRequest.fromPartial({ runId, withPlan: true }));
  });
  if (found.plan && found.run?.model === PROGRAM)
    process.stdout.write(RunResult.decode(new Uint8Array(found.plan)).output);
  else if (found.plan) await printPart(found, 'plan');
  if (found.run?.status === RunStatus.SUCCEEDED) return;
  const lines = (found.run?.error || 'the run was cancelled').split('\n');
  throw new DrayError(
    'cancelled',
    lines.map((message) => ({ path: '', message })),
  );
}

export async function cancelRun(flags: StoreFlags, runId: string): Promise<void> {
  await withRuns(flags, (service) => service.cancelRun({ runId }));
}

export async function deleteRun(flags: StoreFlags & { confirm?: true }, runId: string): Promise<void> {
  await confirmDeletion(flags, 'the run, with its request and its plan');
  await withRuns(flags, (service) => service.deleteRun({ runId }));
}

async function withRuns<T>(flags: StoreFlags, work: (service: RunService) => Promise<T>): Promise<T> {
  if (flags.server) {
    const { RunsClient } = await import('../rpc/client.js');
    const client = new RunsClient(flags.server, await clientOptions(flags));
    return work(client).finally(() => client.close());
  }
  return withStore(flags, false, (store) => work(new StoredRuns(store, directHost(store), undefined)));
}

async function printPart({ run, ...parts }: GetRunResponse, part: 'plan' | 'request'): Promise<void> {
  const bytes = parts[part];
  if (run?.model === PROGRAM) throw generalError('conflict', `a program's run has no ${part}; see \`dray apps runs\``);
  if (bytes === undefined) throw generalError('conflict', `the run has no ${part}`);
  const model = findModel(run?.model ?? '');
  if (part === 'plan') process.stdout.write((await jsonWriter(model))([model.response.decode(bytes)]));
  else process.stdout.write(jsonLine(model.request.toJson(model.request.decode(bytes))));
}
