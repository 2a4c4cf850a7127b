import type { Logger } from 'pino';
import { openFront, type FrontSettings } from './front.js';
import { listenHttp } from './http/server.js';
import type { Listener } from './listener.js';

export interface WorkerSettings extends Omit<FrontSettings, 'isListening' | 'isWorker'> {
  /** For health and metrics. Absent, no port is opened. */
  readonly httpPort?: number;
}

export interface RunningWorker {
  readonly httpAddress?: string;
  /** Gives its runs back to the queue, with their newest plans, and closes. */
  shutDown(): Promise<void>;
}

export async function startWorker(settings: WorkerSettings, log: Logger): Promise<RunningWorker> {
  const { httpPort } = settings;
  const front = await openFront({ ...settings, isWorker: true, isListening: httpPort !== undefined }, log);
  let http: Listener | undefined;
  const shutDown = async (): Promise<void> => {
    http?.reportDraining();
    await front.plant.executor.drain();
    await http?.close();
    await front.close();
  };

  try {
    if (httpPort !== undefined) http = await listenHttp(front, httpPort);
    await front.start();
  } catch (error) {
    await shutDown();
    throw error;
  }
  return { httpAddress: http?.address, shutDown };
}
