import { spawnSync } from 'node:child_process';
import { SolveRequest_SolveType as SolveType } from '../../dist/gen/dray/stops/v1/stops.js';
import { encodeInput } from '../../dist/runs/input.js';
import { stopsRequestSchema, stopsResponseSchema } from '../../dist/schema/stops.js';
import { refusal } from '../refusal.js';
import { solveAfresh } from './fresh-solve.js';
import { askPython } from './peers.js';
import { deadlineOf, patienceMs, type Budget } from './solver.js';

/** What the benchmark keeps of a stops-and-vehicles output. */
export interface StopsPlan {
  readonly objective: number;
  readonly unplanned: number;
  readonly iterations: number;
  /** By vehicle. */
  readonly routes: ReadonlyMap<string, readonly string[]>;
}

interface Output {
  readonly solutions: readonly {
    readonly objective: { readonly value: number };
    readonly unplanned: readonly object[];
    readonly vehicles: readonly { readonly id: string; readonly route: readonly { stop: { id: string } }[] }[];
  }[];
  readonly statistics: { readonly run: { readonly iterations?: number } };
}

const PRICING: Budget = { seconds: 60, threads: 1, seed: 1 };

/** Dray's last plan within the time. */
export async function solveWithDray(input: string, budget: Budget): Promise<StopsPlan> {
  return runDray(input, SolveType.Optimise, budget);
}

/** Of the input's initial stops, which must break no rule. */
export async function priceWithDray(input: string): Promise<StopsPlan> {
  return runDray(input, SolveType.Evaluate, PRICING);
}

async function runDray(input: string, solveType: SolveType, budget: Budget): Promise<StopsPlan> {
  const { seconds, threads, seed } = budget;
  const options = { timeLimitSeconds: seconds, threads, seed };
  const bytes = encodeInput(stopsRequestSchema, { input, solveType, options });
  const run = await solveAfresh({ model: 'stops', bytes }, budget);
  if ('failure' in run) throw refusal('Dray', run.detail ?? run.failure);
  const last = run.responses
    .filter((it) => it.seconds <= deadlineOf(seconds))
    .map(({ response }) => stopsResponseSchema.decode(response))
    .findLast(({ output }) => output);
  if (last?.output === undefined) throw refusal('Dray', 'had no plan in time');
  if (last.infeasibilities.length > 0) throw refusal('Dray', `finds a breach: ${last.infeasibilities[0].message}`);
  return digest(last.output);
}

/** The peer's own program, from its Python package. */
export class Nextroute {
  private constructor(
    private readonly program: string,
    readonly version: string,
  ) {}

  static find(): Nextroute | undefined {
    const version = askPython("from importlib.metadata import version; print(version('nextroute'))");
    const program = askPython("from importlib.resources import files; print(files('nextroute') / 'bin/nextroute.exe')");
    return version && program ? new Nextroute(program, version) : undefined;
  }

  solve(input: string, budget: Budget): StopsPlan {
    return this.run(input, budget, ['-solve.duration', `${budget.seconds}s`]);
  }

  /** Of the input's initial stops, as far as it finds them feasible. */
  price(input: string): StopsPlan {
    return this.run(input, PRICING, ['-solve.iterations', '0', '-solve.startsolutions', '0']);
  }

  private run(input: string, budget: Budget, flags: readonly string[]): StopsPlan {
    const { status, stdout, stderr } = spawnSync(this.program, ['-solve.parallelruns', `${budget.threads}`, ...flags], {
      input,
      encoding: 'utf8',
      maxBuffer: Infinity,
      timeout: patienceMs(budget),
      killSignal: 'SIGKILL',
    });
    if (status !== 0) throw refusal('nextroute', stderr?.trim().split('\n').at(-1) || 'did not finish');
    return digest(stdout);
  }
}

function digest(text: string): StopsPlan {
  const { solutions, statistics } = JSON.parse(text) as Output;
  const { objective, unplanned, vehicles } = solutions[solutions.length - 1];
  return {
    objective: objective.value,
    unplanned: unplanned.length,
    iterations: statistics.run.iterations ?? 0,
    routes: new Map(vehicles.map(({ id, route }) => [id, route.slice(1, -1).map(({ stop }) => stop.id)])),
  };
}
