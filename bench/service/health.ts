// A thread that times health checks on both ports, apart from the clients whose own work would delay it.
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { Connection } from '../../dist/rpc/connection.js';
import { ROUTING_SERVICE } from '../../dist/rpc/services.js';

const PAUSE_MS = 20;

const { address, httpAddress }: { address: string; httpAddress: string } = workerData;
const connection = new Connection(address);
const CHECK = { ...ROUTING_SERVICE.methods.validate, path: '/grpc.health.v1.Health/Check' };

async function slowerCheck(): Promise<number> {
  const began = performance.now();
  const overHttp = fetch(`http://${httpAddress}/healthz`).then(async (response) => {
    if (!response.ok) throw new Error(await response.text());
    return response.arrayBuffer();
  });
  await Promise.all([connection.call(CHECK, new Uint8Array()), overHttp]);
  return (performance.now() - began) / 1000;
}

// The first makes the connections.
await slowerCheck();
for (parentPort?.postMessage(0); ; await sleep(PAUSE_MS)) parentPort?.postMessage(await slowerCheck());
