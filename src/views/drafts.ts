// The requests that the dashboard submits: from files, and from changes to a plan.
import { describeFault, DrayError, type Fault } from '../base/errors.js';
import { readModelFiles, type LoadedRequest } from '../formats/model-file.js';
import { SolveOptions_Geometry as Geometry, type SolveOptions } from '../gen/dray/routing/v1/options.js';
import { SolveRequest_GeometryOutput as GeometryOutput } from '../gen/dray/sourcing/v1/sourcing.js';
import type { SolveRequest as StopsRequest } from '../gen/dray/stops/v1/stops.js';
import type { ModelContext, ModelRequest } from '../models/model.js';
import { MapSource } from '../roads/map-source.js';
import { inFormTerms, readForm } from './form.js';
import { sheetsOrigin, type Origin } from './origin.js';
import { canPresent, presenterOf } from './presenters/index.js';

/** Up to this many sites, every plan is drawn on the roads. Beyond it, that would slow the search. */
const MOST_SITES_TRACED = 1000;
const CHECK = 'check.verbosity';

/** A request that is sound, and ready to be submitted. */
export interface Draft {
  readonly model: string;
  readonly bytes: Uint8Array;
}

export interface FileDraft extends Draft {
  readonly title: string;
  readonly origin: Uint8Array;
}

/** `seconds` replaces the file's own time limit. */
export async function draftFromForm(
  body: Uint8Array,
  contentType: string,
  seconds: number | undefined,
  context: ModelContext,
): Promise<FileDraft> {
  const { files, model, rounding } = await readForm(body, contentType);
  const travel = context.roads ? 'roads' : 'estimates';
  const doubts: Fault[] = [];
  const onWarning = (doubt: Fault): void => void doubts.push(inFormTerms(doubt));
  const loaded = await readModelFiles(files, { model, rounding, travel, limits: context.limits, onWarning }).catch(
    (error: unknown) => {
      if (!(error instanceof DrayError)) throw error;
      // A column that is ignored often explains an error.
      const notes = doubts.map((doubt) => ({ ...doubt, message: `note: ${doubt.message}` }));
      throw new DrayError(error.code, [...error.faults.map(inFormTerms), ...notes]);
    },
  );
  const origin: Origin = { warnings: doubts.map(describeFault), sheets: loaded.sheets && sheetsOrigin(files, travel) };
  return {
    ...(await draftOf(loaded, seconds, context)),
    title: [files.file.name, files.fleet?.name ?? []].flat().join(' + '),
    origin: Buffer.from(JSON.stringify(origin)),
  };
}

export async function draftOf(
  loaded: LoadedRequest,
  seconds: number | undefined,
  context: ModelContext,
): Promise<Draft> {
  const { model, retell = (faults) => faults } = loaded;
  let request = withOptions(loaded.request, seconds === undefined ? {} : { timeLimitSeconds: seconds });
  // Measuring the roads finds no errors.
  const { errors } = await model.validate(request, { ...context, shouldStop: () => true });
  if (errors.length > 0) throw new DrayError('invalid', retell(errors));

  if (model.name === 'stops') {
    request = withCheck(request as StopsRequest);
  } else if (model.name === 'sourcing') {
    if (context.roads) request = { ...request, geometryOutput: GeometryOutput.Aggregate } as ModelRequest;
  } else if (
    canPresent(model) &&
    (context.roads instanceof MapSource || model.name === 'streets') &&
    !request.options?.geometry
  ) {
    const { sites, ground, calendar } = (await presenterOf(loaded, context)).scene;
    if (ground === 'globe' && !calendar && sites.length <= MOST_SITES_TRACED)
      request = withOptions(request, { geometry: Geometry.ALL });
  }
  return { model: model.name, bytes: model.request.encode(request) };
}

function withOptions(request: ModelRequest, options: SolveOptions): ModelRequest {
  return { ...request, options: { ...request.options, ...options } };
}

/** The check finds why stops are left out. `verbosity` replaces the request's own. */
export function withCheck(request: StopsRequest, verbosity?: 'off'): StopsRequest {
  const others = request.settings.filter(({ name }) => name !== CHECK);
  const isChosen = others.length < request.settings.length || request.input?.includes('"verbosity"');
  return isChosen && !verbosity
    ? request
    : { ...request, settings: [...others, { name: CHECK, value: verbosity ?? 'low' }] };
}
