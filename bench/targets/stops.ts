import { figure } from '../../dist/cli/numbers.js';
import { mean, percentAbove } from '../compare/score.js';
import { percent } from '../markdown.js';
import { Round } from '../models/stops.js';
import { Nextroute, priceWithDray, solveWithDray, type StopsPlan } from '../solvers/stops.js';
import type { Findings, Target } from './findings.js';
import { bySeed, trial } from './trial.js';

export interface StopsOptions {
  readonly time: number;
  readonly seeds: readonly number[];
}

export interface StopsSpeedOptions extends StopsOptions {
  readonly jobs: number;
}

const SIZES = [200, 1000];
/** Dray's short run has this share of the peer's time, and its long one, without the peer, this many times as much. */
const SHORT = 0.1;
const LONG = 12;
const PERCENT_ABOVE_LONG_RUN = 2;
/** The share by which two prices of one plan may differ. */
const ROUNDING = 1e-9;
const PERCENT_SLOWER = 20;

/** Each seed is another input. */
export async function measureStops({ time, seeds }: StopsOptions): Promise<Findings> {
  const peer = Nextroute.find();
  if (peer === undefined)
    console.error('nextroute is not installed; run `npm run bench -- setup`. Dray is set against itself.');
  const rival = peer ? `nextroute ${peer.version}, ${time} s` : `Dray, ${LONG * time} s`;
  const rows = [['Input', `Dray, ${SHORT * time} s`, `Dray, ${time} s`, rival]];
  const targets: Target[] = [];
  for (const [size, seed] of SIZES.flatMap((stops) => seeds.map((it) => [stops, it]))) {
    const name = `${figure(size)} stops, seed ${seed}`;
    const round = new Round(size, seed, true);
    const budget = { seconds: time, threads: 1, seed };
    const short = await solveWithDray(round.toInput(), { ...budget, seconds: SHORT * time });
    const full = await solveWithDray(round.toInput(), budget);
    const other =
      peer?.solve(round.toInput(), budget) ??
      (await solveWithDray(round.toInput(), { ...budget, seconds: LONG * time }));
    rows.push([name, ...[short, full, other].map(showPlan)]);
    console.error(rows[rows.length - 1].join('; '));
    targets.push({
      name: `${name}: ${peer ? SHORT * time : time} s above ${rival}`,
      value: percentAbove((peer ? short : full).objective, other.objective),
      atMost: peer ? 0 : PERCENT_ABOVE_LONG_RUN,
      show: percent,
    });
    if (peer === undefined) continue;
    const drift = Math.max(
      driftOf(short, peer.price(round.toInput(short.routes))),
      driftOf(other, await priceWithDray(round.toInput(other.routes))),
    );
    const show = (share: number): string => share.toExponential(0);
    targets.push({ name: `${name}: each one's plan, priced by the other`, value: drift, atMost: ROUNDING, show });
  }
  return { rows, targets };
}

/** Capacity and windows alone, in both forms. */
export async function measureStopsSpeed({ time, seeds, jobs }: StopsSpeedOptions): Promise<Findings> {
  const runs = await bySeed(seeds, async (seed) => {
    const round = new Round(jobs, seed, false);
    const budget = { seconds: time, threads: 1, seed };
    const { final } = await trial('routing model', { model: round.toRoutingModel() }, budget);
    return { routing: final, stops: await solveWithDray(round.toInput(), budget) };
  });
  const [routing, stops] = (['routing', 'stops'] as const).map((form) => ({
    pace: mean(runs.map((run) => run[form].iterations / time)),
    cost: mean(runs.map((run) => run[form].objective)),
  }));
  const slower = -percentAbove(stops.pace, routing.pace);
  return {
    rows: [
      ['Sent as', 'Iterations a second', `Cost at ${time} s`],
      ['A routing model', figure(routing.pace), figure(routing.cost)],
      ['Stops and vehicles', figure(stops.pace), figure(stops.cost)],
    ],
    targets: [{ name: 'Stops and vehicles, slower by', value: slower, atMost: PERCENT_SLOWER, show: percent }],
  };
}

function showPlan({ objective, unplanned }: StopsPlan): string {
  return `${figure(objective)}${unplanned > 0 ? ` (${unplanned} unplanned)` : ''}`;
}

function driftOf(plan: StopsPlan, repriced: StopsPlan): number {
  return Math.abs(repriced.objective / plan.objective - 1);
}
