import type { Layer, Metric, Problem } from '../problem.js';

/** From here up, a value stands for "no road". */
const NO_ROAD = 1e9;
/** A missing road costs this many of the longest real one. */
const DETOUR = 10;

/**
 * Where most legs are missing, a job can seldom be inserted with two real ones, and a search that must stay feasible
 * gets stuck. This is the same problem with a modest price on those legs, to find a start in. Undefined if there is no
 * call for it.
 */
export function soften(problem: Problem): Problem | undefined {
  const softened = new Map<Metric, Metric>();
  const softLayer = ({ metric, scale }: Layer): Layer => {
    if (!softened.has(metric)) softened.set(metric, softMetric(metric));
    return { metric: softened.get(metric) ?? metric, scale };
  };
  const vehicleTypes = problem.vehicleTypes.map((type) => ({
    ...type,
    dimensions: type.dimensions.map((dimension) => ({ ...dimension, layers: dimension.layers.map(softLayer) })),
  }));
  return [...softened].some(([hard, soft]) => hard !== soft) ? { ...problem, vehicleTypes } : undefined;
}

function softMetric(metric: Metric): Metric {
  if (!('values' in metric)) return metric;
  const { values } = metric;
  let missing = 0;
  let longest = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] >= NO_ROAD) missing++;
    else if (values[i] > longest) longest = values[i];
  }
  if (2 * missing < values.length) return metric;
  return {
    ...metric,
    values: new Float32Array(values).map((value) => (value >= NO_ROAD ? DETOUR * (longest || 1) : value)),
  };
}
