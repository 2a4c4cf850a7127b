import type { SolutionResponse } from '../gen/dray/stops/v1/stops.js';
import { DEFAULT_MODEL_LIMITS, type ModelResponse } from '../models/model.js';
import { parseInput } from '../models/stops/input/text/parse.js';
import { OutputBuilder } from '../runner/output.js';
import { encodeOutput } from '../stops-library/format.js';
import { toResult } from '../stops-library/result.js';

/** The format's output JSON, with the solutions of these responses. The last is the final one. */
export function stopsJson(responses: readonly ModelResponse[]): string {
  const builder = new OutputBuilder('all');
  for (const response of responses) {
    // Warnings go to stderr.
    builder.add(toResult({ ...(response as SolutionResponse), warnings: [] }, parseExactly));
  }
  return encodeOutput(builder.build(undefined));
}

/** Keeps the long numbers of `custom_data`. */
function parseExactly(output: string): unknown {
  return parseInput(output, { ...DEFAULT_MODEL_LIMITS, maxNesting: Infinity });
}
