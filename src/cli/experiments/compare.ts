import { invalid } from '../../base/errors.js';
import { parseMetric } from '../../experiments/metrics.js';
import { keepInputs } from '../apps/input-file.js';
import { withLab } from '../with-lab.js';
import { launch, type LaunchFlags } from './launch.js';

const SIDES = ['baseline', 'candidate'] as const;
const MOST_RUNS = 100_000;

interface Flags extends LaunchFlags, Partial<Record<(typeof SIDES)[number], Record<string, string>>> {
  readonly metric?: string[];
  readonly repetitions?: number;
  readonly instance?: string;
  readonly inputSet?: string;
  readonly fleet?: string;
}

/** An acceptance test on a batch of one instance, with an option set for each side. */
export async function compare(flags: Flags, appId: string, paths: string[]): Promise<void> {
  const { metric = ['result.value: le'], repetitions = 0, inputSet } = flags;
  const metrics = metric.map((line) => parseMetric(line, '--metric'));
  if (!inputSet === (paths.length === 0)) throw invalid('paths', 'must name some inputs, or else --input-set must');
  if (!flags.baseline && !flags.candidate)
    throw invalid('--candidate', 'is needed, such as --candidate solve.duration=5s');
  await withLab(flags, true, async (lab) => {
    const { id: instanceId } = await lab.apps.getInstance({ appId, id: flags.instance });
    const inputIds = inputSet
      ? (await lab.apps.getInputSet({ appId, id: inputSet })).inputIds
      : await keepInputs(lab, appId, paths, flags.fleet);
    const round = inputIds.flatMap((inputId) => SIDES.map((optionSet) => ({ inputId, instanceId, optionSet })));
    if (round.length * (1 + repetitions) > MOST_RUNS)
      throw invalid('--repetitions', `makes more than ${MOST_RUNS} runs`, repetitions);
    const [control, candidate] = SIDES.map((optionSet) => ({ instanceId, optionSet }));
    await launch(lab, flags, appId, {
      batch: {
        runs: Array.from({ length: 1 + repetitions }, () => round).flat(),
        optionSets: Object.fromEntries(SIDES.map((side) => [side, { options: flags[side] }])),
      },
      acceptance: { control, candidate, metrics },
    });
  });
}
