import type { Server } from '@grpc/grpc-js';
import { MODEL_SERVICES, rawMethods } from '../../rpc/services.js';
import type { Runs } from '../../runs/runs.js';
import type { TypedService } from '../typed-calls.js';
import { modelHandlers, typedHandlers } from './handlers.js';

/** Adds all of Dray's own services, and gives their names. */
export function addServices(server: Server, runs: Runs, typed: readonly TypedService[]): string[] {
  for (const { model, methods } of MODEL_SERVICES) server.addService(methods, modelHandlers(runs, model));
  for (const service of typed) server.addService(rawMethods(service.definition), typedHandlers(service));
  return [...MODEL_SERVICES.map(({ name }) => name), ...typed.map(({ definition }) => definition.fullName)];
}
