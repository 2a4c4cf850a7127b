import { DrayError } from '../base/errors.js';
import { matrix } from './matrix/index.js';
import type { ModelKind } from './model.js';
import { periodic } from './periodic/index.js';
import { routing } from './routing/index.js';
import { cvrp, cvrptw, tsp, tsptw } from './small/index.js';
import { sourcing } from './sourcing/index.js';
import { stops } from './stops/index.js';
import { streets } from './streets/index.js';
import { territory } from './territory/index.js';

export const MODEL_KINDS: readonly ModelKind[] = [
  routing,
  matrix,
  tsp,
  tsptw,
  cvrp,
  cvrptw,
  stops,
  periodic,
  territory,
  streets,
  sourcing,
];

export function findModel(name: string): ModelKind {
  const kind = MODEL_KINDS.find((candidate) => candidate.name === name);
  if (kind !== undefined) return kind;
  const message = `must name a kind of model: ${MODEL_KINDS.map((known) => known.name).join(', ')}`;
  throw new DrayError('not-found', [{ path: '', value: JSON.stringify(name), message }]);
}
