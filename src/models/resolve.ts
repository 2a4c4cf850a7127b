import { DrayError } from '../base/errors.js';
import type { Schema } from '../schema/schema.js';
import type { ModelContext, StoredInput } from './model.js';
import type { Place } from './place.js';

/** A request that holds its model or names it. */
export interface ModelHolder<Model> {
  readonly model?: Model;
  readonly modelID?: string;
}

/** How one kind's stored models and requests are read. */
export interface StoredForms<Model extends object> {
  readonly name: string;
  /** What its model message is called. */
  readonly modelName: string;
  readonly model: Schema<Model>;
  readonly request: Schema<ModelHolder<Model>>;
}

/** Fetches what a request names by id. Whatever cannot be had is an error at the place that names it. */
export class Resolver {
  metUnknownId = false;

  constructor(
    private readonly root: Place,
    private readonly findInput: ModelContext['findInput'],
  ) {}

  async model<Model extends object>(request: ModelHolder<Model>, kind: StoredForms<Model>): Promise<Model | undefined> {
    const place = this.root.at('modelID');
    if (request.model && request.modelID) place.warn('is not used, because the request has a model', request.modelID);
    if (!request.model && !request.modelID) this.root.at('model').error('is missing: send a model, or a modelID');

    // An earlier request may itself have named its model by id.
    const followed = new Set<string>();
    let source: ModelHolder<Model> | undefined = request;
    while (source?.model === undefined && source?.modelID && !followed.has(source.modelID)) {
      const id: string = source.modelID;
      followed.add(id);
      const stored = await this.find(place, id, 'an uploaded model or an earlier run');
      if (stored === undefined) return undefined;
      if (stored.kind === 'upload') return decode(place, id, stored, kind.model, kind.modelName);
      if (stored.model !== kind.name) {
        place.error(`names a run of the ${stored.model} model`, id);
        return undefined;
      }
      source = decode(place, id, stored, kind.request, 'SolveRequest');
    }
    if (followed.size > 0 && source && !source.model) place.error('names a run that had no model', request.modelID);
    return source?.model;
  }

  /** An upload other than a model. `noun` is what users call it, and `name` its message. */
  async upload<T extends object>(
    place: Place,
    id: string,
    noun: string,
    schema: Schema<T>,
    name: string,
  ): Promise<T | undefined> {
    const stored = await this.find(place, id, `an uploaded ${noun}`);
    if (stored?.kind === 'request') place.error(`must name an uploaded ${noun}, not a run`, id);
    return stored?.kind === 'upload' ? decode(place, id, stored, schema, name) : undefined;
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
