import { describeFault, DrayError, type Findings } from '../../base/errors.js';
import { clock } from '../../engine/options.js';
import type { MatrixRequest, MatrixResponse } from '../../gen/dray/matrix/v1/matrix.js';
import type { RoadSource, RoadTable } from '../../roads/source.js';
import type { ModelContext, RunContext, Update } from '../model.js';
import { toSearchOptions } from '../options.js';
import { Review, type Place } from '../place.js';
import { runProgress } from '../progress.js';
import { NOT_MEASURED, validationLimit, warnOfStray } from '../road-findings.js';
import { counted } from '../wording.js';
import { reportLegs } from './report.js';
import { checkMatrixRequest, type Grid } from './validate.js';

/** To write and encode one leg of the response. */
const REPORT_MS = { element: 0.001, dense: 0.0002 };

/** One row of the matrix is enough to find every position that is off the roads. */
export async function validateMatrix(request: MatrixRequest, context: ModelContext): Promise<Findings> {
  const review = new Review();
  const { sources, destinations } = checkMatrixRequest(review.request, request, context);
  const { roads } = context;
  if (roads && review.errors.isEmpty) {
    const row = { sources: sources.slice(0, 1), destinations: [...new Set([...sources, ...destinations])] };
    await measure(review.request, request, row, roads, validationLimit(context));
  }
  return review.findings();
}

export async function solveMatrix(request: MatrixRequest, context: RunContext): Promise<Update<MatrixResponse>> {
  const review = new Review();
  const grid = checkMatrixRequest(review.request, request, context);
  if (!review.errors.isEmpty) throw new DrayError('invalid', review.findings().errors);

  const { roads } = context;
  const { deadline, shouldStop } = toSearchOptions(request.options, context);
  const reportMs = grid.sources.length * grid.destinations.length * REPORT_MS[request.dense ? 'dense' : 'element'];
  const isOver = (): boolean => shouldStop() || clock() > deadline - reportMs;
  const table = roads && (await measure(review.request, request, grid, roads, isOver));
  const { legs, roadless } = reportLegs(request, grid, table);
  if (roadless > 0) review.request.warn(`there is no road for ${counted(roadless, 'leg')}, whose values are infinite`);

  const stopReason = !roads || table ? 'evaluated' : shouldStop() ? 'stopped' : 'time-limit';
  const warnings = review.findings().warnings.map(describeFault);
  return { kind: 'final', response: { ...legs, progress: runProgress(context, 1, stopReason), warnings } };
}

async function measure(
  root: Place,
  { locations, profile: named }: MatrixRequest,
  { sources, destinations }: Grid,
  roads: RoadSource,
  isOver: () => boolean,
): Promise<RoadTable | undefined> {
  const profile = named || roads.profiles[0];
  const used = new Set([...sources, ...destinations]);
  const positions = locations.map(({ geocode }, site) => (used.has(site) ? geocode : undefined));
  const table = await roads.table({ profile, positions }, sources, destinations, isOver);
  if (table === undefined) root.warn(NOT_MEASURED);
  for (const { site, isSwapped } of table?.strays ?? []) {
    warnOfStray(root.at('locations', site, locations[site].id).at('geocode'), [profile], isSwapped, roads);
  }
  return table;
}
