import { DEFAULT_MODEL_LIMITS } from '../models/model.js';

export const DEFAULT_MAX_NESTING = DEFAULT_MODEL_LIMITS.maxNesting;
