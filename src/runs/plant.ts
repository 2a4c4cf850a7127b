import type { Logger } from 'pino';
import type { Roads } from '../roads/settings.js';
import { Executor } from './executor.js';
import { Keeper } from './keeper.js';
import type { Limits } from './limits.js';
import type { SharedQueue } from './shared-queue.js';
import type { Retention } from './store/retention.js';
import type { Store } from './store/store.js';

export interface PlantSettings {
  readonly limits: Limits;
  readonly roads?: Roads;
  /** The URL of the store, if that is PostgreSQL. Runs then go through the shared queue. */
  readonly database?: string;
  /** Whether this process takes runs from that queue. */
  readonly isWorker: boolean;
  readonly retention?: Retention;
}

/** The machinery that a server and a worker both run on a store. */
export class Plant {
  readonly executor: Executor;
  readonly keeper: Keeper;

  private constructor(
    readonly store: Store,
    readonly queue: SharedQueue | undefined,
    private readonly settings: PlantSettings,
    readonly log: Logger,
  ) {
    this.executor = new Executor(store, settings.limits, log, settings.roads);
    this.keeper = new Keeper(store, this.executor, queue, log);
  }

  /** It is ready for work, but looks for none until it is started. */
  static async open(store: Store, settings: PlantSettings, log: Logger): Promise<Plant> {
    const { database } = settings;
    const queue = database ? await (await import('./shared-queue.js')).SharedQueue.open(database, log) : undefined;
    const plant = new Plant(store, queue, settings, log);
    await plant.executor.warmUp().catch((error: Error) => plant.close().then(() => Promise.reject(error)));
    return plant;
  }

  async start(): Promise<void> {
    this.keeper.start(this.settings.retention);
    if (this.settings.isWorker) await this.queue?.work(this.executor);
  }

  /** The store stays open. */
  async close(): Promise<void> {
    await this.executor.drain();
    await Promise.all([this.keeper.stop(), this.queue?.close(), this.executor.close()]);
  }
}
