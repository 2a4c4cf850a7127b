import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readCases } from '../../bench/instances/cases.js';
import { readText } from '../../bench/instances/files.js';
import { pricePublishedPlan } from '../../bench/instances/published-plan.js';

const DATA = process.env.DRAY_BENCH_DATA ?? '../shared/data';

// Legs of 1.41, 1.41 and 2.83: 5 in all when each is rounded to the nearest, and 5.6 when cut to one decimal.
const VRP = `DIMENSION: 3
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 1 1
3 2 2
`;
const LI_LIM = '2 10 1\n0 0 0 0 0 100 0 0 0\n1 3 0 5 0 100 0 0 2\n2 3 4 -5 0 100 0 1 0\n';

function folderOf(files: Record<string, string>) {
  const parent = mkdtempSync(join(tmpdir(), 'dray-bench-'));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  const folder = join(parent, 'set');
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

const bests = (files: Record<string, string>, selection = {}) =>
  Object.fromEntries(readCases(folderOf(files), selection).map(({ name, best }) => [name, best]));

describe('the best known cost', () => {
  it('comes from a table in the folder or its parent, before any .sol file', () => {
    const files = { 'a, b.vrp': VRP, 'a, b.sol': 'Route #1: 1 2' };
    expect(bests({ ...files, 'best-known.csv': '\uFEFFfile,best\r\n"a, b.vrp",4\r\n' })).toEqual({ 'a, b': 4 });
    expect(bests({ 'a.vrp': VRP, '../best-known.csv': 'best,file\n3,set/a.vrp\n9,other/a.vrp' })).toEqual({ a: 3 });
  });

  it('is put in the units of the instance', () => {
    const table = 'set,file,best,vehicles\nhfvrp,a.vrp,4.5,1\npdptw,b.txt,12,1';
    expect(bests({ 'a.vrp': VRP, 'b.txt': LI_LIM, 'best-known.csv': table })).toEqual({ a: 450, b: 10_012 });
  });

  it("is otherwise the price of the .sol file's routes, however it scales its own figure", () => {
    const files = { 'a.vrp': VRP, 'a.sol': 'Route #1: 1 2\nCost: 56', 'LICENCE.txt': 'Words.' };
    expect(bests(files, { rounding: 'trunc1' }).a).toBeCloseTo(5.6, 9);
    expect(() => bests(files)).toThrow('states a cost of 56, but its routes cost 5');
  });

  it.each([
    ['has no row in a best-known.csv, and no .sol file', {}],
    ['a.sol: leaves out 1 of the orders', { 'a.sol': 'Route #1: 1' }],
    ['a.sol: stop 2 is visited twice', { 'a.sol': 'Route #1: 1 2 1' }],
    ['(a.vrp): best must be a number above 0', { 'best-known.csv': 'file,best\na.vrp,n/a' }],
    ['(a.vrp): rounding must be one of', { 'best-known.csv': 'file,best,rounding\na.vrp,5,odd' }],
    ['needs a file and a best in every row', { 'best-known.csv': 'name,cost\na,5' }],
  ])('is never guessed: %s', (message, files) => {
    expect(() => bests({ 'a.vrp': VRP, ...files })).toThrow(message);
  });
});

it('instances are chosen by name and size', () => {
  const files = {
    'a.vrp': VRP,
    'b.vrp': `${VRP.replace(': 3', ': 4')}4 3 3`,
    'best-known.csv': 'file,best\na.vrp,5\nb.vrp,7',
  };
  expect(bests(files, { only: /^a/ })).toEqual({ a: 5 });
  expect(bests(files, { sizes: [3, 3] })).toEqual({ b: 7 });
  expect(() => bests(files, { only: /c/ })).toThrow('holds no instance that matches');
});

describe.skipIf(!existsSync(DATA))('the checker prices the published plans at the published values', () => {
  it.each([
    ['cvrp', /n1\d\d-/],
    ['vrptw', /^R\d+$/],
    ['hfvrp', /X1\d\d-/],
    ['mdvrptw', /11/],
    ['sdvrptw', /PR0/],
    ['mtvrptw', /^.20/],
    ['pcvrptw', /^C1/],
    ['tsp', /1002/],
    ['pdptw', /lr104|n100-/],
  ])('of %s', (set, only) => {
    for (const { name, instance, best } of readCases(join(DATA, set), { only })) {
      const cost = pricePublishedPlan(instance, readText(join(DATA, set, `${name}.sol`)));
      expect(cost / best).toBeCloseTo(1, 6);
    }
  });
});
