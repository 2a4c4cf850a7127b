import type { Logger } from 'pino';
import { keepSchedules } from '../apps/schedules.js';
import { Lab } from '../experiments/lab.js';
import { Runs } from '../runs/runs.js';
import type { Tiles } from '../views/types.js';
import { openFront, type FrontSettings } from './front.js';
import { listenGrpc } from './grpc/server.js';
import { dashboardApi } from './http/dashboard/api.js';
import { dashboardCalls } from './http/dashboard/calls.js';
import { dashboardFlows } from './http/dashboard/flows.js';
import { dashboardPages } from './http/dashboard/pages.js';
import { icepackRoutes } from './http/icepack.js';
import { listenHttp } from './http/server.js';
import { stopsRoutes } from './http/stops.js';
import type { Listener } from './listener.js';
import { typedServices } from './typed-calls.js';

export interface ServerSettings extends Omit<FrontSettings, 'isListening'> {
  readonly grpcPort: number;
  readonly httpPort: number;
  /** How long a stream waits for a failing store, or for any worker to be there. */
  readonly patienceSeconds: number;
  /** The dashboard's background, in place of the road map. */
  readonly tiles?: Tiles;
}

export interface RunningServer {
  readonly grpcAddress: string;
  readonly httpAddress: string;
  /** Refuses new work, ends each stream, gives detached runs back to the store, and closes. */
  shutDown(): Promise<void>;
}

export async function startServer(settings: ServerSettings, log: Logger): Promise<RunningServer> {
  const front = await openFront({ ...settings, isListening: true }, log);
  const runs = new Runs(front.plant, settings.patienceSeconds);
  const lab = new Lab(front.plant, runs.host, settings);
  const typed = typedServices(runs, lab, front.gate);
  const listeners: Listener[] = [];
  const shutDown = async (): Promise<void> => {
    for (const listener of listeners) listener.reportDraining();
    await runs.drain();
    await Promise.all(listeners.map((listener) => listener.close()));
    await front.close();
  };

  try {
    listeners.push(await listenGrpc(front, runs, typed, settings.grpcPort));
    const keyed = icepackRoutes(runs)
      .route('/', stopsRoutes(runs))
      .route('/', dashboardApi(runs, settings.tiles))
      .route('/', dashboardCalls(typed, lab))
      .route('/', dashboardFlows(front.plant.store));
    listeners.push(await listenHttp(front, settings.httpPort, { open: await dashboardPages(settings.tiles), keyed }));
    await front.start();
    await keepSchedules(front.plant, (owner) => lab.appsFor({ owner, isAdmin: false }));
  } catch (error) {
    await shutDown();
    throw error;
  }
  const [grpc, http] = listeners;
  return { grpcAddress: grpc.address, httpAddress: http.address, shutDown };
}
