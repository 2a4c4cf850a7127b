import { expect, test } from 'vitest';
import { checkAsDockerWould } from './support/health-check.js';
import { endless, tiny, withoutVehicles } from './support/requests.js';
import { serve } from './support/service.js';
import { POSTGRES, emptyPlace, placeFlag, startWorker } from './support/stores.js';

const metricsOf = async ({ httpAddress }: { httpAddress: string }) =>
  (await (await fetch(`http://${httpAddress}/metrics`)).text()).split('\n');

test('metrics count runs and calls, and every log line about a run has its id', async () => {
  const service = await serve(['--max-concurrent-solves=1']);
  const { last } = await service.solve(tiny()).ended;
  await service.solve(withoutVehicles()).ended;
  await service.solve(endless()).first;
  await service.solve(tiny()).runId;
  await fetch(`http://${service.httpAddress}/matrix/${last.progress.runId}`);
  await expect
    .poll(() => metricsOf(service))
    .toEqual(
      expect.arrayContaining([
        'dray_run_duration_seconds_count{model="routing",status="succeeded"} 1',
        'dray_run_duration_seconds_count{model="routing",status="failed"} 1',
        'dray_requests_total{protocol="grpc",route="/dray.routing.v1.RoutingService/Solve",code="OK"} 1',
        'dray_requests_total{protocol="grpc",route="/dray.routing.v1.RoutingService/Solve",code="INVALID_ARGUMENT"} 1',
        'dray_requests_total{protocol="http",route="/matrix/:id",code="404"} 1',
        'dray_runs_running 1',
        'dray_runs_queued 1',
        'dray_store_up 1',
      ]),
    );

  service.child.kill('SIGTERM');
  const lines = (await service.done).stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.filter(({ runId }) => runId === last.progress.runId).map(({ msg }) => msg)).toEqual([
    'run accepted',
    'run finished',
  ]);
  expect(lines.filter(({ msg, runId }) => msg.startsWith('run ') && !runId)).toEqual([]);
});

test('a server forgets what is past its retention', async () => {
  const place = await emptyPlace('SQLite');
  const first = await serve([placeFlag(place)]);
  const { id } = await first.call('UploadModel', tiny().model);
  await first.solve(tiny()).ended;
  expect((await first.runs('ListRuns')).runs).toHaveLength(1);

  const second = await serve([placeFlag(place), '--keep-runs=1ms', '--keep-uploads=forever']);
  await second.waitFor('stderr', /"removed":1,/);
  expect((await second.runs('ListRuns')).runs).toEqual([]);
  expect((await second.call('Validate', { modelID: id })).errors).toEqual([]);
});

test("the image's health check passes on a server with keys, and fails once that is gone", async () => {
  const service = await serve();
  await service.keys('CreateKey', { name: 'operator' });
  expect(await checkAsDockerWould(service)).toBe(0);
  service.child.kill('SIGTERM');
  await service.done;
  expect(await checkAsDockerWould(service)).toBe(1);
});

test.skipIf(!POSTGRES)('a worker can serve health and metrics, and nothing else', async () => {
  const worker = await startWorker(await emptyPlace('PostgreSQL'), ['--http-port=0']);
  expect(await metricsOf(worker)).toContain('dray_workers 1');
  expect(await checkAsDockerWould(worker)).toBe(0);
  expect((await fetch(`http://${worker.httpAddress}/readyz`)).status).toBe(200);
  expect((await fetch(`http://${worker.httpAddress}/matrix`, { method: 'POST' })).status).toBe(404);
});
