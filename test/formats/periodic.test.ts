import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readModelFiles } from '../../src/formats/model-file.js';
import { evaluate, line, solve, twoHomes } from '../periodic/support.js';

const DATA = join(process.env.DRAY_BENCH_DATA ?? '../shared/data', 'pvrp');
/** One van, three days. Customer 1 needs days 1 and 3; customer 2 needs day 2 or day 3. */
const FILE = '1 1 2 3\n0 10\n0 10\n0 10\n0 0 0 0 0 0 0\n1 0 3 0 4 2 1 5\n2 4 3 0 6 1 2 2 1\n';

async function read(text: string, options = {}) {
  const file = { name: 'p.txt', bytes: Buffer.from(text) };
  return (await readModelFiles({ file }, { travel: 'estimates', onWarning() {}, ...options })).request as any;
}

test('the highest bit is the first day', async () => {
  const [{ objectives, taskSequence }] = (await solve(await read(FILE))).frontier;
  expect([objectives[0], taskSequence.map(({ dayIndex, taskId }: any) => [dayIndex, taskId.length])]).toEqual([
    6 + 12,
    [
      [0, 1],
      [2, 2],
    ],
  ]);
});

test.each([
  ['capacity', FILE.replaceAll('0 10', '0 9')],
  ['duration, with service', FILE.replaceAll('0 10', '13 10').replace('1 0 3 0', '1 0 3 2')],
])('the limit on %s parts the customers', async (_, text) => {
  expect((await solve(await read(text))).frontier[0].objectives[0]).toBe(6 + 10 + 6);
});

test('blanks, blank lines and line ends do not matter', async () => {
  expect(await read(`\uFEFF\n${FILE.replaceAll(' ', '\t ').replaceAll('\n', ' \r\n\r\n ')}`)).toEqual(await read(FILE));
});

test.each([
  [FILE.replace('1 1 2', '2 1 2'), /p.txt:1.*type must be 1/],
  [FILE.replace('1 1 2', '1 1 3'), /p.txt:1.*3 for the customers/],
  [FILE.replace('0 10\n0 0', '0 11\n0 0'), /p.txt:4.*same limits/],
  [FILE.replace('2 1 5', '2 2 5'), /p.txt:6.*expected 2 patterns/],
  [FILE.replace('2 1 5', '2 1 7'), /p.txt:6.*each of the 2 visits; got 7/],
  [FILE.replace('2 1 5', '2 1 9'), /p.txt:6.*from 1 to 7/],
  [FILE.replace('2 4 3', '1 4 3'), /p.txt:7.*same number/],
  [FILE.replace('2 4 3', '2 four 3'), /p.txt:7.*expected a number/],
  [FILE.replace(' 6 1 2 2 1', ''), /p.txt:7.*expected 8 numbers/],
])('a fault is named (%#)', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test.each([
  ['periodic', JSON.stringify(line({ A: [10] }))],
  ['territory', JSON.stringify(twoHomes({ X: 5 }))],
  ['territory', 'configuration { weekLength: 2 periodLength: 2 }'],
  ['routing', JSON.stringify({ jobs: [{ id: '"periodLength": 2' }] })],
])('a bare %s model is told by its calendar', async (name, text) => {
  const file = { name: 'model', bytes: Buffer.from(text) };
  const loaded = await readModelFiles({ file }, { travel: 'estimates', onWarning() {} });
  expect(loaded).toMatchObject({ model: { name }, request: { model: {} } });
});

test.skipIf(!existsSync(DATA))('the published solutions cost what they say, and break no rule', async () => {
  for (const name of readdirSync(DATA).filter((it) => it.endsWith('.res'))) {
    const [[listed], ...rows] = readFileSync(join(DATA, name), 'utf8')
      .trim()
      .split(/\s*\n\s*/)
      .map((row) => row.split(/\s+/));
    const routes = rows.map(([day, vehicle, , , ...nodes]) => ({
      vehicleId: `vehicle-${vehicle}`,
      dayIndex: Number(day) - 1,
      taskId: nodes.slice(1, -1),
    }));
    const { model } = await read(readFileSync(join(DATA, name.replace('.res', '.txt')), 'utf8'));
    const { objectives, instance } = await evaluate(model, routes);
    expect([name, objectives[0], instance.infeasibilities]).toEqual([name, expect.closeTo(Number(listed), 1), []]);
  }
});
