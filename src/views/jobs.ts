// The dashboard's work, which is done in a worker thread.
import { LRUCache } from 'lru-cache';
import { DrayError, type Fault } from '../base/errors.js';
import { jsonLine } from '../base/printable.js';
import type { SolutionResponse as StopsResponse } from '../gen/dray/stops/v1/stops.js';
import type { ModelContext } from '../models/model.js';
import { findModel } from '../models/registry.js';
import { draftFromForm, type FileDraft } from './drafts.js';
import { Exhibit } from './exhibit.js';
import { readOrigin, sheetsOf } from './origin.js';
import { streetsOfTile, type Tile } from './streets.js';
import type { CostPoint, Download } from './types.js';

/** A stored run, which the caller may see. */
export interface Subject {
  readonly runId: string;
  readonly model: string;
  readonly origin?: Uint8Array;
}

/** Each comes with bytes: a form, an encoded response, a revision, or none. */
export type ViewJob =
  | { readonly action: 'open'; readonly contentType: string; readonly seconds?: number }
  | { readonly action: 'streets'; readonly tile: Tile }
  | (Subject & { readonly action: 'scene' | 'plan' | 'evaluate' })
  | (Subject & { readonly action: 'revise'; readonly seconds?: number })
  | (Subject & {
      readonly action: 'download';
      readonly format: Download;
      readonly title: string;
      readonly curve: readonly CostPoint[];
    });

/** The bytes are the answer, or a request to submit. */
export interface ViewResult extends Partial<FileDraft> {
  readonly bytes: Uint8Array;
  /** Then the bytes are every fault, as JSON. A failure would bring back only the first few. */
  readonly isRefusal?: boolean;
}

/** Reading a large request takes longer than showing one of its plans. */
const exhibits = new LRUCache<string, Exhibit>({ max: 2, ttl: 300_000, ttlAutopurge: true, updateAgeOnGet: true });

export async function performView(job: ViewJob, bytes: Uint8Array, context: ModelContext): Promise<ViewResult> {
  if (job.action === 'streets') return json(streetsOfTile(context.roads, job.tile));
  if (job.action === 'open') return draftFromForm(bytes, job.contentType, job.seconds, context).catch(asRefusal);
  const { response } = findModel(job.model);
  if (job.action === 'download' && job.format === 'json') {
    const plan = response.decode(bytes);
    return text(job.model === 'stops' ? `${(plan as StopsResponse).output}\n` : jsonLine(response.toJson(plan)));
  }
  const exhibit = await exhibitOf(job, context);
  switch (job.action) {
    case 'scene':
      return json(exhibit.scene);
    case 'plan':
      return json(await exhibit.plan(response.decode(bytes)));
    case 'evaluate':
      return json(await exhibit.evaluate(bytes));
    case 'revise':
      return exhibit.revise(bytes, job.seconds);
    case 'download':
      return job.format === 'csv' || job.format === 'geojson'
        ? text(await exhibit.itinerary(response.decode(bytes), job.format))
        : text(await exhibit.html(response.decode(bytes), job.title, job.curve));
  }
}

async function exhibitOf(subject: Subject, context: ModelContext): Promise<Exhibit> {
  const { runId } = subject;
  const known = exhibits.get(runId);
  if (known) return known;
  const stored = await context.findInput(runId);
  if (stored === undefined) throw new DrayError('not-found', [{ path: '', message: 'the run has been deleted' }]);
  const [model, origin] = [findModel(subject.model), readOrigin(subject.origin)];
  const sheets = await sheetsOf(origin);
  const retell = sheets && ((faults: readonly Fault[]) => sheets.retelling.faults(faults));
  const exhibit = await Exhibit.of(
    { model, request: model.request.decode(stored.bytes), sheets, retell },
    context,
    origin.warnings,
  );
  exhibits.set(runId, exhibit);
  return exhibit;
}

function asRefusal(error: unknown): ViewResult {
  if (error instanceof DrayError && (error.code === 'invalid' || error.code === 'not-found')) {
    return { ...json({ code: 400, message: 'the file cannot be used', faults: error.faults }), isRefusal: true };
  }
  throw error;
}

function json(value: unknown): ViewResult {
  return text(JSON.stringify(value));
}

function text(content: string): ViewResult {
  return { bytes: new TextEncoder().encode(content) };
}
