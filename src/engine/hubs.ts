import { NONE, type Field, type HubLabels, type HubPaths } from './problem.js';

/** Pairs are remembered in sets of four, each as its key and then its weight, which fills one line of the cache. */
const SET_CELLS = 8;
const SETS = { perLocation: 48, most: 2 ** 21 };

export function readField(weight: number, { unit, range, worth }: Field): number {
  const units = Math.floor(weight / unit);
  return (units - Math.floor(units / range) * range) * worth;
}

export function rememberPaths(labels: HubLabels): HubPaths {
  const sets = Math.min(SETS.most, 2 ** Math.ceil(Math.log2(SETS.perLocation * labels.outward.start.length)));
  const fromSource = new Float64Array(labels.hubCount).fill(Infinity);
  return { ...labels, memo: new Float64Array(sets * SET_CELLS), fromSource, source: NONE };
}

/** NaN if either location has no label. A pair that is not remembered is quickest if `from` was also the last one's. */
export function pathWeight(paths: HubPaths, from: number, to: number): number {
  const { memo } = paths;
  const key = 1 + from * paths.outward.start.length + to;
  const hash = Math.imul(Math.imul(from, 0x9e3779b1) ^ to, 0x85ebca6b);
  const set = ((hash ^ (hash >>> 15)) * SET_CELLS) & (memo.length - 1);
  if (memo[set] === key) return memo[set + 1];
  let at = set;
  while (memo[at] !== key && memo[at] !== 0 && at < set + SET_CELLS - 2) at += 2;
  if (memo[at] !== key) {
    // A new pair takes the last place and must earn a better one, so that a scan of far pairs leaves the near ones be.
    memo[at] = key;
    return (memo[at + 1] = joinLabels(paths, from, to));
  }
  const weight = memo[at + 1];
  memo[at] = memo[at - 2];
  memo[at + 1] = memo[at - 1];
  memo[at - 2] = key;
  return (memo[at - 1] = weight);
}

function joinLabels(paths: HubPaths, from: number, to: number): number {
  const { fromSource } = paths;
  if (paths.source !== from) turnTo(paths, from);
  const { start, hub, weight } = paths.inward;
  let least = Infinity;
  for (let i = start[to], end = start[to + 1]; i < end; i++) {
    const sum = fromSource[hub[i]] + weight[i];
    if (sum < least) least = sum;
  }
  return least < Infinity ? least : NaN;
}

function turnTo(paths: HubPaths, source: number): void {
  const { fromSource, source: last } = paths;
  const { start, hub, weight } = paths.outward;
  if (last !== NONE) for (let i = start[last], end = start[last + 1]; i < end; i++) fromSource[hub[i]] = Infinity;
  for (let i = start[source], end = start[source + 1]; i < end; i++) fromSource[hub[i]] = weight[i];
  paths.source = source;
}
