import type { Logger } from 'pino';
import type { Roads } from '../roads/settings.js';
import { Dispatcher } from './dispatcher.js';
import { Executor } from './executor.js';
import { Keeper } from './keeper.js';
import type { Launchers } from './launcher.js';
import type { Limits } from './limits.js';
import { PRESENCE_MS, Presence } from './presence.js';
import type { SharedQueue } from './shared-queue.js';
import type { Scope } from './store/holds.js';
import type { Retention } from './store/retention.js';
import type { Store, StorePlace } from './store/store.js';

const DISPATCH_MS = 1000;

/** With a `database`, runs go through the shared queue. */
export interface PlantSettings extends StorePlace {
  readonly limits: Limits;
  readonly roads?: Roads;
  /** Whether this process takes runs from that queue. */
  readonly isWorker: boolean;
  /** A command, which does only the runs that it waits for, and those only if no server will. */
  readonly isGuest?: boolean;
  readonly retention?: Retention;
  readonly launchers?: Launchers;
}

/** The machinery that a server, a worker and a command all run on a store. */
export class Plant {
  readonly executor: Executor;
  readonly keeper: Keeper;
  private readonly adopted: Scope = { runIds: [], experimentKeys: [] };
  private readonly dispatcher?: Dispatcher;
  private readonly presence?: Presence;

  private constructor(
    readonly store: Store,
    readonly queue: SharedQueue | undefined,
    private readonly settings: PlantSettings,
    readonly log: Logger,
  ) {
    const { limits, roads, launchers, isWorker, isGuest, dataDir } = settings;
    this.executor = new Executor(store, limits, log, roads, launchers);
    this.keeper = new Keeper(store, this.executor, queue, log, isGuest);
    if (!queue) this.presence = new Presence(dataDir);
    if (!queue || isWorker)
      this.dispatcher = new Dispatcher(store.holds, this.executor, !queue, isGuest ? this.adopted : undefined);
  }

  /** It is ready for work, but looks for none until it is started. */
  static async open(store: Store, settings: PlantSettings, log: Logger): Promise<Plant> {
    const { database } = settings;
    const queue = database ? await (await import('./shared-queue.js')).SharedQueue.open(database, log) : undefined;
    const plant = new Plant(store, queue, settings, log);
    if (!settings.isGuest)
      await plant.executor.warmUp().catch((error: Error) => plant.close().then(() => Promise.reject(error)));
    return plant;
  }

  async start(): Promise<void> {
    const { keeper, presence, settings } = this;
    keeper.start(settings.retention);
    if (presence && !settings.isGuest) {
      await presence.show();
      keeper.repeat(PRESENCE_MS, () => presence.show());
    }
    const { searches, flows } = this.executor.scheduler;
    for (const lane of [searches, flows]) lane.turnEnded.subscribe(() => this.lookForWork());
    keeper.repeat(DISPATCH_MS, () => this.dispatch());
    if (settings.isWorker) await this.queue?.work(this.executor);
  }

  /** Gets a live run that has been stored on its way. Should this fail, a keeper sees to it at its next tick. */
  async hasten(runId: string): Promise<void> {
    const { queue, executor, settings } = this;
    if (queue) await queue.offer([{ id: runId, attempts: 0 }]).catch(() => undefined);
    else if (!settings.isGuest) await executor.take(runId).catch(() => undefined);
  }

  lookForWork(): void {
    this.dispatch().catch(() => undefined);
  }

  /** Says that a caller waits for these runs. */
  adopt(kind: keyof Scope, id: string): void {
    if (!this.settings.isGuest) return;
    this.adopted[kind].push(id);
    this.lookForWork();
  }

  /** The store stays open. */
  async close(): Promise<void> {
    await this.executor.drain();
    await Promise.all([this.keeper.stop(), this.queue?.close(), this.executor.close()]);
    if (!this.settings.isGuest) await this.presence?.withdraw();
  }

  private async dispatch(): Promise<void> {
    if (this.settings.isGuest && (await this.presence?.isShown())) return;
    await this.dispatcher?.wake();
  }
}
