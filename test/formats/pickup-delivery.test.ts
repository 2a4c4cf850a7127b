import { describe, expect, it } from 'vitest';
import { price, read, refusal } from './support.js';

/** On a line: 1 → 3 carries 6, and 2 → 4 carries 5. */
const NODES = `0 0 0 0 0 100 0 0 0
1 1.5 0 6 0 50 2 0 3
2 2 0 5 10 50 2 0 4
3 3 0 -6 0 9 2 1 0
4 4.25 0 -5 0 60 2 2 0
`;

describe('Li and Lim', () => {
  const FILE = `25\t10\t1\n${NODES}`;

  it('charges 10,000 for a vehicle, and unrounded distance', async () => {
    expect(await price(read(FILE), [[1, 3, 2, 4]])).toEqual({ cost: 10_010.5, breaches: [], warnings: [] });
    expect((await price(read(FILE, { rounding: 'up' }), [[1, 3, 2, 4]])).cost).toBe(10_000 + 2 + 2 + 1 + 3 + 5);
  });

  it('keeps to capacity and windows', async () => {
    expect((await price(read(FILE), [[1, 2, 3, 4]])).breaches).toEqual(['2 capacity', '3 tardy']);
  });

  it('divides distance by the speed, taking 0 as 1', async () => {
    expect((await price(read(`25 10 0.25\n${NODES}`), [[1, 3, 2, 4]])).breaches).toEqual(['3 tardy']);
    expect(read(`25 10 0\n${NODES}`)).toEqual(read(FILE));
  });

  it('has no more vehicles than the file allows', () => {
    expect(read(`1 10 1\n${NODES}`).model!.vehicles).toHaveLength(1);
  });

  it('charges more for a vehicle where one route can be longer than that', () => {
    expect(read(FILE.replace('0 100 0', '0 86400 0')).model!.vehicleCostClasses[0].fixedCost).toBe(100_000);
  });

  it.each([
    [FILE.replace('2 2 0\n', '2 1 0\n'), 'in:4: node 4 on line 6 must name this one as its pickup; got 1'],
    [FILE.replace('-6', '-7'), 'in:3: node 3 on line 5 must have the opposite demand; got -7'],
    [FILE.replace('2 0 3', '2 0 0'), 'in:3: a node must name a pickup or a delivery, and not both'],
    [FILE.replace(/4 4.25.*\n/, ''), 'in:4: its delivery must be a whole number from 1 to 3; got 4'],
    [FILE.replace('4 4.25', '3 4.25'), 'in:6: node 3 was already given on line 5'],
    [FILE.replace(' 2 2 0', ''), 'in:6: expected 9 numbers (id, x, y, demand,'],
    [FILE.replace('0 100 0', '0 100 5'), 'in:2: the depot must have 0'],
    ['25 10 1\n', 'in:1: must be followed by the depot'],
  ])('refuses bad file %#', (text, message) => {
    expect(refusal(text).message).toContain(message);
  });
});

describe('Sartori and Buriol', () => {
  const FILE = `NAME: tiny\nLOCATION: Nowhere\nTYPE: PDPTW\nSIZE: 5\nDEPOT: central\nROUTE-TIME: 100\nCAPACITY: 10
NODES\n${NODES}EDGES
0 1 9 9 9
9 0 9 2 9
9 9 0 9 4
9 9 3 0 9
5 9 9 9 0
EOF`;

  it('takes legs from the matrix, a row being the legs from a node', async () => {
    expect(await price(read(FILE), [[1, 3, 2, 4]])).toEqual({ cost: 10_015, breaches: [], warnings: [] });
  });

  it('ends routes by ROUTE-TIME', async () => {
    const { breaches } = await price(read(FILE.replace('TIME: 100', 'TIME: 22')), [[1, 3, 2, 4]]);
    expect(breaches).toEqual(['Shift-end:vehicle-1 tardy']);
  });

  it('reads latitude first, and has a vehicle for every request', () => {
    const { locations, vehicles } = read(FILE).model!;
    expect(locations[1].geocode).toEqual({ latitude: 1.5, longitude: 0 });
    expect(vehicles).toHaveLength(2);
  });

  it.each([
    [FILE.replace('SIZE: 5', 'SIZE: 7'), 'in:8: NODES must have 7 rows, as SIZE says; got 5'],
    [FILE.replace('5 9 9 9 0\n', ''), 'in:14: EDGES must hold 25 numbers for 5 nodes; got 20'],
    [FILE.replace('CAPACITY: 10\n', ''), 'in: has no CAPACITY'],
    [`VEHICLES: 1\n${FILE}`, 'in:1: VEHICLES is not a key that Dray can read'],
  ])('refuses bad file %#', (text, message) => {
    expect(refusal(text).message).toContain(message);
  });
});
