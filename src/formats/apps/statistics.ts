import { spellNumber } from '../../base/spell-number.js';
import { isObject } from '../../schema/from-json.js';

/** An experiment reads these of thousands of runs at once. */
const MOST_LEAVES = 500;
const LONGEST_TEXT = 200;
const DEEPEST = 16;
const NON_FINITE: Readonly<Record<string, number>> = { nan: NaN, '+inf': Infinity, inf: Infinity, '-inf': -Infinity };

/** Says which roads a built-in solver had, since runs on different ones cannot be compared. */
export const ROADS_LABEL = 'run.custom.roads';

/** The leaves of a run's statistics, by their dotted paths. */
export interface Leaves {
  readonly indicators: Record<string, number>;
  readonly labels: Record<string, string>;
}

/** The leaves under `run` and `result`, as the store keeps them: one flat object in JSON. */
export function flattenStatistics(statistics: unknown): { text: string; warning?: string } {
  const leaves: Record<string, number | string> = {};
  let [count, isCut] = [0, false];
  const walk = (value: unknown, path: string, depth: number): void => {
    if (value === null || value === undefined) return;
    if (count === MOST_LEAVES || path.length > LONGEST_TEXT || depth > DEEPEST) {
      isCut = true;
    } else if (typeof value === 'object') {
      for (const [key, inner] of Object.entries(value)) walk(inner, `${path}.${key}`, depth + 1);
    } else {
      count++;
      leaves[path] = typeof value === 'number' ? spellNumber(value) : String(value as string).slice(0, LONGEST_TEXT);
    }
  };
  if (isObject(statistics)) for (const part of ['result', 'run']) walk(statistics[part], part, 0);
  const limits = `${MOST_LEAVES} values, in paths of up to ${LONGEST_TEXT} characters and ${DEEPEST} levels`;
  return { text: JSON.stringify(leaves), warning: isCut ? `statistics: only ${limits}, are compared` : undefined };
}

export function readLeaves(text: string | null): Leaves {
  const leaves: Leaves = { indicators: {}, labels: {} };
  for (const [path, value] of Object.entries<number | string>(JSON.parse(text ?? '{}'))) {
    if (typeof value === 'number') leaves.indicators[path] = value;
    else if (Object.hasOwn(NON_FINITE, value)) leaves.indicators[path] = NON_FINITE[value];
    else leaves.labels[path] = value;
  }
  return leaves;
}
