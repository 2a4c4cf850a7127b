import type { Logger } from 'pino';
import { openPlant, type LabSettings } from '../experiments/lab.js';
import { startFlowDuties } from '../flows/remote/duties.js';
import { TaskLauncher } from '../flows/remote/task-launcher.js';
import type { Capacity } from '../flows/remote/workers.js';
import type { Plant } from '../runs/plant.js';
import { Store } from '../runs/store/store.js';
import { Gate, type Exposure } from './access.js';
import { Incoming } from './incoming.js';
import { Metrics } from './metrics.js';
import { checkHost } from './preflight.js';
import { readTls, type Tls, type TlsFiles } from './tls.js';

/** A key that is revoked through another process is refused after this long at most. */
const KEY_REFRESH_MS = 1000;

export interface FrontSettings extends LabSettings, Exposure, TlsFiles {
  /** Whether it opens any port. */
  readonly isListening: boolean;
  /** What a worker has for flows' remote steps. Absent, it takes none. */
  readonly capacity?: Capacity;
}

/** What the ports of a server or a worker have behind them. */
export interface Front {
  readonly plant: Plant;
  readonly gate: Gate;
  readonly incoming: Incoming;
  readonly metrics: Metrics;
  readonly host: string;
  readonly tls?: Tls;
  /** From now on it looks for work. */
  start(): Promise<void>;
  close(): Promise<void>;
}

export async function openFront(settings: FrontSettings, log: Logger): Promise<Front> {
  const { host, dataDir, database, limits } = settings;
  const tls = await readTls(settings);
  const store = await Store.open(settings);
  try {
    const gate = new Gate(store.keys, settings);
    await gate.refresh();
    if (settings.isListening) checkHost(host, settings.insecure || gate.hasKeys);
    const plant = await openPlant(store, settings, log, new TaskLauncher(store, { dataDir, database }, limits));
    plant.keeper.repeat(KEY_REFRESH_MS, () => gate.refresh());
    const incoming = new Incoming(settings.limits);
    let endDuties = async (): Promise<void> => undefined;
    return {
      plant,
      gate,
      incoming,
      metrics: new Metrics(plant, incoming),
      host,
      tls,
      async start() {
        await plant.start();
        endDuties = await startFlowDuties(plant, settings.isWorker ? settings.capacity : undefined);
      },
      async close() {
        await plant.close();
        if (!store.database.fault) await endDuties();
        await store.close();
      },
    };
  } catch (error) {
    await store.close();
    throw error;
  }
}
