import type { Model, TransitSet } from '../../gen/dray/routing/v1/model.js';
import { modelSchema, solveRequestSchema, transitSetSchema } from '../../schema/routing.js';
import type { Place } from '../place.js';
import type { Resolver, StoredForms } from '../resolve.js';

export const ROUTING_FORMS: StoredForms<Model> = {
  name: 'routing',
  modelName: 'Model',
  model: modelSchema,
  request: solveRequestSchema,
};

/** By `requestId`. */
export async function resolveTransitSets(
  root: Place,
  resolver: Resolver,
  model: Model,
): Promise<Map<string, TransitSet>> {
  const sets = new Map<string, TransitSet>();
  for (const [index, { id, requestId }] of model.transitGenerators.entries()) {
    if (!requestId || sets.has(requestId)) continue;
    const place = root.at('model').at('transitGenerators', index, id).at('requestId');
    const set = await resolver.upload(place, requestId, 'transit set', transitSetSchema, 'TransitSet');
    if (set !== undefined) sets.set(requestId, set);
  }
  return sets;
}
