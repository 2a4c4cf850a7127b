import type { Model } from '../../dist/index.js';
import { plainModel } from './plain.js';
import { richModel } from './rich.js';

export const MODEL_KINDS = ['plain', 'rich', 'compartments'] as const;
export type ModelKind = (typeof MODEL_KINDS)[number];

export const DEFAULT_JOBS = 1000;

export function generateModel(kind: ModelKind, jobs = DEFAULT_JOBS, seed = 1): Model {
  return kind === 'plain' ? plainModel(jobs, seed) : richModel(jobs, seed, kind === 'compartments');
}
