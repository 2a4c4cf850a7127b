import type { Logger } from 'pino';
import type { Roads } from '../roads/settings.js';
import { MIB, type Limits } from '../runs/limits.js';
import { MemoryStore } from '../runs/memory-store.js';
import { Runs } from '../runs/runs.js';
import { listenGrpc } from './grpc/server.js';
import { listenHttp } from './http/server.js';
import type { Listener } from './listener.js';
import { checkHost, prepareDataDir } from './preflight.js';

const HOUR_MS = 3_600_000;

export interface ServerSettings {
  readonly host: string;
  readonly grpcPort: number;
  readonly httpPort: number;
  readonly dataDir: string;
  readonly insecure: boolean;
  readonly limits: Limits;
  readonly roads?: Roads;
}

export interface RunningServer {
  readonly grpcAddress: string;
  readonly httpAddress: string;
  /** Refuses new work, sends each running stream its final message, and closes. */
  shutDown(): Promise<void>;
}

export async function startServer(settings: ServerSettings, log: Logger): Promise<RunningServer> {
  const { host, limits } = settings;
  checkHost(host, settings.insecure);
  await prepareDataDir(settings.dataDir);

  const store = new MemoryStore({ maxBytes: limits.maxStoredMib * MIB, keepMs: limits.maxStoredHours * HOUR_MS });
  const runs = new Runs(store, limits, log, settings.roads);
  const listeners: Listener[] = [];
  const shutDown = async (): Promise<void> => {
    for (const listener of listeners) listener.reportDraining();
    await runs.drain();
    await Promise.all(listeners.map((listener) => listener.close()));
    await runs.close();
  };

  try {
    await runs.warmUp();
    listeners.push(await listenGrpc(runs, host, settings.grpcPort, limits.maxMessageMib));
    listeners.push(await listenHttp(host, settings.httpPort));
  } catch (error) {
    await shutDown();
    throw error;
  }
  const [grpc, http] = listeners;
  return { grpcAddress: grpc.address, httpAddress: http.address, shutDown };
}
