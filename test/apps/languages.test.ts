import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { packApp, packFolder, unpackOutput } from '../../src/apps/index.js';
import { ROOT } from '../e2e/support/process.js';
import { lacks } from '../e2e/support/tools.js';
import { folderOf, openLab, text, type Lab } from './support.js';

/** These fetch their packages. */
const isOffline = process.env.DRAY_TEST_TOOLS !== 'required';
const example = (path: string) => join(ROOT, 'examples/apps', path);

let lab: Lab;
beforeAll(async () => void (lab = await openLab()));

async function pushAndRun(appId: string, folder: string, input: string | Uint8Array, options = {}) {
  await lab.apps.pushApp({ appId, archive: (await packApp(folder)).archive });
  const run = await lab.run(appId, input, { options });
  expect(run.error && [run.error, ...run.lines]).toBe('');
  return { value: run.indicators['result.value'], output: run.result!.output };
}

test('the Node example finds the bath and the tiles, which greed misses', async () => {
  const input = readFileSync(example('knapsack/input.json'));
  expect((await pushAndRun('knapsack', example('knapsack'), input)).value).toBe(660 + 90);
  expect((await pushAndRun('knapsack', example('knapsack'), input, { method: 'exact' })).value).toBe(500 + 480);
});

test.skipIf(isOffline)('the HiGHS example brings its requirements', { timeout: 300_000 }, async () => {
  const { value, output } = await pushAndRun(
    'staffing',
    example('staffing'),
    await packFolder(example('staffing/inputs')),
  );
  // 7:00 needs three early shifts, and 14:00 two late ones. Two middle ones then cover both 8:00 and 13:00.
  expect(value).toBe(3 * 90 + 2 * 80 + 2 * 90);
  expect(JSON.parse(text((await unpackOutput(output))[0].bytes))).toMatchObject({ early: 3, middle: 2, late: 2 });
});

test.skipIf(isOffline)('so does the OR-Tools example', { timeout: 300_000 }, async () => {
  const { value } = await pushAndRun(
    'deliveries',
    example('deliveries'),
    readFileSync(example('deliveries/input.json')),
    { duration: '0.5' },
  );
  expect(value).toBe(30 + 40 + 50 + (60 + 80 + 100));
});

test.skipIf(lacks('javac'))('a Java app is built by its manifest', async () => {
  const folder = folderOf({
    'app.yaml':
      'type: java\nfiles: [main.jar]\nbuild: { command: javac Main.java }\npre-push: jar cfe main.jar Main Main.class',
    'Main.java': `class Main { public static void main(String[] args) throws Exception {
      int value = System.in.readAllBytes().length + args[0].length();
      System.out.println("{'solution':1,'statistics':{'result':{'value':%d}}}".formatted(value).replace("'", "\\"")); } }`,
  });
  expect((await pushAndRun('java', folder, 'abc', { a: '1' })).value).toBe(3 + '--a=1'.length);
});

test.skipIf(lacks('go'))('so is a native one, with an entry point of its choice', async () => {
  const folder = folderOf({
    'app.yaml':
      'type: go\nfiles: [bin]\nbuild: { command: go build -o bin/model main.go }\nexecution: { entrypoint: bin/model }',
    'main.go':
      'package main\nimport "os"\nfunc main() { os.Stdout.WriteString(`{"solution":1,"statistics":{"result":{"value":9}}}`) }',
  });
  expect((await pushAndRun('native', folder, '')).value).toBe(9);
});
