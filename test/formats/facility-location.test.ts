import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FacilityInstance } from '../../bench/instances/cflp.js';
import { readModelFiles } from '../../src/formats/model-file.js';
import { sourcing } from '../../src/models/sourcing/index.js';
import { flowsOf, solve } from '../sourcing/support.js';

const DATA = join(process.env.DRAY_BENCH_DATA ?? '../shared/data', 'cflp');
/** Sites of 10 and 20 that cost 5 and 100. Customers want 8, 4 and nothing; the second's line is broken in two. */
const FILE = ' 2 3\n 10 5.\n 20 100.\n 8\n 8. 80.\n 4 8.\n 12.\n0 1 1\n';

async function read(text: string, options = {}) {
  const { model, request } = await readModelFiles(
    { file: { name: 'c.txt', bytes: Buffer.from(text) } },
    { travel: 'estimates', onWarning() {}, ...options },
  );
  expect(model).toBe(sourcing);
  return sourcing.request.toJson(request as any);
}

test('demand may be split, and a share of it costs that share', async () => {
  const final = await solve(await read(FILE));
  expect([final.objective, flowsOf(final)]).toEqual([
    105 + 8 + 4 + 6,
    ['site-1>customer-1 8 goods', 'site-1>customer-2 2 goods', 'site-2>customer-2 2 goods'],
  ]);
  const instance = new FacilityInstance(FILE);
  expect([final.assignments, final.assignments.slice(1)].map((it) => instance.check(it))).toEqual([
    123,
    'customer 1 does not get its demand',
  ]);
});

test.each([
  [FILE.replace('0 1 1', '0 1'), 'c.txt:1: expected 13 more numbers for 2 sites and 3 customers; got 12'],
  [FILE.replace('80.', '-80.'), 'c.txt:5: a capacity, demand or cost must not be negative'],
  [FILE.replace('80.', 'x'), 'c.txt:5: expected a number'],
  [FILE.replace(' 10 ', 'capacity '), 'c.txt:2: put a number in place of each word "capacity"'],
])('a faulty file is refused at its line: %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test.skipIf(!existsSync(DATA))('cap41 is solved to its published optimum', async () => {
  const { objective, optimalityGap } = await solve(await read(readFileSync(join(DATA, 'cap41.txt'), 'utf8')));
  expect([objective / 1_040_444.375, optimalityGap]).toEqual([expect.closeTo(1, 6), 0]);
});
