import { DrayError } from '../../base/errors.js';
import type { Model, TransitSet } from '../../gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../gen/dray/routing/v1/service.js';
import { modelSchema, solveRequestSchema, transitSetSchema } from '../../schema/routing.js';
import type { Schema } from '../../schema/schema.js';
import type { ModelContext, StoredInput } from '../model.js';
import type { Place } from '../place.js';

/** Fetches what a request names by id. Whatever cannot be had is an error at the place that names it. */
export class Resolver {
  metUnknownId = false;

  constructor(
    private readonly root: Place,
    private readonly findInput: ModelContext['findInput'],
  ) {}

  async model(request: SolveRequest): Promise<Model | undefined> {
    const place = this.root.at('modelID');
    if (request.model && request.modelID) place.warn('is not used, because the request has a model', request.modelID);
    if (!request.model && !request.modelID) this.root.at('model').error('is missing: send a model, or a modelID');

    // An earlier request may itself have named its model by id.
    const followed = new Set<string>();
    let source: Pick<SolveRequest, 'model' | 'modelID'> | undefined = request;
    while (source?.model === undefined && source?.modelID && !followed.has(source.modelID)) {
      const id: string = source.modelID;
      followed.add(id);
      const stored = await this.find(place, id, 'an uploaded model or an earlier run');
      if (stored === undefined) return undefined;
      if (stored.kind === 'upload') return decode(place, id, stored, modelSchema, 'Model');
      if (stored.model !== 'routing') {
        place.error(`names a run of the ${stored.model} model`, id);
        return undefined;
      }
      source = decode(place, id, stored, solveRequestSchema, 'SolveRequest');
    }
    if (followed.size > 0 && source && !source.model) place.error('names a run that had no model', request.modelID);
    return source?.model;
  }

  /** By `requestId`. */
  async transitSets(model: Model): Promise<Map<string, TransitSet>> {
    const sets = new Map<string, TransitSet>();
    for (const [index, { id, requestId }] of model.transitGenerators.entries()) {
      if (!requestId || sets.has(requestId)) continue;
      const place = this.root.at('model').at('transitGenerators', index, id).at('requestId');
      const stored = await this.find(place, requestId, 'an uploaded transit set');
      if (stored?.kind === 'request') place.error('must name an uploaded transit set, not a run', requestId);
      if (stored?.kind !== 'upload') continue;
      const set = decode(place, requestId, stored, transitSetSchema, 'TransitSet');
      if (set !== undefined) sets.set(requestId, set);
    }
    return sets;
  }

  private async find(place: Place, id: string, expected: string): Promise<StoredInput | undefined> {
    const stored = await this.findInput(id);
    if (stored === undefined) {
      place.error(`must name ${expected}, but this id is unknown or has expired`, id);
      this.metUnknownId = true;
    }
    return stored;
  }
}

function decode<T extends object>(
  place: Place,
  id: string,
  stored: StoredInput,
  schema: Schema<T>,
  name: string,
): T | undefined {
  try {
    return schema.decode(stored.bytes);
  } catch (error) {
    if (!(error instanceof DrayError)) throw error;
    place.error(`names something that is not a ${name}`, id);
    return undefined;
  }
}
