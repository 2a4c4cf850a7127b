import type { Infeasibility, SolutionResponse } from '../gen/dray/stops/v1/stops.js';
import type { StopsOutput } from '../models/stops/report/output.js';

/** The format's output, and what it has no place for. Each addition is absent if it is empty. */
export interface StopsResult extends StopsOutput {
  /** The rules that an evaluated plan breaks. */
  readonly infeasibilities?: readonly Infeasibility[];
  readonly warnings?: readonly string[];
}

export function toResult(
  { output = '', infeasibilities, warnings }: SolutionResponse,
  parse: (text: string) => unknown = JSON.parse,
): StopsResult {
  return {
    ...(parse(output) as StopsOutput),
    ...(infeasibilities.length > 0 && { infeasibilities }),
    ...(warnings.length > 0 && { warnings }),
  };
}
