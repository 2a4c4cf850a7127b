// Sends each task where it is to be done: to an app, a worker, a process here, or this process.
import { invalid, within } from '../../base/errors.js';
import { remembered } from '../../base/memo.js';
import type { Caller } from '../../runs/caller.js';
import type { Store } from '../../runs/store/store.js';
import { install, type Installed } from '../environments/install.js';
import { findPython } from '../environments/python.js';
import { Environments, type LockedEnvironment } from '../environments/registry.js';
import { isLocked, resolveFor, resolveSteps, type StepEnvironments } from '../environments/steps.js';
import type { Step } from '../graph.js';
import { applyCheck } from '../launch/check.js';
import type { Launch } from '../launch/launch.js';
import type { ResolvedProfile } from '../profile.js';
import type { RemoteSteps } from '../remote/remote-steps.js';
import { decodeValue, encodeValue } from '../values.js';
import { RESULT, type Artifacts, type Attempt, type Kit, type TaskOrder } from '../workshop/messages.js';
import { perform } from '../workshop/perform.js';
import { Workshop } from '../workshop/workshop.js';
import type { AppSteps } from './app-steps.js';
import { untilAborted } from './attempt.js';
import type { LocalSettings, Service } from './service.js';

export interface Venue {
  readonly store: Store;
  readonly profile: Pick<ResolvedProfile, 'place' | 'bucket' | 'usesWorkers' | 'reports' | 'viewer'>;
  readonly caller: Caller;
  readonly local?: LocalSettings;
  /** Set if the flow runs as an app. */
  readonly appRunId?: string;
  /** Those that a deploy has fixed, or none if they are switched off. Absent, they are resolved. */
  readonly environments?: StepEnvironments;
  readonly log: (line: string) => void;
}

export class Performers {
  private readonly registry: Environments;
  private readonly workshop: Workshop;
  private readonly installed = new Map<string, Promise<Installed>>();
  private environments: StepEnvironments = {};
  private service?: Service;
  private apps?: AppSteps;
  remote?: RemoteSteps;

  constructor(
    private readonly launch: Launch,
    private readonly kit: Kit,
    private readonly venue: Venue,
    private readonly slots: number,
  ) {
    this.registry = new Environments(venue.store);
    this.workshop = new Workshop({
      kit,
      code: launch.code,
      scripts: launch.scripts,
      cwd: process.cwd(),
      env: process.env,
      mostIdle: slots,
    });
  }

  /** Finds out, before any step runs, whether each can. */
  async prepare(signal: AbortSignal): Promise<void> {
    const { launch, venue } = this;
    const { steps } = launch.graph;
    const [appSteps, remoteSteps] = [steps.filter(({ app }) => app), steps.filter((step) => this.isRemote(step))];
    if (appSteps.length + remoteSteps.length > 0)
      this.service = await (
        await import('./service.js')
      ).openService(venue.store, venue.profile.place, venue.caller, this.slots, venue.local);
    if (appSteps.length > 0) this.apps = new (await import('./app-steps.js')).AppSteps(this.service!);
    for (const step of appSteps) await this.apps!.check(step, venue.appRunId !== undefined);
    if (remoteSteps.length > 0)
      this.remote = await (
        await import('../remote/remote-steps.js')
      ).RemoteSteps.open(this.service!, launch, this.kit, remoteSteps, venue.caller);

    this.environments = venue.environments ?? (await resolveSteps(this.registry, launch.graph, venue.log, { signal }));
    for (const step of steps.filter(({ app }) => !app)) {
      const environment = Object.hasOwn(this.environments, step.name) ? this.environments[step.name] : undefined;
      const place = `step ${step.name}`;
      if (!launch.code && step.definition.kind === 'code' && (environment || this.isRemote(step)))
        throw invalid(place, "needs a process of its own; give run() the flow's file, or use runFlow");
      if (this.isRemote(step)) continue;
      if (environment && isLocked(environment)) await within(`${place}: `, () => this.install(environment));
      if (!environment && step.definition.kind === 'python') await within(`${place}: `, () => findPython());
    }
  }

  async perform(
    step: Step,
    order: TaskOrder,
    attempt: Attempt,
  ): Promise<{ artifacts: Artifacts; environment?: string }> {
    if (step.app) return { artifacts: await this.apps!.run(step, order, attempt) };
    const declared = Object.hasOwn(this.environments, step.name) ? this.environments[step.name] : undefined;
    const environment =
      !declared || isLocked(declared)
        ? declared
        : await resolveFor(this.registry, step, declared, { signal: attempt.signal });
    const artifacts = await this.performCode(step, order, environment, attempt);
    const { output } = step.definition.options;
    const checked = output && {
      [RESULT]: encodeValue(await applyCheck(output, decodeValue(artifacts[RESULT]), RESULT), RESULT),
    };
    return { artifacts: { ...artifacts, ...checked }, environment: environment?.hash };
  }

  async close(): Promise<void> {
    await Promise.all([this.workshop.close(), this.service?.plant.close()]);
  }

  private async performCode(
    step: Step,
    order: TaskOrder,
    environment: LockedEnvironment | undefined,
    attempt: Attempt,
  ): Promise<Artifacts> {
    const { code, flow, parsedFiles } = this.launch;
    if (this.isRemote(step)) return this.remote!.run(step, order, environment, attempt);
    if (code || step.definition.kind === 'python')
      return this.workshop.do(order, environment && (await this.install(environment)), attempt);
    attempt.begin();
    return untilAborted(
      perform(flow, this.kit, parsedFiles, { ...order, input: structuredClone(order.input) }, attempt),
      attempt.signal,
    );
  }

  private install(environment: LockedEnvironment): Promise<Installed> {
    return remembered(this.installed, environment.hash, () => install(this.venue.store, environment));
  }

  private isRemote({ remote }: Step): boolean {
    return remote !== undefined && this.venue.profile.usesWorkers;
  }
}
