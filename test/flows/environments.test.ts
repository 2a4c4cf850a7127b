import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { condaSpecs } from '../../src/flows/environments/conda.js';
import { mergeDeclared } from '../../src/flows/environments/declaration.js';
import { npmRange } from '../../src/flows/environments/npm.js';
import { scratchFolder } from '../e2e/support/process.js';
import { lacks } from '../e2e/support/tools.js';
import { condaChannel, serveIndices } from './indices.js';
import { project, sourceOf } from './support.js';

const SCRIPT = `import importlib.util, json, tick
print(json.dumps([tick.VERSION, importlib.util.find_spec("pip") is not None]))`;

let indices: Awaited<ReturnType<typeof serveIndices>>;
beforeAll(async () => void (indices = await serveIndices()));

test("two steps have two versions of one npm package, and none of the host's", async () => {
  const { cwd, json } = project(
    `const f = flow('two', { environment: { npm: { packages: { tick: '' } } } });
    const look = async () => [(await import('tick')).default, await import('hosts').then(() => true, () => false)];
    const old = f.step('old', { environment: { npm: { packages: { tick: '1.0.0', tock: '>=1,<2' } } } }, look);
    const steps = [old, f.step('newest', {}, look), f.step('host', { environment: { disabled: true } }, look)];
    export default f.returns(f.step('all', { needs: steps }, (all) => all));`,
    { 'node_modules/hosts/index.js': '', 'node_modules/tick/index.js': 'module.exports = "host";' },
    indices.env,
  );
  const expected = [
    ['1.0.0', false],
    ['2.1.0', false],
    ['host', true],
  ];
  expect(await json('flow run flow.ts')).toEqual(expected);
  expect(await json('flow run flow.ts --environment off')).toEqual(Array(3).fill(['host', true]));

  // It is locked, and a machine with no cache has it from the store.
  indices.versions.tick.push('3.0.0');
  indices.hits.length = 0;
  rmSync(join(cwd, '.cache'), { recursive: true });
  expect([await json('flow run flow.ts'), indices.hits]).toEqual([expected, []]);
  const { newest } = await json('flow environment resolve flow.ts --step newest --force');
  expect(newest.lock).toEqual([
    {
      source: 'npm',
      name: 'tick',
      version: '3.0.0',
      hash: expect.stringMatching(/^sha512-/),
      file: 'node_modules/tick',
    },
  ]);
  expect((await json('flow run flow.ts'))[1]).toEqual(['3.0.0', false]);
  indices.versions.tick.pop();
});

test('two steps have two versions of one PyPI package, and a conflict is refused before any runs', async () => {
  const body = (packages: string) => `const f = flow('two');
    const first = f.step('first', {}, () => fs.appendFileSync('ran', 'x\\n'));
    const steps = [${packages}, { Tick: '~=2.0.0' }].map((packages, at) => f.python('step' + at, { script: 'look.py', needs: [first], environment: { pypi: { packages } } }));
    export default f.returns(f.step('all', { needs: steps }, (all) => all));`;
  const { cwd, json, linesOf } = project(body("{ tock: '' }"), { 'look.py': SCRIPT }, indices.env);
  expect(await json('flow run flow.ts')).toEqual([
    ['1.0.0', false],
    ['2.0.5', false],
  ]);
  const { step0 } = await json('flow environment resolve flow.ts');
  expect(step0.lock).toMatchObject([
    { name: 'tick', version: '1.0.0', hash: expect.stringMatching(/^sha256:[\da-f]{64}$/) },
    { name: 'tock' },
  ]);
  writeFileSync(join(cwd, 'flow.ts'), sourceOf(body("{ tock: '', tick: '2.1.0' }")));
  await expect(json('flow run flow.ts')).rejects.toThrow(/step step0: environment: cannot be made by pip[^]*conflict/);
  expect(linesOf('ran')).toHaveLength(1);
});

test("a named environment, or a past step's, is extended as it was locked", async () => {
  const body = (environment: string) => `const f = flow('based');
    export default f.returns(f.step('look', { environment: ${environment} }, async () => (await import('tick')).default));`;
  const { cwd, json, start } = project(body("{ npm: { packages: { tick: '2.0.x' } } }"), {}, indices.env);
  const use = (environment: string) => writeFileSync(join(cwd, 'flow.ts'), sourceOf(body(environment)));
  await json('flow environment resolve flow.ts --alias team/geo:v1');
  indices.versions.tick.push('2.0.9');
  use("{ base: 'team/geo:v1', fetchAtExec: true, npm: { packages: { tock: '' } } }");
  expect(await json('flow run flow.ts')).toBe('2.0.5');
  indices.versions.tick.pop();
  use(`{ pathspec: 'based/${(await json('flow runs')).runs[0].id}/look' }`);
  expect(await start('flow run flow.ts').done).toMatchObject({
    stdout: '"2.0.5"\n',
    stderr: expect.stringContaining('pathspec is an older name for base'),
  });
  use("{ base: 'team/geo:v2' }");
  await expect(json('flow run flow.ts')).rejects.toThrow(
    'step look: environment: has the base "team/geo:v2", which names no environment',
  );
});

test.skipIf(lacks('micromamba', 'mamba', 'conda'))(
  'two steps have two versions of one conda package, which outlast their channel',
  async () => {
    const channel = condaChannel();
    const { cwd, json } = project(`import { execFileSync } from 'node:child_process';
    const f = flow('two', { environment: { conda: { channels: ['${channel.url}'], libraries: { tick: '' } } } });
    const look = () => execFileSync('tick').toString().trim();
    const steps = [f.step('old', { environment: { conda: { libraries: { tick: '1.0' } } } }, look), f.step('newest', {}, look)];
    export default f.returns(f.step('all', { needs: steps }, (all) => all));`);
    expect(await json('flow run flow.ts')).toEqual(['1.0', '2.0']);
    for (const folder of [channel.packages, join(cwd, '.cache')]) rmSync(folder, { recursive: true });
    expect(await json('flow run flow.ts')).toEqual(['1.0', '2.0']);
  },
);

test.each([
  ["{ conda: { libraries: { tick: '' } } }", 'needs micromamba, mamba or conda'],
  ["{ npm: { packages: { tick: '' } } }", 'needs npm, which cannot be started'],
  ["{ pypi: { python: '3.12' } }", 'needs Python 3.12'],
])('a missing installer for %s is named with its step', async (environment, message) => {
  const { json } = project(
    `const f = flow('bare'); f.step('a', { environment: ${environment} }, () => 1); export default f;`,
    {},
    { PATH: scratchFolder() },
  );
  await expect(json('flow run flow.ts')).rejects.toThrow(`step a: environment: ${message}`);
});

test("a step's versions win over its flow's, the rest is inherited or united, and older keys work", () => {
  const warnings: string[] = [];
  const ofFlow = {
    pypi: { packages: { Six: '1', attrs: '' }, extraIndices: ['a'] },
    conda: { libraries: { geos: '3', proj: '>=9, <10' }, channels: ['x'], python: '3.10' },
  };
  const ofStep = {
    conda: {
      libraries: { 'y::geos': '3.12' },
      channels: ['y'],
      python: '3.12',
      pip_packages: { six: '2' },
      pip_sources: ['b', 'a'],
    },
  };
  const merged = mergeDeclared([ofFlow, ofStep], (warning) => warnings.push(warning))!;
  expect(merged).toMatchObject({ pypi: { extraIndices: ['b', 'a'] }, conda: { channels: ['y', 'x'] } });
  expect([merged.pypi!.packages, condaSpecs(merged)]).toEqual([
    { attrs: '', six: '2' },
    ['proj>=9,<10', 'y::geos==3.12', 'python=3.12', 'pip'],
  ]);
  expect(warnings).toEqual([
    'pip_packages is an older name for pypi.packages',
    'pip_sources is an older name for pypi.extraIndices',
  ]);
  expect(mergeDeclared([{ disabled: true }, ofStep], () => {})).toBeUndefined();
  expect(['1.4', '>=1.4,<2', '', '^2.1.0'].map(npmRange)).toEqual(['1.4.0', '>=1.4 <2', 'latest', '^2.1.0']);
});
