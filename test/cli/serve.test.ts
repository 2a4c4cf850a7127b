import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { compressionAlgorithms } from '@grpc/grpc-js';
import { beforeAll, expect, test } from 'vitest';
import { dray, scratchFolder } from '../e2e/support/process.js';
import { TINY_COST, tiny } from '../e2e/support/requests.js';
import { serve, type Service } from '../e2e/support/service.js';

const dataDir = join(scratchFolder(), 'not', 'there');
const GZIP = { 'grpc.default_compression_algorithm': compressionAlgorithms.gzip };
let service: Service;
beforeAll(async () => void (service = await serve([`--data-dir=${dataDir}`], { DRAY_HOST: '' }, GZIP)));

const attempt = (flags: string[], env = {}) =>
  dray(['serve', '--grpc-port=0', '--http-port=0', `--data-dir=${dataDir}`, ...flags], { env }).done;

test('listens on loopback and creates its folder', () => {
  expect(service.address).toMatch(/^127\.0\.0\.1:/);
  expect(readdirSync(dataDir)).toContain('dray.sqlite');
});

test('takes a compressed request', async () => {
  expect((await service.solve(tiny()).ended).last.objective).toBe(TINY_COST);
});

test('answers health checks over gRPC and HTTP', async () => {
  expect(await service.check('dray.routing.v1.RoutingService')).toEqual({ status: 'SERVING' });
  const response = await fetch(`http://${service.httpAddress}/healthz`);
  expect([response.status, await response.json()]).toEqual([200, { status: 'SERVING' }]);
  expect((await fetch(`http://${service.httpAddress}/other`)).status).toBe(404);
  expect((await fetch(`http://${service.httpAddress}/healthz`, { method: 'POST' })).status).toBe(405);
});

test.each(['--grpc-port', '--http-port'])('says in one line that %s is in use', async (flag) => {
  const { code, stderr } = await attempt([`${flag}=${service.address.split(':')[1]}`]);
  expect(stderr).toBe(`error: cannot listen on ${service.address}: the port is in use; try another ${flag}\n`);
  expect(code).toBe(1);
});

test('refuses a data folder that cannot be made', async () => {
  const { code, stderr } = await attempt(['--data-dir=package.json/data']);
  expect(stderr).toBe('error: --data-dir: cannot use "package.json/data" as a folder: not a directory\n');
  expect(code).toBe(2);
});

test('refuses a host other than loopback, and DRAY_INSECURE=false is no permission', async () => {
  const { code, stderr } = await attempt(['--host=0.0.0.0'], { DRAY_INSECURE: 'false' });
  expect(stderr).toMatch(/not a loopback address.*--insecure/);
  expect(code).toBe(2);
});
