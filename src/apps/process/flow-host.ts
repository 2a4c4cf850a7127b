// A deployed flow is the one kind of program that is told where the store is, since it keeps its tasks there.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cacheFolder } from '../../base/cache-folder.js';
import type { Caller } from '../../runs/caller.js';
import type { StorePlace } from '../../runs/store/store.js';
import { PRIORITY, type RunRow } from '../../runs/store/tables.js';

const VARIABLE = 'DRAY_FLOW_HOST';
// The built file, even when this one is run from source.
export const FLOW_MAIN = fileURLToPath(new URL('../../../dist/flows/deploy/main.js', import.meta.url));

interface FlowHost {
  readonly place: StorePlace;
  readonly caller: Caller;
  readonly appRunId: string;
}

/** Those of this process that a connection to the database may need. */
export function storeVariables(): Record<string, string> {
  return Object.fromEntries(
    Object.entries(process.env as Record<string, string>).filter(([name]) => /^PG[A-Z]+$/.test(name)),
  );
}

export function flowVariables(
  { dataDir, database }: StorePlace,
  { id, owner, priority }: RunRow,
): Record<string, string> {
  const caller = { owner, isAdmin: false, isExperiment: priority !== PRIORITY.live };
  const host: FlowHost = { place: { dataDir: resolve(dataDir), database }, caller, appRunId: id };
  return { ...storeVariables(), DRAY_CACHE_DIR: cacheFolder(), [VARIABLE]: JSON.stringify(host) };
}

/** It is not passed on to the processes of steps. */
export function takeFlowHost(): FlowHost {
  const host: FlowHost = JSON.parse(process.env[VARIABLE]!);
  delete process.env[VARIABLE];
  return host;
}
