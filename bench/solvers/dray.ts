import { readFileSync } from 'node:fs';
import { toRequest } from '../../dist/formats/benchmarks/to-request.js';
import type { SolveRequest, TaskSequence } from '../../dist/index.js';
import { encodeInput } from '../../dist/runs/input.js';
import { solutionResponseSchema, solveRequestSchema } from '../../dist/schema/routing.js';
import { solveAfresh } from './fresh-solve.js';
import type { Budget, Failure, Solver } from './solver.js';

/** What the benchmark keeps of a response. */
export interface Message {
  readonly seconds: number;
  readonly objective: number;
  readonly iterations: number;
  readonly unservedJobs: number;
  readonly sequences: TaskSequence[];
  readonly infeasibilities: readonly string[];
}

export interface DrayRun {
  readonly messages: readonly Message[];
  readonly peakMib: number;
}

export async function runDray(request: Partial<SolveRequest>, budget: Budget): Promise<DrayRun | Failure> {
  const { seconds, threads, seed } = budget;
  const bytes = encodeInput(solveRequestSchema, { ...request, options: { timeLimitSeconds: seconds, threads, seed } });
  const run = await solveAfresh({ model: 'routing', bytes }, budget);
  if ('failure' in run) return run;
  return { messages: run.responses.map((it) => digest(it.seconds, it.response)), peakMib: run.peakMib };
}

function digest(seconds: number, response: Uint8Array): Message {
  const { routes, progress, infeasibilities } = solutionResponseSchema.decode(response);
  const sequences = routes.map(({ vehicleId, stops }) => {
    const tasks = stops.slice(1, -1);
    return {
      vehicleId,
      taskId: tasks.map(({ taskId }) => taskId),
      compartmentId: tasks.map(({ compartmentId = '' }) => compartmentId),
      pinnedTaskIds: [],
    };
  });
  return {
    seconds,
    objective: progress?.objective ?? NaN,
    iterations: progress?.iterations ?? 0,
    unservedJobs: progress?.unservedJobs ?? 0,
    sequences,
    infeasibilities: infeasibilities.map(
      ({ taskId, infeasibilityInfo }) => `${taskId}: ${infeasibilityInfo[0].message}`,
    ),
  };
}

const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
  version: string;
};

export const dray: Solver = {
  name: 'Dray',
  version: manifest.version,
  usesThreads: true,
  async run(instance, budget) {
    const request = toRequest(instance);
    const run = await runDray(request, budget);
    if ('failure' in run) return run;
    const positions = new Map(request.model?.vehicles.map(({ id }, position) => [id, position]));
    return run.messages.map(({ seconds, sequences }) => ({
      seconds,
      routes: sequences.map(({ vehicleId, taskId }) => ({ vehicle: positions.get(vehicleId) ?? NaN, visits: taskId })),
    }));
  },
};
