import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { lastValueFrom } from 'rxjs';
import { DrayError } from '../../dist/base/errors.js';
import { figure } from '../../dist/cli/numbers.js';
import { SolveType, type SolveOptions } from '../../dist/index.js';
import { RoutingClient } from '../../dist/rpc/client.js';
import { solveRequestSchema } from '../../dist/schema/routing.js';
import { percent } from '../markdown.js';
import { generateModel } from '../models/index.js';
import { startDray, withServer, type Process, type Server } from '../service/processes.js';
import { showSeconds, type Findings } from './findings.js';
import { failed } from './trial.js';

export interface ServiceOptions {
  readonly database?: string;
  readonly clients: number;
  readonly solves: number;
}

export interface WorkersOptions {
  readonly runs: number;
  readonly iterations: number;
}

const JOBS = 100;
const EVALUATIONS = 200;
/** Memory is read this often in the course of the solves. */
const READINGS = 40;

function requestWith(options: SolveOptions): Uint8Array {
  return solveRequestSchema.encode(solveRequestSchema.fromJson({ model: generateModel('plain', JOBS), options }));
}

/** Each figure is taken on a fresh server with the default limits. */
export async function measureService({ database, clients, solves }: ServiceOptions): Promise<Findings> {
  const flags = database ? [`--database=${database}`, '--with-worker'] : [];
  const crowd = await withServer(flags, (server) => serveCrowd(server, clients));
  const evaluateMs = await withServer(flags, evaluate);
  const [early, late] = await withServer(flags, (server) => solveMany(server, solves));
  const showMs = (ms: number): string => `${figure(ms, 1)} ms`;
  return {
    rows: [
      ['Store', 'Answered', 'Refused', 'Slowest health check', 'Evaluate', 'Memory, second quarter', 'Last quarter'],
      [
        database ? 'PostgreSQL' : 'SQLite',
        ...[crowd.answered, crowd.refused].map((count) => figure(count)),
        showSeconds(crowd.healthSeconds),
        showMs(evaluateMs),
        ...[early, late].map((mib) => `${figure(mib)} MiB`),
      ],
    ],
    targets: [
      { name: 'Clients with neither', value: clients - crowd.answered - crowd.refused, atMost: 0, show: figure },
      { name: 'Slowest health check', value: crowd.healthSeconds, atMost: 0.3, show: showSeconds },
      { name: 'Median Evaluate', value: evaluateMs, atMost: 15, show: showMs },
      { name: 'Growth of memory', value: 100 * (late / early - 1), atMost: 5, show: percent },
    ],
  };
}

async function serveCrowd(
  { address, httpAddress }: Server,
  clients: number,
): Promise<{ answered: number; refused: number; healthSeconds: number }> {
  const request = requestWith({ timeLimitSeconds: 0.2 });
  const prober = new Worker(new URL('../service/health.js', import.meta.url), { workerData: { address, httpAddress } });
  const tally = { answered: 0, refused: 0, healthSeconds: 0 };
  await once(prober, 'message');
  prober.on('message', (seconds: number) => (tally.healthSeconds = Math.max(tally.healthSeconds, seconds)));
  prober.on('error', () => (tally.healthSeconds = Infinity));
  const call = async (): Promise<void> => {
    const client = new RoutingClient(address);
    try {
      if ((await lastValueFrom(client.solve(request))).progress?.isFinal) tally.answered++;
    } catch (error) {
      if (error instanceof DrayError && error.code === 'exhausted' && error.message.includes('maxQueued'))
        tally.refused++;
      else console.error(String(error));
    }
    client.close();
  };
  await Promise.all(Array.from({ length: clients }, call));
  await prober.terminate();
  return tally;
}

/** From sending the encoded request to having the decoded answer. */
async function evaluate({ address }: Server): Promise<number> {
  const client = new RoutingClient(address);
  const plan = await lastValueFrom(client.solve(requestWith({ maxIterations: 1000 })));
  const routes = plan.routes.map(({ vehicleId, stops }) => ({
    vehicleId,
    taskId: stops.slice(1, -1).map(({ taskId }) => taskId),
  }));
  const model = generateModel('plain', JOBS);
  const request = solveRequestSchema.encode(
    solveRequestSchema.fromJson({ model, routes, solveType: SolveType.Evaluate }),
  );
  const times: number[] = [];
  while (times.length < EVALUATIONS) {
    const began = performance.now();
    const { objective } = await lastValueFrom(client.solve(request));
    times.push(performance.now() - began);
    if (objective !== plan.objective) throw failed('Evaluate', `gave ${objective} for a plan of ${plan.objective}`);
  }
  client.close();
  return times.sort((a, b) => a - b)[EVALUATIONS / 2];
}

/** The server's mean resident memory in the second and in the last quarter. Every other run is detached. */
async function solveMany({ address, httpAddress }: Server, solves: number): Promise<[number, number]> {
  const client = new RoutingClient(address);
  const requests = [false, true].map((detach) => requestWith({ maxIterations: 200, detach }));
  const readings: number[] = [];
  for (let done = 1; done <= solves; done++) {
    await lastValueFrom(client.solve(requests[done % 2]));
    if (readings.length >= Math.floor((done * READINGS) / solves)) continue;
    const metrics = await (await fetch(`http://${httpAddress}/metrics`)).text();
    readings.push(Number(/^process_resident_memory_bytes (\d+)/m.exec(metrics)?.[1]) / 2 ** 20);
  }
  client.close();
  console.error(`Resident MiB: ${readings.map((mib) => Math.round(mib)).join(' ')}`);
  const size = READINGS / 4;
  const mean = (quarter: number): number =>
    readings.slice(quarter * size, (quarter + 1) * size).reduce((a, b) => a + b) / size;
  return [mean(1), mean(3)];
}

export async function measureWorkers(database: string, { runs, iterations }: WorkersOptions): Promise<Findings> {
  const requests = Array.from({ length: runs }, (_, seed) => requestWith({ maxIterations: iterations, seed }));
  const [one, two] = await withServer([`--database=${database}`, `--max-queued-runs=${runs}`], async ({ address }) => {
    const client = new RoutingClient(address);
    const workers: Process[] = [];
    const timeWithAnother = async (): Promise<number> => {
      workers.push(await startDray(['worker', `--database=${database}`, '--max-concurrent-solves=1']));
      // So that neither time holds the compiling of the search.
      await Promise.all(requests.slice(0, 2).map((request) => lastValueFrom(client.solve(request))));
      const began = performance.now();
      await Promise.all(requests.map((request) => lastValueFrom(client.solve(request))));
      return (performance.now() - began) / 1000;
    };
    try {
      return [await timeWithAnother(), await timeWithAnother()];
    } finally {
      client.close();
      await Promise.all(workers.map((worker) => worker.stop()));
    }
  });
  return {
    rows: [
      ['Batch', 'One worker', 'Two workers', 'Speed-up'],
      [
        `${figure(runs)} runs of ${figure(iterations)} iterations`,
        showSeconds(one),
        showSeconds(two),
        figure(one / two, 2),
      ],
    ],
    targets: [{ name: "Two workers' time, of one's", value: (100 * two) / one, atMost: 100 / 1.6, show: percent }],
  };
}
