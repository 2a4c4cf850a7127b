import { tap } from 'rxjs';
import { packFiles, unpackOutput } from '../../apps/index.js';
import { BUILT_IN, checkOptions } from '../../apps/options.js';
import { invalid, within } from '../../base/errors.js';
import { SEED_OPTION } from '../../formats/apps/solver-options.js';
import { decodeText } from '../../formats/text.js';
import { CreateAppRunRequest, type Instance, type Manifest, type RunResult } from '../../gen/dray/apps/v1/apps.js';
import type { AppOutput, AppRunRecord } from '../define/types.js';
import type { Step } from '../graph.js';
import { encodeValue, isPlainObject, plainJson } from '../values.js';
import { RESULT, type Artifacts, type Attempt, type TaskOrder } from '../workshop/messages.js';
import { seeThrough } from './attempt.js';
import type { Service } from './service.js';

interface Configuration {
  readonly input: unknown;
  readonly name?: string;
  readonly options?: Readonly<Record<string, unknown>>;
}

export class AppSteps {
  private readonly targets = new Map<Step, { instance: Instance; manifest: Manifest }>();

  constructor(private readonly service: Service) {}

  /** Before any step runs. A flow that is itself an app's run may not wait for another, which might never get its turn. */
  check(step: Step, isDeployed: boolean): Promise<void> {
    const { apps } = this.service;
    const { appId, instanceId, options, secretsCollectionId } = step.app!;
    return within(`step ${step.name}: `, async () => {
      const instance = await apps.getInstance({ appId, id: instanceId });
      const version = await apps.getVersion({ appId, id: instance.versionId });
      if (isDeployed && version.manifest!.type === 'flow')
        throw invalid('app', 'is a flow, which a deployed flow cannot run', appId);
      checkOptions(version, asText(options));
      if (secretsCollectionId) await apps.getSecrets({ appId, id: secretsCollectionId });
      this.targets.set(step, { instance, manifest: version.manifest! });
    });
  }

  async run(step: Step, order: TaskOrder, attempt: Attempt): Promise<Artifacts> {
    const { apps, host } = this.service;
    const { id: runId } = await apps.createAppRun(await this.requestOf(step, order));
    attempt.delegate(runId);
    attempt.write(`run ${runId} of ${step.app!.appId}\n`);
    const states = apps.watchAppRun({ runId }).pipe(
      tap(({ run, logs }) => {
        if (run!.status !== 'queued') attempt.begin();
        for (const { level, message } of logs)
          if (level === 'output' || level === 'warning')
            attempt.write(`${level === 'warning' ? 'warning: ' : ''}${message}\n`);
      }),
    );
    await seeThrough(states, attempt.signal, () => host.cancel(runId));
    const { run, logs, result } = await apps.getAppRun({ runId, withInput: false, withResult: true });
    if (run!.status !== 'succeeded')
      throw new Error(`the run ${runId} ${run!.status === 'failed' ? `failed: ${run!.error}` : 'was cancelled'}`);
    const output = await outputOf(result!, run!.format);
    const { applicationInstanceId: instanceId, applicationVersionId: versionId, options } = run!;
    const record: AppRunRecord = {
      id: runId,
      instanceId,
      versionId,
      options,
      logs: logs.map(({ message }) => message),
      output,
    };
    return { [RESULT]: encodeValue(step.definition.options.fullRun ? record : output, RESULT) };
  }

  private async requestOf(step: Step, order: TaskOrder): Promise<CreateAppRunRequest> {
    const { appId, instanceId, secretsCollectionId, options: own } = step.app!;
    const { instance, manifest } = this.targets.get(step)!;
    const {
      input,
      name = step.name,
      options: given = {},
    } = isConfiguration(order.input) ? order.input : { input: order.input };
    // With one seed, a solver's copies would all give much the same plan.
    const isUnseeded = manifest.type === BUILT_IN && step.repeat !== undefined && !(SEED_OPTION in instance.options);
    const options = { ...(isUnseeded && { [SEED_OPTION]: String(order.copy) }), ...asText(own), ...asText(given) };
    return CreateAppRunRequest.fromPartial({
      appId,
      instanceId,
      secretsCollectionId,
      name,
      options,
      input: await bytesOf(input, manifest.format),
    });
  }
}

function isConfiguration(value: unknown): value is Configuration {
  return (
    isPlainObject(value) &&
    'input' in value &&
    Object.keys(value).every((key) => ['input', 'name', 'options'].includes(key))
  );
}

function asText(options: Readonly<Record<string, unknown>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}

/** Text and bytes go as they are. For a multi-file app, an object is files by their paths. */
async function bytesOf(input: unknown, format: string): Promise<Uint8Array> {
  if (input instanceof Uint8Array) return input;
  if (input === undefined || typeof input === 'string') return Buffer.from(input ?? '');
  if (format !== 'multi-file' || !isPlainObject(input)) return Buffer.from(JSON.stringify(plainJson(input, 'input')));
  return packFiles(
    await Promise.all(
      Object.entries(input).map(async ([path, content]) => ({ path, bytes: await bytesOf(content, 'json') })),
    ),
  );
}

async function outputOf({ output, statisticsJson }: RunResult, format: string): Promise<AppOutput> {
  if (format !== 'multi-file') return JSON.parse(decodeText(output, 'output')!.text);
  const files = Object.fromEntries((await unpackOutput(output)).map(({ path, bytes }) => [path, bytes]));
  return { files, statistics: statisticsJson ? JSON.parse(statisticsJson) : undefined };
}
