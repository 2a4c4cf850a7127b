import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { figure } from '../../dist/cli/numbers.js';
import { readModelFiles } from '../../dist/formats/model-file.js';
import type { SolutionResponse } from '../../dist/gen/dray/streets/v1/streets.js';
import { mapRoads } from '../../dist/index.js';
import { streets } from '../../dist/models/streets/index.js';
import { mean } from '../compare/score.js';
import { readBestKnown } from '../instances/best-known.js';
import { ArcInstance } from '../instances/carp.js';
import { kerbsideRound } from '../models/streets.js';
import { refusal } from '../refusal.js';
import { showGap, showMib, showSeconds, type Findings, type Target } from './findings.js';
import { runModel } from './model-run.js';
import { bySeed, failed } from './trial.js';

export interface CarpOptions {
  readonly time: number;
  readonly seeds: readonly number[];
}

export interface KerbsideOptions extends CarpOptions {
  readonly jobs: number;
}

const AT_MOST = { gap: 0.5, firstSeconds: 10, mib: 1536 };

export async function measureCarp(folder: string, { time, seeds }: CarpOptions): Promise<Findings> {
  const listed = [...readBestKnown(folder)].filter(([path]) => dirname(path) === resolve(folder));
  if (listed.length === 0) throw refusal(folder, 'has no instance that a best-known.csv lists');
  const rows = [['Instance', 'Edges to serve', 'Listed', 'Dray', 'Gap', 'Iterations']];
  const gaps: number[] = [];
  for (const [path, { best }] of listed) {
    const name = basename(path, '.dat');
    const instance = new ArcInstance(path);
    const options = { model: streets.name, travel: 'estimates', onWarning: () => undefined } as const;
    const { request } = await readModelFiles({ file: { name, bytes: readFileSync(path) } }, options);
    const results = await bySeed(seeds, async (seed) => {
      const { routes, progress } = (
        await runModel<SolutionResponse>(name, streets, request, { time, seed })
      ).messages.at(-1)!;
      const [cost, said] = [instance.check(routes), progress!.objective!];
      if (typeof cost === 'string') throw failed(name, cost);
      if (Math.abs(cost - said) > 1e-9 * cost) throw failed(name, `a plan was said to cost ${said}, but costs ${cost}`);
      return { cost, iterations: progress!.iterations! };
    });
    const [cost, iterations] = [mean(results.map((it) => it.cost)), mean(results.map((it) => it.iterations))];
    gaps.push(100 * (cost / best - 1));
    rows.push([
      name,
      figure(instance.required.size),
      figure(best),
      figure(cost),
      showGap(gaps.at(-1)!),
      figure(iterations),
    ]);
  }
  return { rows, targets: [{ name: 'Mean gap', value: mean(gaps), atMost: AT_MOST.gap, show: showGap }] };
}

/** The clock starts with the map loaded, as it is in a server. */
export async function measureKerbside(file: string, { time, seeds, jobs }: KerbsideOptions): Promise<Findings> {
  const roads = await mapRoads(file);
  if (!('map' in roads)) throw new Error('A file gives a map.');
  const rows = [['Kerbs', 'Segments', 'First plan', 'Its cost', 'Final plan', 'Its cost', 'Iterations', 'Peak memory']];
  const targets: Target[] = [];
  for (const side of ['DRIVINGSIDE_ONLY', 'BOTH']) {
    const request = streets.request.fromJson({ model: kerbsideRound(roads.map, jobs, side, 1) });
    const figures = await bySeed(seeds, async (seed) => {
      const { messages, peakMib } = await runModel<SolutionResponse>(side, streets, request, { time, seed, map: file });
      const final = messages.at(-1)!;
      const first = messages.find(({ progress }) => progress!.unservedJobs === 0);
      const [firstSeconds, firstCost] = [first?.seconds ?? Infinity, first?.objective ?? NaN];
      return [
        final.segments.length,
        firstSeconds,
        firstCost,
        final.seconds,
        final.objective,
        final.progress!.iterations!,
        peakMib,
      ];
    });
    const means = figures[0].map((_, column) => mean(figures.map((row) => row[column])));
    const shows: ((value: number) => string)[] = [figure, showSeconds, figure, showSeconds, figure, figure, showMib];
    rows.push([side, ...means.map((value, column) => shows[column](value))]);
    targets.push(
      { name: `First whole plan, ${side}`, value: means[1], atMost: AT_MOST.firstSeconds, show: showSeconds },
      { name: `Peak memory, ${side}`, value: means[6], atMost: AT_MOST.mib, show: showMib },
    );
  }
  return { rows, targets };
}
