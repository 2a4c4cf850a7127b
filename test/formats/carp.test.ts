import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ArcInstance } from '../../bench/instances/carp.js';
import { readModelFiles } from '../../src/formats/model-file.js';
import { streets } from '../../src/models/streets/index.js';
import { solve } from '../streets/support.js';

const DATA = join(process.env.DRAY_BENCH_DATA ?? '../shared/data', 'carp');
/** A triangle that one vehicle cannot carry alone, a second edge from 1 to 2 that needs nothing, and a loop at 2. */
const FILE = '3\n5\n0 1 4 2\n1 2 10 2\n2 0 5 2\n1 2 1 0\n2 2 3 1\n2\n4\n0\n0\n';

async function read(text: string, options = {}) {
  const file = { name: 'g.dat', bytes: Buffer.from(text) };
  const { model, request } = await readModelFiles({ file }, { travel: 'estimates', onWarning() {}, ...options });
  expect(model).toBe(streets);
  return streets.request.toJson(request as any) as any;
}

test('costs are the given ones, whatever the drawing', async () => {
  // 0-1-2-0 by the dear edge is 19. Then 0-2, the loop, and back is 13.
  expect((await solve(await read(FILE))).objective).toBeCloseTo(32, 6);
});

test.each([
  [FILE.replace('1 2 1 0\n', ''), 'g.dat:2: expected 5 lines for the edges, and one each for the vehicles, capacity'],
  [FILE.replace('2 0 5 2', '3 0 5 2'), 'g.dat:5: a vertex must be a whole number from 0 to 2; got 3'],
  [FILE.replace('2 0 5 2', '2 0 5'), 'g.dat:5: expected 4 numbers (from, to, cost, demand)'],
  [FILE.replace('2 0 5 2', '2 0 0 2'), 'g.dat:5: the cost must be a whole number from 1'],
  [FILE.replace('2 0 5 2', '2 0 5 -2'), 'g.dat:5: the demand must not be negative'],
  [FILE.replace('3\n5', '5\n5').replace('2 2 3', '3 4 3'), 'g.dat:7: the edge cannot be reached from vertex 0'],
  ['2\n1\n0 1 5 0\n1\n1\n0\n0\n', 'g.dat: has no edge with a demand'],
])('a faulty file is refused at its line: %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('--rounding has no meaning for it', async () => {
  await expect(read(FILE, { rounding: 'nearest' })).rejects.toThrow(
    '--rounding: is not for a file that gives its costs',
  );
});

test.skipIf(!existsSync(DATA))('gdb1 is solved to its optimum, and a separate checker agrees', async () => {
  const path = join(DATA, 'gdb1.dat');
  const { objective, routes } = await solve({
    ...(await read(readFileSync(path, 'utf8'))),
    options: { maxIterations: 5000 },
  });
  const instance = new ArcInstance(path);
  expect([objective, instance.check(routes)]).toEqual([expect.closeTo(316, 6), 316]);
  const stops = routes.flatMap((route: any) => route.stops.filter(({ collectionId }: any) => collectionId));
  expect([instance.check([{ stops }]), instance.check([])]).toEqual([
    expect.stringMatching(/overloads/),
    'edge-0 is not served',
  ]);
});
