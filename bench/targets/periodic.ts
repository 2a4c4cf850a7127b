import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { figure } from '../../dist/cli/numbers.js';
import { readModelFiles } from '../../dist/formats/model-file.js';
import type { SolutionResponse } from '../../dist/gen/dray/periodic/v1/periodic.js';
import { findModel } from '../../dist/models/registry.js';
import { mean } from '../compare/score.js';
import { readBestKnown } from '../instances/best-known.js';
import { PeriodicInstance } from '../instances/pvrp.js';
import { deliveryDays, territories } from '../models/periodic.js';
import { refusal } from '../refusal.js';
import { showGap, showMib, showSeconds, type Findings, type Target } from './findings.js';
import { runModel, type ModelRun } from './model-run.js';
import { bySeed, failed } from './trial.js';

export interface PeriodicOptions {
  readonly time: number;
  readonly seeds: readonly number[];
}

export interface CalendarOptions extends PeriodicOptions {
  readonly jobs: number;
}

/** Of either model: they differ only in the names within a point's sequences. */
type Outcome = ModelRun<SolutionResponse>;

const AT_MOST = { gap: 0.5, firstSeconds: 5, mib: 1024 };

export async function measurePvrp(folder: string, { time, seeds }: PeriodicOptions): Promise<Findings> {
  const listed = [...readBestKnown(folder)].filter(([path]) => dirname(path) === resolve(folder));
  if (listed.length === 0) throw refusal(folder, 'has no instance that a best-known.csv lists');
  const rows = [['Instance', 'Customers', 'Days', 'Listed', 'Dray', 'Gap']];
  const gaps: number[] = [];
  for (const [path, { best }] of listed) {
    const name = basename(path, '.txt');
    const instance = new PeriodicInstance(path);
    const options = { model: 'periodic', travel: 'estimates', onWarning: () => undefined } as const;
    const { model, request } = await readModelFiles({ file: { name, bytes: readFileSync(path) } }, options);
    const costs = await bySeed(seeds, async (seed) => {
      const { frontier } = (await runModel<SolutionResponse>(name, model, request, { time, seed })).messages.at(-1)!;
      return frontier.map(({ taskSequence, objectives: [said] }) => {
        const cost = instance.check(taskSequence);
        if (typeof cost === 'string') throw failed(name, cost);
        if (Math.abs(cost - said) > 1e-6 * cost)
          throw failed(name, `a plan was said to cost ${said}, but costs ${cost}`);
        return cost;
      })[0];
    });
    gaps.push(100 * (mean(costs) / best - 1));
    rows.push([
      name,
      figure(instance.customers.size),
      figure(instance.days),
      figure(best, 2),
      figure(mean(costs), 2),
      showGap(gaps.at(-1)!),
    ]);
  }
  return { rows, targets: [{ name: 'Mean gap', value: mean(gaps), atMost: AT_MOST.gap, show: showGap }] };
}

export async function measureCalendar({ time, seeds, jobs }: CalendarOptions): Promise<Findings> {
  const rows = [
    ['Model', 'First plan', 'Peak memory', 'Points', 'Cheapest', 'Its balance', 'Most balanced', 'Its balance'],
  ];
  const targets: Target[] = [];
  for (const [name, generate] of Object.entries({ periodic: deliveryDays, territory: territories })) {
    const model = findModel(name);
    const request = model.request.fromJson({ model: generate(jobs, 1) });
    const outcomes = await bySeed(seeds, (seed) => runModel<SolutionResponse>(name, model, request, { time, seed }));
    const over = (of: (outcome: Outcome) => number): number => mean(outcomes.map(of));
    const seconds = over(
      ({ messages }) => messages.find(({ progress }) => progress!.unservedJobs === 0)?.seconds ?? Infinity,
    );
    const mib = over(({ peakMib }) => peakMib);
    const ends = [0, -1].flatMap((end) =>
      [0, 1].map((k) => over(({ messages }) => messages.at(-1)!.frontier.at(end)!.objectives[k])),
    );
    const points = over(({ messages }) => messages.at(-1)!.frontier.length);
    rows.push([
      name,
      showSeconds(seconds),
      showMib(mib),
      figure(points),
      ...ends.map((value, at) => figure(value, at % 2)),
    ]);
    targets.push(
      { name: `First whole plan, ${name}`, value: seconds, atMost: AT_MOST.firstSeconds, show: showSeconds },
      { name: `Peak memory, ${name}`, value: mib, atMost: AT_MOST.mib, show: showMib },
    );
  }
  return { rows, targets };
}
