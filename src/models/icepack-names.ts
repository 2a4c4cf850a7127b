import { DrayError } from '../base/errors.js';
import type { ModelKind } from './model.js';
import { MODEL_KINDS } from './registry.js';

/** Where protobuf uploads go, whatever their model, and the type that they are sent as. */
export const UPLOAD_ROUTE = '/vehicle-router/data';
export const UPLOAD_TYPE = 'ivrdata-o43e0dvs78zq';

/** The models that are solved at a base route, or whose uploads go there. */
export function modelsAt(route: string): ModelKind[] {
  return MODEL_KINDS.filter(({ icepack }) => icepack?.route === route || icepack?.dataRoute === route);
}

export function typesAt(route: string): string[] {
  return modelsAt(route).flatMap(({ icepack }) => icepack?.types ?? []);
}

export function findIcepackModel(route: string, type: string): ModelKind {
  const model = modelsAt(route).find(({ icepack }) => icepack?.types.includes(type));
  if (model === undefined) throw wrongType(route, type, typesAt(route));
  return model;
}

export function wrongType(route: string, type: string, expected: readonly string[]): DrayError {
  const home = MODEL_KINDS.find(({ icepack }) => icepack?.types.includes(type))?.icepack?.route;
  const hint = home && home !== route ? ` (this one is solved at ${home}/)` : '';
  const message = `must be one that ${route}/ takes: ${expected.join(', ')}${hint}`;
  return new DrayError('invalid', [{ path: 'type', value: JSON.stringify(type.slice(0, 100)), message }]);
}
