import type { Logger } from 'pino';
import { openPlant, type LabSettings } from '../experiments/lab.js';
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
}

/** What the ports of a server or a worker have behind them. */
export interface Front {
  readonly plant: Plant;
  readonly gate: Gate;
  readonly incoming: Incoming;
  readonly metrics: Metrics;
  readonly host: string;
  readonly tls?: Tls;
  close(): Promise<void>;
}

export async function openFront(settings: FrontSettings, log: Logger): Promise<Front> {
  const { host } = settings;
  const tls = await readTls(settings);
  const store = await Store.open(settings);
  try {
    const gate = new Gate(store.keys, settings);
    await gate.refresh();
    if (settings.isListening) checkHost(host, settings.insecure || gate.hasKeys);
    const plant = await openPlant(store, settings, log);
    plant.keeper.repeat(KEY_REFRESH_MS, () => gate.refresh());
    const incoming = new Incoming(settings.limits);
    return {
      plant,
      gate,
      incoming,
      metrics: new Metrics(plant, incoming),
      host,
      tls,
      close: () => plant.close().then(() => store.close()),
    };
  } catch (error) {
    await store.close();
    throw error;
  }
}
