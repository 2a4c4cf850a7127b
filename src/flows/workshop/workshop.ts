import { delimiter } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Warden } from '../../apps/process/warden.js';
import { remembered } from '../../base/memo.js';
import type { Installed } from '../environments/install.js';
import { berth } from '../launch/berth.js';
import type { Code } from '../launch/code.js';
import type { Artifacts, Attempt, Kit, TaskOrder } from './messages.js';
import { runScript } from './script.js';
import { StepProcess } from './step-process.js';

const HOST = 'host';

export interface WorkshopSettings {
  readonly kit: Kit;
  readonly code?: Pick<Code, 'bundle' | 'packageFolders'>;
  /** The Python steps', by step. */
  readonly scripts: Readonly<Record<string, string>>;
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** How many processes are kept between tasks. */
  readonly mostIdle: number;
}

/** Does one run's tasks in other processes of this machine. A process does one task at a time, in one environment. */
export class Workshop {
  private warden?: Promise<Warden>;
  private readonly berths = new Map<string, Promise<string>>();
  /** The least recently used is first. */
  private idle: { key: string; process: StepProcess }[] = [];

  /** Unless it is lent a warden, it starts and ends one of its own. */
  constructor(
    private readonly settings: WorkshopSettings,
    private readonly lent?: { readonly warden: Warden; readonly scratch: string },
  ) {}

  async do(order: TaskOrder, environment: Installed | undefined, attempt: Attempt): Promise<Artifacts> {
    const { kit, scripts, cwd } = this.settings;
    const warden = this.lent?.warden ?? (await (this.warden ??= Warden.start()));
    const env = this.variablesOf(environment);
    if (Object.hasOwn(scripts, order.step))
      return runScript(
        { path: scripts[order.step], python: environment?.python, cwd, env },
        kit,
        order,
        attempt,
        warden,
      );

    const key = environment?.hash ?? HOST;
    const at = this.idle.findLastIndex((it) => it.key === key && it.process.isAlive);
    const process = at >= 0 ? this.idle.splice(at, 1)[0].process : await this.start(key, environment, warden, attempt);
    try {
      attempt.begin();
      return await process.ask({ type: 'task', order }, attempt);
    } finally {
      this.idle = [...this.idle, { key, process }].filter((it) => it.process.isAlive);
      if (this.idle.length > this.settings.mostIdle) this.idle.shift()!.process.kill();
    }
  }

  async close(): Promise<void> {
    for (const { process } of this.idle.splice(0)) process.kill();
    await (await this.warden)?.close();
  }

  private async start(
    key: string,
    environment: Installed | undefined,
    warden: Warden,
    { signal }: Attempt,
  ): Promise<StepProcess> {
    const { kit, code, cwd } = this.settings;
    const folders = environment?.nodePackages ?? code!.packageFolders;
    const path = await remembered(this.berths, key, async () =>
      berth(this.lent?.scratch ?? (await warden.newFolder('flow-')), code!.bundle, folders),
    );
    const started = new StepProcess(
      { node: environment?.node ?? process.execPath, cwd, env: this.variablesOf(environment) },
      warden,
    );
    try {
      // The launcher has already shown what the file prints as it loads.
      await started.ask({ type: 'load', url: pathToFileURL(path).href, kit }, { signal, write: () => undefined });
      return started;
    } catch (error) {
      started.kill();
      throw error;
    }
  }

  private variablesOf(environment: Installed | undefined): NodeJS.ProcessEnv {
    const { env } = this.settings;
    return environment
      ? { ...env, NODE_PATH: undefined, PATH: [...environment.programs, env.PATH].join(delimiter) }
      : env;
  }
}
