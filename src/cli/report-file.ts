import { basename } from 'node:path';
import { DrayError } from '../base/errors.js';
import type { LoadedRequest } from '../formats/model-file.js';
import { DEFAULT_MODEL_LIMITS, type ModelResponse } from '../models/model.js';
import { sourceOf, type Roads } from '../roads/settings.js';
import { Exhibit } from '../views/exhibit.js';
import { canPresent } from '../views/presenters/index.js';
import type { CostPoint } from '../views/types.js';

/** Follows a run, and makes a file of its exhibit. It is made before the search, so that a refusal costs no time. */
export class ReportWriter {
  private readonly curve: CostPoint[] = [];

  constructor(
    private readonly loaded: LoadedRequest,
    private readonly paths: readonly string[],
    private readonly fileWarnings: readonly string[],
  ) {
    const { model, request } = loaded;
    const isOnlyNamed = 'modelID' in request && request.modelID && !('model' in request && request.model);
    if (canPresent(model) && !isOnlyNamed) return;
    const subject = isOnlyNamed ? 'a request that does not hold its model' : `a ${model.name}`;
    throw new DrayError('invalid', [{ path: '--out', message: `must end in .json for ${subject}` }]);
  }

  note({ progress }: ModelResponse): void {
    const { elapsedSeconds = 0, objective } = progress ?? {};
    if (objective !== undefined) this.curve.push([elapsedSeconds, objective]);
  }

  async text(path: string, final: ModelResponse, roads: Roads | undefined): Promise<string> {
    this.note(final);
    const context = { limits: DEFAULT_MODEL_LIMITS, findInput: async () => undefined, roads: await sourceOf(roads) };
    const exhibit = await Exhibit.of(this.loaded, context, this.fileWarnings);
    if (!/\.html$/i.test(path)) return exhibit.itinerary(final, /\.csv$/i.test(path) ? 'csv' : 'geojson');
    const title = this.paths.flatMap((input) => (input === '-' ? [] : basename(input))).join(' + ');
    return exhibit.html(final, title, this.curve);
  }
}
