import type { Server } from '@grpc/grpc-js';
import { KeyServiceDefinition } from '../../gen/dray/keys/v1/keys.js';
import { RunServiceDefinition } from '../../gen/dray/runs/v1/runs.js';
import { MODEL_SERVICES, rawMethods } from '../../rpc/services.js';
import { StoredKeys } from '../../runs/key-service.js';
import type { Runs } from '../../runs/runs.js';
import { requireAdmin, type Gate } from '../access.js';
import { modelHandlers, typedHandlers } from './handlers.js';

/** Adds all of Dray's own services, and gives their names. */
export function addServices(server: Server, runs: Runs, gate: Gate): string[] {
  const { store } = runs.plant;
  for (const { model, methods } of MODEL_SERVICES) server.addService(methods, modelHandlers(runs, model));

  server.addService(
    rawMethods(RunServiceDefinition),
    typedHandlers(RunServiceDefinition, ({ owner }) => runs.serviceFor(owner)),
  );

  const keys = new StoredKeys(store.keys, () => gate.refresh());
  server.addService(
    rawMethods(KeyServiceDefinition),
    typedHandlers(KeyServiceDefinition, (caller) => {
      requireAdmin(caller);
      return keys;
    }),
  );
  return [...MODEL_SERVICES.map(({ name }) => name), RunServiceDefinition.fullName, KeyServiceDefinition.fullName];
}
