import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, dray, launch, scratchFolder } from '../e2e/support/process.js';
import { posting } from '../runner/support.js';
import { inEachWorker, routesIn, street } from './support.js';

const BRIEFLY = { SOLVE_ITERATIONS: '200', SOLVE_RUN_DETERMINISTICALLY: 'true' };

function npm(cwd: string, args: string[]) {
  return execFileSync('npm', [...args, '--offline', '--ignore-scripts'], { cwd, encoding: 'utf8' });
}

async function makeApp(template: string) {
  const folder = join(scratchFolder(), 'My App');
  expect(await dray(['init', folder, '-t', template]).done).toMatchObject({ code: 0, stderr: '' });
  npm(folder, ['install', '--no-audit', '--no-fund']);
  const sample = readFileSync(join(folder, 'input.json'), 'utf8');
  const start = (name: string, args: string[], input = '', env = {}) =>
    launch(process.execPath, [join(folder, name), ...args], { input, env });
  return { sample, start };
}

/** Runs the app's sample both ways, and gives the plan, which must be the same. */
async function runBothWays({ sample, start }: Awaited<ReturnType<typeof makeApp>>) {
  const { code, stdout, stderr } = await start('main.js', [], sample, BRIEFLY).done;
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  const output = JSON.parse(stdout);
  expect([output.version.app, output.warnings, output.solutions[0].unplanned]).toEqual(['0.1.0', undefined, []]);

  const service = start('serve.js', ['-runner.http.address=127.0.0.1:0']);
  const post = posting((await service.waitFor('stderr', /"url":"(.*?)"/))[1]);
  expect((await post('{"stops": [], "vehicles": []}')).status).toBe(400);
  const { body } = await post(sample, '?solve.iterations=200&solve.run_deterministically');
  expect(body.solutions).toEqual(output.solutions);
  service.child.kill('SIGTERM');
  expect((await service.done).code).toBe(0);
  return routesIn(output);
}

test('the routing app plans its sample', async () => {
  const routes = await runBothWays(await makeApp('routing'));
  expect(routes.flat()).toHaveLength(10);
  expect(
    routes.map((stops) => stops.filter((id) => id === 'market' || id === 'brewery')).filter((pair) => pair.length > 0),
  ).toEqual([['market', 'brewery']]);
});

test('the cluster-tsp app gives each vehicle one part of town', async () => {
  const app = await makeApp('cluster-tsp');
  const routes = await runBothWays(app);
  expect(new Set(routes.map((stops) => stops.toSorted().join(' ')))).toEqual(
    new Set(['baths chapel foundry market', 'brewery nursery stadium wharf', 'clinic library mill school']),
  );
  const stderr = expect.stringContaining('stop_weight: is needed');
  expect(await app.start('main.js', [], JSON.stringify(street())).done).toMatchObject({ code: 2, stderr });
});

test('an app takes its own options from the input too, and its time limit is not spent on loading', async () => {
  const { start } = await makeApp('routing');
  const env = inEachWorker('Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500)');
  const input = JSON.stringify(street({}, { options: { seed: 3, solve: { duration: '1500ms', parallel_runs: 1 } } }));
  const output = JSON.parse((await start('main.js', [], input, env).done).stdout);
  expect(output).toMatchObject({
    options: { seed: 3, solve: { duration: 1.5e9 } },
    statistics: { result: { value: 300 } },
  });
});

test.each([
  ['a file', (path: string) => writeFileSync(path, 'mine')],
  ['a link to nothing', (path: string) => symlinkSync('elsewhere.js', path)],
  ['a folder', (path: string) => mkdirSync(path)],
])('writes nothing if %s is in the way', async (_, make) => {
  const folder = scratchFolder();
  make(join(folder, 'model.js'));
  const { code, stderr } = await dray(['init', folder]).done;
  expect([code, stderr]).toEqual([1, expect.stringContaining('model.js: is there already')]);
  expect(readdirSync(folder)).toEqual(['model.js']);
});

test('the package has every file of the templates', () => {
  const [{ files }] = JSON.parse(npm(ROOT, ['pack', '--dry-run', '--json']));
  const templates = readdirSync(join(ROOT, 'templates')).flatMap((name) =>
    readdirSync(join(ROOT, 'templates', name)).map((file) => `templates/${name}/${file}`),
  );
  expect(files.map(({ path }: any) => path)).toEqual(expect.arrayContaining(templates));
});
