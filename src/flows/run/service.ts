import { pino } from 'pino';
import type { AppService } from '../../apps/service.js';
import { Lab, openPlant } from '../../experiments/lab.js';
import type { Roads } from '../../roads/settings.js';
import type { Caller } from '../../runs/caller.js';
import { DEFAULT_LIMITS } from '../../runs/limits.js';
import type { Plant } from '../../runs/plant.js';
import { directHost, type RunHost } from '../../runs/run-service.js';
import type { Store, StorePlace } from '../../runs/store/store.js';

/** The apps and the queue of the store that a flow runs on. */
export interface Service {
  readonly plant: Plant;
  readonly host: RunHost;
  readonly apps: AppService;
}

/** For the runs that a launcher does itself, when no server is at work on its folder. */
export interface LocalSettings {
  readonly runtimes?: string;
  readonly secretsKeyFile?: string;
  readonly openRoads?: () => Promise<Roads | undefined>;
}

export async function openService(
  store: Store,
  place: StorePlace,
  caller: Caller,
  slots: number,
  local: LocalSettings = {},
): Promise<Service> {
  const limits = {
    ...DEFAULT_LIMITS,
    maxConcurrentSolves: slots,
    maxQueuedRuns: Math.max(slots, DEFAULT_LIMITS.maxQueuedRuns),
  };
  const settings = { openRoads: async () => undefined, ...local, ...place, limits, isWorker: false, isGuest: true };
  const plant = await openPlant(store, settings, pino({ level: 'silent' }));
  await plant.start();
  const host = directHost(store);
  return { plant, host, apps: new Lab(plant, host, settings).appsFor(caller) };
}
