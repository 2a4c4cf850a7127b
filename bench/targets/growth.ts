import { figure } from '../../dist/cli/numbers.js';
import { mean } from '../compare/score.js';
import { generateModel, type ModelKind } from '../models/index.js';
import { showSeconds, type Findings } from './findings.js';
import { bySeed, trial } from './trial.js';

export interface GrowthOptions {
  readonly time: number;
  readonly seeds: readonly number[];
  /** In the smaller model. */
  readonly jobs: number;
  readonly kind: ModelKind;
}

const SIZE_FACTOR = 10;
const GREATEST_GROWTH = 15;

export async function measureGrowth({ time, seeds, jobs, kind }: GrowthOptions): Promise<Findings> {
  const rows = [['Model', 'First plan', 'Peak memory']];
  const measure = async (size: number): Promise<{ seconds: number; mib: number }> => {
    const name = `${kind}, ${figure(size)} jobs`;
    const model = generateModel(kind, size);
    const trials = await bySeed(seeds, (seed) => trial(name, { model }, { seconds: time, threads: 1, seed }));
    const seconds = mean(trials.map(({ firstSeconds }) => firstSeconds));
    const mib = mean(trials.map(({ peakMib }) => peakMib));
    rows.push([name, showSeconds(seconds), `${figure(mib)} MiB`]);
    return { seconds, mib };
  };
  const small = await measure(jobs);
  const large = await measure(SIZE_FACTOR * jobs);
  const slowing = Number.isFinite(small.seconds) ? large.seconds / small.seconds : NaN;
  const bound = { atMost: GREATEST_GROWTH, show: showFactor };
  return {
    rows,
    targets: [
      { name: 'Growth of the time to the first plan', value: slowing, ...bound },
      { name: 'Growth of peak memory', value: large.mib / small.mib, ...bound },
    ],
  };
}

function showFactor(factor: number): string {
  return Number.isFinite(factor) ? `× ${figure(factor, 1)}` : 'no plan';
}
