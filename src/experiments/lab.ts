import type { Logger } from 'pino';
import { Apps } from '../apps/apps.js';
import { appLauncher } from '../apps/launcher.js';
import { Runtimes } from '../apps/process/runtimes.js';
import { appService, type AppService } from '../apps/service.js';
import { Vault, type VaultSettings } from '../apps/vault.js';
import type { Roads } from '../roads/settings.js';
import type { Caller } from '../runs/caller.js';
import type { Launcher } from '../runs/launcher.js';
import { Plant, type PlantSettings } from '../runs/plant.js';
import type { Store } from '../runs/store/store.js';
import { LiveTests, type Clock } from './online.js';
import { Experiments, type ExperimentService } from './service.js';

export interface LabSettings extends Omit<PlantSettings, 'launchers' | 'roads'>, VaultSettings {
  /** A file of commands by runtime. */
  readonly runtimes?: string;
  /** Called once everything else is known to be right, since a map can take minutes to prepare. */
  readonly openRoads: () => Promise<Roads | undefined>;
  readonly clock?: Clock;
}

/** A plant that can run apps. */
export async function openPlant(store: Store, settings: LabSettings, log: Logger, tasks?: Launcher): Promise<Plant> {
  const vault = new Vault(settings);
  await vault.check();
  const apps = appLauncher(store, settings, settings.limits, vault, await Runtimes.read(settings.runtimes));
  return Plant.open(store, { ...settings, launchers: { apps, tasks }, roads: await settings.openRoads() }, log);
}

/** Apps and experiments on such a plant, for any caller. */
export class Lab {
  private readonly apps: Apps;
  private readonly tests: LiveTests;

  constructor(plant: Plant, host: Apps['host'], settings: Pick<LabSettings, 'clock'> & VaultSettings) {
    this.apps = new Apps(plant, host, new Vault(settings));
    this.tests = new LiveTests(this.apps, settings.clock);
  }

  appsFor(caller: Caller): AppService {
    return appService(this.apps, this.tests, caller);
  }

  experimentsFor(caller: Caller): ExperimentService {
    return new Experiments(this.apps, this.tests, caller);
  }
}
