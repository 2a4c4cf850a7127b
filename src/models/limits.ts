import { DrayError } from '../base/errors.js';
import type { ModelLimits } from './model.js';
import { figure } from './wording.js';

/** How much of a limited thing a request asks for. */
export interface Claim {
  readonly limit: keyof ModelLimits;
  readonly path: string;
  readonly amount: number;
}

/** Refuses a request, naming every limit that it is past. */
export function enforceLimits(limits: ModelLimits, claims: readonly Claim[]): void {
  const faults = claims
    .filter(({ limit, amount }) => amount > limits[limit])
    .map(({ limit, path, amount }) => ({
      path,
      value: figure(amount),
      message: `is past the limit ${limit}, which is ${limits[limit]}`,
    }));
  if (faults.length > 0) throw new DrayError('exhausted', faults);
}
