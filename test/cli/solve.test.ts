import { once } from 'node:events';
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dray, scratchFolder } from '../e2e/support/process.js';
import { TINY_COST, endless, scattered, tiny, withShortMatrix, withoutVehicles } from '../e2e/support/requests.js';
import { serve } from '../e2e/support/service.js';
import { inEachWorker } from './support.js';

const TINY = 'examples/tiny.json';
const piped = (request: object, flags: string[] = [], env = {}) =>
  dray(['solve', '-', ...flags], { input: JSON.stringify(request), env });

test('prints the final response as JSON, and progress on stderr', async () => {
  const { code, stdout, stderr } = await dray(['solve', TINY]).done;
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ objective: TINY_COST, progress: { stopReason: 'OPTIMAL' } });
  expect(stderr).toMatch(/cost 62\.00 {2}1 vehicle, 0 jobs left out\n$/);
});

test('solves and validates another kind of model', async () => {
  // Baker and grocer fill one vehicle, for 13 + 5 + 12; florist and chemist another, for 10 + 8 + 6.
  const { stdout } = await dray(['solve', 'examples/cvrp.json', '--model=cvrp']).done;
  expect(JSON.parse(stdout).objective).toBe(54);
  const findings = await dray(['validate', '-', '--model=tsp'], { input: '{"model": {}}' }).done;
  expect(findings).toMatchObject({ code: 2, stdout: expect.stringContaining('error: model.points') });
});

test('does not spend its time limit on loading the solver', async () => {
  const env = inEachWorker('Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500)');
  const { stdout } = await dray(['solve', TINY, '--time=1500ms'], { env }).done;
  expect(JSON.parse(stdout).objective).toBe(TINY_COST);
});

test('gives the same plan for the same seed and iterations, in process and on a server', async () => {
  const { address } = await serve();
  const request = scattered(100, { seed: 1, maxIterations: 5 });
  const [here, there, otherSeed] = await Promise.all(
    [
      piped(request, ['--seed=7', '--iterations=300']),
      piped(request, [], { DRAY_SEED: '7', DRAY_ITERATIONS: '300', DRAY_SERVER: address }),
      piped(request, ['--iterations=300']),
    ].map(async ({ done }) => JSON.parse((await done).stdout)),
  );
  expect(here.progress).toMatchObject({ stopReason: 'ITERATION_LIMIT' });
  expect(there.routes).toEqual(here.routes);
  expect(otherSeed.routes).not.toEqual(here.routes);
});

test('evaluates into a file, replacing the one that was there', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'plan.json'), 'old');
  const { stdout } = await dray(['solve', TINY, '--mode=evaluate', `--out=${join(folder, 'plan.json')}`]).done;
  expect(stdout).toBe('');
  expect(readdirSync(folder)).toEqual(['plan.json']);
  expect(JSON.parse(readFileSync(join(folder, 'plan.json'), 'utf8')).objective).toBe(2000);
});

test('rounds the distances of a VRPLIB file as it is told', async () => {
  const header = 'NAME : one\nTYPE : CVRP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 5\n';
  const input = `${header}NODE_COORD_SECTION\n1 0 0\n2 1 1\nDEMAND_SECTION\n1 0\n2 1\nDEPOT_SECTION\n1\n-1\nEOF\n`;
  const { stdout } = await dray(['solve', '-', '--rounding=none', '--time=1s'], { input }).done;
  expect(JSON.parse(stdout).objective).toBeCloseTo(2 * Math.SQRT2, 4);
});

test('prints the best plan so far on Ctrl-C', async () => {
  const run = piped(endless());
  await run.waitFor('stderr', /cost/);
  run.child.kill('SIGINT');
  const { code, stdout } = await run.done;
  expect(code).toBe(0);
  expect(JSON.parse(stdout).progress).toMatchObject({ stopReason: 'STOPPED', unservedJobs: 0 });
});

describe.concurrent('ends on one SIGTERM though its run never answers', () => {
  test('with the newest plan, which a heartbeat does not displace', async () => {
    const server = await serve();
    const run = piped(endless({ heartbeatSeconds: 0.01 }), [`--server=${server.address}`]);
    await run.waitFor('stderr', /cost.*\n.*cost/);
    server.child.kill('SIGSTOP');
    run.child.kill('SIGTERM');
    const { code, stdout, stderr } = await run.done;
    const { routes, progress } = JSON.parse(stdout);
    expect([code, progress.isFinal]).toEqual([0, false]);
    expect(routes.flatMap(({ stops }: any) => stops.slice(1, -1))).toHaveLength(40);
    expect(stderr).toContain('warning: the run did not stop within 3 s');
  });

  test('with 1 if its worker is stuck before a first plan', async () => {
    const hang = `require('node:fs').writeSync(2, 'stuck'); for (;;);`;
    const env = inEachWorker(`parentPort.postMessage = new Proxy(parentPort.postMessage, {
      apply(post, port, [message]) { if (message.type === 'frame') { ${hang} } post.call(port, message); },
    })`);
    const run = dray(['solve', TINY], { env });
    await run.waitFor('stderr', /stuck/);
    run.child.kill('SIGTERM');
    expect(await run.done).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('did not stop') });
  });

  test('with 1 if its server has not even taken the call', async () => {
    const silent = createServer().listen(0, '127.0.0.1').unref();
    await once(silent, 'listening');
    const run = piped(tiny(), [`--server=127.0.0.1:${(silent.address() as AddressInfo).port}`]);
    await once(silent, 'connection');
    run.child.kill('SIGTERM');
    expect(await run.done).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('did not stop') });
  });
});

test('ends quietly if its reader has gone', async () => {
  const run = dray(['solve', TINY]);
  run.child.stdout.destroy();
  const { code, stderr } = await run.done;
  expect(code).toBe(0);
  expect(stderr).not.toMatch(/error/i);
});

test('fails with 1 if the server has gone', async () => {
  const server = await serve();
  const run = piped(endless(), [`--server=${server.address}`]);
  await run.waitFor('stderr', /cost/);
  server.child.kill('SIGKILL');
  const { code, stderr } = await run.done;
  expect(code).toBe(1);
  expect(stderr).toContain(`error: the server at ${server.address} is unavailable`);
});

describe('exits with 2 and no stack trace on', () => {
  const misspelt = { model: { ...tiny().model, vehicels: [] } };
  const copy = join(scratchFolder(), 'request.json');
  copyFileSync(TINY, copy);
  test.concurrent.each([
    ['no vehicles', () => piped(withoutVehicles()), /model\.vehicles/],
    ['a short matrix', () => piped(withShortMatrix()), /matrix\.values.*\b9\b/],
    ['a misspelt key', () => piped(misspelt), /model\.vehicels.*vehicles/],
    ['a missing file', () => dray(['solve', 'nothing.json']), /nothing\.json: cannot be read: no such file/],
    ['a folder', () => dray(['solve', 'examples']), /examples: cannot be read: it is a folder/],
    ['a bad time', () => dray(['solve', TINY, '--time=soon']), /--time.*'soon'.*such as 500ms/],
    ['an unknown flag', () => dray(['solve', TINY, '--tim=1s']), /unknown option/],
    ['a kind of output that it cannot write', () => dray(['solve', TINY, '--out=plan.pdf']), /ends in \.json/],
    ['an output that is the request', () => dray(['solve', copy, `--out=${copy}`]), /it is the request/],
    ['an output in no folder', () => piped(endless(), ['--out=no/such/plan.json']), /--out: cannot write/],
  ])('%s', async (_, start, complaint) => {
    const { code, stdout, stderr } = await start().done;
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(complaint);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});
