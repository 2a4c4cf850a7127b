import { AppServiceDefinition } from '../gen/dray/apps/v1/apps.js';
import { ExperimentServiceDefinition } from '../gen/dray/experiments/v1/experiments.js';
import { DEFAULT_LIMITS } from '../runs/limits.js';
import type { CallsOf } from '../runs/store-services.js';
import type { Store } from '../runs/store/store.js';
import { clientOptions } from './client-flags.js';
import { refuseIdleFlags, type LabFlags } from './lab-flags.js';
import { openRoadsAloud, type RoadFlags } from './road-flags.js';
import { withStore } from './store-flags.js';

export interface LabCalls {
  readonly apps: CallsOf<AppServiceDefinition>;
  readonly experiments: CallsOf<ExperimentServiceDefinition>;
  cancelRun(runId: string): Promise<unknown>;
}

/** The same calls on a server, or on a store. In a folder that no server works on, watching a run does it. */
export async function withLab<T>(flags: LabFlags, mayCreate: boolean, work: (lab: LabCalls) => Promise<T>): Promise<T> {
  if (!flags.server) return withStore(flags, mayCreate, (store) => workHere(store, flags, work));
  const { AppsClient, ExperimentsClient, RunsClient } = await import('../rpc/store-clients.js');
  const reach = [flags.server, await clientOptions(flags)] as const;
  const [apps, experiments, runs] = [
    new AppsClient(...reach),
    new ExperimentsClient(...reach),
    new RunsClient(...reach),
  ];
  try {
    return await work({ apps, experiments, cancelRun: (runId) => runs.cancelRun({ runId }) });
  } finally {
    for (const client of [apps, experiments, runs]) client.close();
  }
}

async function workHere<T>(store: Store, flags: LabFlags, work: (lab: LabCalls) => Promise<T>): Promise<T> {
  const [{ pino }, { Lab, openPlant }, { directHost }, { callsOf }] = await Promise.all([
    import('pino'),
    import('../experiments/lab.js'),
    import('../runs/run-service.js'),
    import('../runs/store-services.js'),
  ]);
  await refuseIdleFlags(flags);
  const { maxConcurrentSolves = DEFAULT_LIMITS.maxConcurrentSolves } = flags;
  const openRoads = (): ReturnType<typeof openRoadsAloud> => openRoadsAloud(flags as RoadFlags);
  const settings = {
    ...flags,
    limits: { ...DEFAULT_LIMITS, maxConcurrentSolves },
    isWorker: false,
    isGuest: true,
    openRoads,
  };
  const plant = await openPlant(store, settings, pino({ level: 'silent' }));
  try {
    await plant.start();
    const host = directHost(store);
    const lab = new Lab(plant, host, settings);
    const caller = { owner: '', isAdmin: true, seesAll: true };
    return await work({
      apps: callsOf(AppServiceDefinition, lab.appsFor(caller)),
      experiments: callsOf(ExperimentServiceDefinition, lab.experimentsFor(caller)),
      cancelRun: (runId) => host.cancel(runId),
    });
  } finally {
    await plant.close();
  }
}
