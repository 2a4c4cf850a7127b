import { Counter, Gauge, Histogram, Registry, collectDefaultMetrics } from 'prom-client';
import type { Plant } from '../runs/plant.js';
import type { Incoming } from './incoming.js';

const DURATION_BUCKETS = [0.01, 0.1, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800, 7200];

/** What one process tells Prometheus. */
export class Metrics {
  readonly registry = new Registry();
  private readonly requests: Counter<'protocol' | 'route' | 'code'>;

  constructor({ store, executor, queue }: Plant, incoming: Incoming) {
    const registers = [this.registry];
    collectDefaultMetrics({ register: this.registry });
    this.requests = new Counter({
      name: 'dray_requests_total',
      help: 'Calls answered, by their gRPC or HTTP status.',
      labelNames: ['protocol', 'route', 'code'],
      registers,
    });
    const durations = new Histogram({
      name: 'dray_run_duration_seconds',
      help: 'Runs that ended in this process, by the time from its taking them up.',
      labelNames: ['model', 'status'],
      buckets: DURATION_BUCKETS,
      registers,
    });
    executor.attempts.conclusions.subscribe(({ seconds, ...labels }) => durations.observe(labels, seconds));

    const gauge = (name: string, help: string, read: () => number | Promise<number>): Gauge =>
      new Gauge({
        name,
        help,
        registers,
        async collect(): Promise<void> {
          this.set(await Promise.resolve(read()).catch(() => NaN));
        },
      });
    gauge('dray_incoming_bytes', 'Bytes of requests that are not yet accepted or answered.', () => incoming.bytes);
    gauge('dray_store_up', 'Whether the store works.', () => (store.database.fault ? 0 : 1));
    gauge(
      'dray_runs_held',
      'Runs that this process has, until their endings are stored.',
      () => executor.attempts.size,
    );
    for (const status of ['queued', 'running'] as const) {
      const count = async (): Promise<number> => (await store.runs.countUnfinished())[status];
      gauge(`dray_runs_${status}`, `Runs that are ${status}, in all processes on the store.`, count);
    }
    if (queue) gauge('dray_workers', 'Workers connected to the shared queue.', () => queue.countWorkers());
  }

  countRequest(protocol: 'grpc' | 'http', route: string, code: string): void {
    this.requests.inc({ protocol, route, code });
  }
}
