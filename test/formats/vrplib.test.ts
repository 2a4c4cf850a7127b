import { describe, expect, it } from 'vitest';
import { DEFAULT_MODEL_LIMITS } from '../../src/models/model.js';
import { price, read, refusal } from './support.js';

/** The legs are 1–2: 5, 2–3: 5, 1–3: 10, and 1–4: √8 = 2.828427. */
const COORDINATES = 'NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n4 2 2\n';
const BASE = `NAME : tiny\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\n${COORDINATES}`;
const DEMANDS = 'DEMAND_SECTION\n1 0\n2 6\n3 5\n4 1\n';
const CVRP = `${BASE}CAPACITY : 10\n${DEMANDS}`;
const WINDOWS = 'TIME_WINDOW_SECTION\n1 0 100\n2 20 30\n3 0 26\n4 0 100\n';
const APART = [[2], [3], [4]];

const costOf = async (text: string, plan: (string | number)[][]) => (await price(read(text), plan)).cost;
const breachesOf = async (text: string, plan: (string | number)[][]) => (await price(read(text), plan)).breaches;
const fleetSize = (text: string) => read(text).model!.vehicles.length;

describe('rounding', () => {
  it.each([
    ['nearest', 3],
    ['none', Math.sqrt(8)],
    ['down', 2],
    ['up', 3],
    ['trunc1', 2.8],
    ['round3', 2.828],
  ] as const)('%s makes a leg of √8 into %d', async (rounding, leg) => {
    expect((await price(read(CVRP, { rounding }), APART)).cost).toBeCloseTo(30 + 2 * leg, 5);
  });

  it.each([
    ['EUC_2D', CVRP, 36],
    ['CEIL_2D', CVRP.replace('EUC_2D', 'CEIL_2D').replace('4 2 2', '4 1 1'), 34],
    ['FLOOR_2D', CVRP.replace('EUC_2D', 'FLOOR_2D'), 34],
    ['EXACT_2D', CVRP.replace('EUC_2D', 'EXACT_2D'), 35.656854],
    ['windows', CVRP + WINDOWS, 35.6],
    ['windows and decimal coordinates', CVRP.replace('4 2 2', '4 2 0.5') + WINDOWS, 30 + 2 * 2.062],
    ['a mixed fleet', `${BASE}VEHICLES: 3\n${DEMANDS}CAPACITY_SECTION\n1 9\n2 9\n3 5\n`, 35.656854],
  ])('has a default for %s', async (_, text, cost) => {
    expect(await costOf(text, APART)).toBeCloseTo(cost, 5);
  });

  it('lets a vehicle arrive on the very last tenth of a window', async () => {
    expect(await breachesOf(CVRP + WINDOWS.replace('4 0 100', '4 0 2.8'), APART)).toEqual([]);
    expect(await breachesOf(CVRP + WINDOWS.replace('4 0 100', '4 0 2.7'), APART)).toEqual(['4 tardy']);
  });
});

describe('explicit weights', () => {
  const explicit = (format: string, weights: string) =>
    `DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ${format}\nEDGE_WEIGHT_SECTION\n${weights}\n`;

  it.each([
    ['FULL_MATRIX', '0 12 13 14\n12 0 23 24\n13 23 0 34\n14 24 34 0'],
    ['UPPER_ROW', '12 13 14\n23 24\n34'],
    ['LOWER_ROW', '12 13 23 14\n24 34'],
    ['UPPER_DIAG_ROW', '0 12 13 14 0 23 24 0 34 0'],
    ['LOWER_DIAG_ROW', '0\n12 0\n13 23 0\n14 24 34 0'],
    ['UPPER_COL', '12 13 23 14 24 34'],
    ['LOWER_COL', '12 13 14 23 24 34'],
    ['UPPER_DIAG_COL', '0 12 0 13 23 0 14 24 34 0'],
    ['LOWER_DIAG_COL', '0 12 13 14 0 23 24 0 34 0'],
  ])('reads %s', (format, weights) => {
    const { values } = read(explicit(format, weights)).model!.transitGenerators[0].matrix!;
    expect(values).toEqual([0, 12, 13, 14, 12, 0, 23, 24, 13, 23, 0, 34, 14, 24, 34, 0]);
  });

  it('takes a row as the legs from a node, and never drives the diagonal', async () => {
    const text = explicit('FULL_MATRIX', '9999 1 50 50\n50 9999 2 50\n50 50 9999 3\n4 50 50 9999');
    expect(await price(read(text), [[2, 3, 4]])).toEqual({ cost: 10, breaches: [], warnings: [] });
    expect(await costOf(text, [[4, 3, 2]])).toBe(200);
  });

  it('says how many numbers it expected', () => {
    expect(refusal(explicit('UPPER_ROW', '1 2 3')).message).toBe(
      'in:4: EDGE_WEIGHT_SECTION must hold 6 numbers for a UPPER_ROW of 4 nodes; got 3',
    );
  });

  it('takes no rounding', () => {
    expect(refusal(explicit('UPPER_ROW', '1 2 3 4 5 6'), { rounding: 'up' }).message).toContain('takes no rounding');
  });
});

describe('rules', () => {
  it('limits the load of a route', async () => {
    expect(await breachesOf(CVRP, [[2, 4], [3]])).toEqual([]);
    expect(await breachesOf(CVRP, [[2, 3], [4]])).toEqual(['Shift-start:vehicle-1 capacity']);
  });

  it('waits for windows, and adds service at customers only', async () => {
    const text = `${BASE}${WINDOWS}`;
    expect(await breachesOf(`${text}SERVICE_TIME: 1`, [[2, 3], [4]])).toEqual([]);
    expect(await breachesOf(`${text}SERVICE_TIME: 2`, [[2, 3], [4]])).toEqual(['3 tardy']);
    expect(await breachesOf(`${text}SERVICE_TIME_SECTION\n1 0\n2 0\n3 0\n4 95`, APART)).toEqual([
      'Shift-end:vehicle-3 tardy',
    ]);
  });

  it.each([
    ['VEHICLES_MAX_DURATION: 21', 'duration'],
    ['DISTANCE: 21', 'duration'],
    ['VEHICLES_MAX_DISTANCE: 19', 'capacity'],
  ])('keeps to %s', async (limit, key) => {
    expect(await breachesOf(`${CVRP}SERVICE_TIME: 2\n${limit}`, APART)).toEqual([`Shift-end:vehicle-2 ${key}`]);
  });

  it('charges the prizes of customers left out', async () => {
    expect(await costOf(`${CVRP}PRIZE_SECTION\n1 0\n2 50\n3 7\n4 2`, [[2]])).toBe(10 + 7 + 2);
  });

  it('prices each vehicle of a mixed fleet', async () => {
    const costs = 'VEHICLES_FIXED_COST_SECTION\n1 100\n2 200\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n2 3\n1 2\n';
    const text = `${CVRP}VEHICLES: 2\n${costs}`;
    expect(await costOf(text, [[2, 4], [3]])).toBe(100 + 2 * (5 + 2 + 3) + 200 + 3 * 20);
  });

  it('makes leaving a customer out dearer than any vehicle', () => {
    const { jobs } = read(`${CVRP}VEHICLES_FIXED_COST: 5e12`).model!;
    expect(jobs[0].penalty).toBeGreaterThan(5e13);
  });

  it('ties each vehicle to its depot', async () => {
    const text = `${BASE}VEHICLES: 2\nDEPOT_SECTION\n1\n3\n-1\nVEHICLES_DEPOT_SECTION\n1 3\n2 1\n`;
    expect(await costOf(text, [[4], [2]])).toBe(2 * 7 + 2 * 5);
  });

  it('keeps vehicles to their clients, even a client that none may serve', async () => {
    const text = `${CVRP}VEHICLES: 2\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 3\n`;
    expect(await breachesOf(text, [[2], [3]])).toEqual([]);
    expect(await breachesOf(text, [[3, 4], [2]])).toEqual(['4 vehicle', '2 vehicle']);
  });

  describe('with reloads and release times', () => {
    const twoTrips = ['load-2', 2, 'load-3', 3];
    const fleet = `${CVRP}VEHICLES: 2\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n`;

    it('lets only the listed vehicles come back', async () => {
      expect(await breachesOf(fleet, [twoTrips])).toEqual([]);
      expect(await breachesOf(fleet, [[], twoTrips])).toEqual(['load-3 tardy']);
    });

    it('holds a trip until its orders are released', async () => {
      const released = (time: number) => `${CVRP}${WINDOWS}RELEASE_TIME_SECTION\n1 0\n2 0\n3 ${time}\n4 0\n`;
      expect(await breachesOf(released(16), [['load-3', 3]])).toEqual([]);
      expect(await breachesOf(released(17), [['load-3', 3]])).toEqual(['3 tardy']);
    });

    it('needs no time windows', async () => {
      const result = await price(read(`${CVRP}RELEASE_TIME_SECTION\n1 0\n2 0\n3 40\n4 0\n`), [['load-3', 3]]);
      expect(result).toMatchObject({ breaches: [], warnings: [] });
    });
  });
});

describe('the size of the fleet', () => {
  const customers = (count: number, demand: number) => {
    const rows = (cell: (node: number) => string) => Array.from({ length: count + 1 }, (_, i) => `${i + 1} ${cell(i)}`);
    return [
      `DIMENSION: ${count + 1}\nEDGE_WEIGHT_TYPE: EUC_2D\nCAPACITY: 100\nNODE_COORD_SECTION`,
      ...rows((node) => `${node} 0`),
      'DEMAND_SECTION',
      ...rows((node) => String(node && demand)),
      '',
    ].join('\n');
  };

  it('is enough when no two orders share a vehicle', () => {
    expect(fleetSize(customers(200, 51))).toBe(200);
  });

  it('is modest when orders are small, unless time may keep them apart', () => {
    expect(fleetSize(customers(200, 1))).toBe(14);
    expect(fleetSize(`${customers(200, 1)}VEHICLES_MAX_DURATION: 400`)).toBe(200);
  });

  it('stays within the limit on vehicles', () => {
    const limits = { ...DEFAULT_MODEL_LIMITS, maxVehicles: 30 };
    expect(read(customers(200, 51), { limits }).model!.vehicles).toHaveLength(30);
    expect(refusal(`${customers(200, 51)}VEHICLES: 31`, { limits }).code).toBe('exhausted');
  });

  it('is one for a tour, and never more than there are customers', () => {
    expect(fleetSize(`TYPE: TSP\n${BASE}`)).toBe(1);
    expect(fleetSize(`${CVRP}VEHICLES: 2000000000`)).toBe(3);
  });

  it('is ample at every depot', () => {
    const { vehicles } = read(`TYPE: VRP\n${BASE}DEPOT_SECTION\n1 3 -1`).model!;
    expect(vehicles.map((vehicle) => vehicle.shift.shiftStart.locationId).sort()).toEqual(['1', '1', '3', '3']);
  });
});

it('reads a file however it is spaced, ordered or commented', () => {
  const untidy = `# by hand\n\ncomment: a\nCOMMENT: b\n capacity:\t10 \n${DEMANDS.replace('SECTION', 'SECTION :')}
    Dimension 4\nEDGE_WEIGHT_TYPE : euc_2d\nNODE_COORD_SECTION\t\n4\t2.0\t2e0\n\n1 0 0\n2 +3 4\n3 6 8\nEOF\n\n`;
  expect(read(untidy)).toEqual(read(CVRP));
});

describe('a file is read alike with', () => {
  const clean = CVRP.replace('3 6 8', '3 6.5 8.125');
  const numbers = (edit: (line: string) => string) => clean.replaceAll(/^\d.*$/gm, edit);

  it.each([
    ['tabs', numbers((line) => line.replaceAll(' ', '\t'))],
    ['decimal commas', clean.replaceAll('.', ',')],
    ['semicolons', numbers((line) => line.replaceAll(' ', ';').replaceAll('.', ',')).replaceAll('\n', ';;\r\n;;\r\n')],
    ['a title', `Friday's round, week 14\n\n${clean}`],
    ['keys in lower case', clean.toLowerCase()],
    ['Windows-1252', Buffer.from(`COMMENT : Caf\xe9 \x80\n${clean}`, 'latin1')],
  ])('%s', (_, content) => {
    expect(read(content)).toEqual(read(clean));
  });
});

it.each([
  [`${CVRP}BACKHAUL_SECTION\n1 0`, 'in:15: BACKHAUL_SECTION is not a section that Dray can read'],
  [`${CVRP}VEHICLE: 2`, 'in:15: VEHICLE is not a key that Dray can read; did you mean "VEHICLES"?'],
  [`${CVRP}TYPE: OVRP`, 'in:15: TYPE must be one of TSP,'],
  [`${CVRP}TYPE: VRPTW`, 'in: has no TIME_WINDOW_SECTION, which a VRPTW needs'],
  [`${CVRP}CAPACITY: 12`, 'in:15: CAPACITY was already given on line 9'],
  [`${CVRP}VEHICLES: 1\nCAPACITY_SECTION\n1 5`, 'in:16: CAPACITY_SECTION and CAPACITY cannot both be given'],
  [`${CVRP}EOF\n${CVRP}`, 'in:16: nothing may follow EOF'],
  [`${CVRP}VEHICLES: 2\nDEPOT_SECTION\n1\n2`.replace('2 6', '2 0'), 'has no VEHICLES_DEPOT_SECTION, which a fleet'],
  [`${CVRP}VEHICLES: 1\nVEHICLES_DEPOT_SECTION\n1 2`, 'in:17: the node must be in DEPOT_SECTION; got 2'],
  [`${CVRP}VEHICLES: 1\nVEHICLES_RELOAD_DEPOT_SECTION\n1 2`, 'in:17: vehicles can reload only at the depot'],
  [`${CVRP}DEPOT_SECTION\n0\n-1`, 'in:16: a depot must be a whole number from 1 to 4; got 0'],
  [`${CVRP}${WINDOWS}DISTANCE: 9`, 'in:20: DISTANCE is ambiguous with TIME_WINDOW_SECTION'],
  [CVRP + WINDOWS.replace('20 30', '30 20'), 'in:17: the latest time must not be before the earliest, 30; got 20'],
  [`${BASE}CAPACITY: 10`, 'in: has no DEMAND_SECTION, which CAPACITY needs'],
  [BASE + DEMANDS, 'in: has no CAPACITY, which DEMAND_SECTION needs'],
  [CVRP.replace('EUC_2D', 'GEO'), 'in:3: EDGE_WEIGHT_TYPE must be one of EUC_2D,'],
  [CVRP.replace(': 4', ': 4000000000'), 'in:4: NODE_COORD_SECTION has no row for node 5 of 4000000000'],
  [CVRP.replace(': 4', ': 3'), 'in:8: the node must be a whole number from 1 to 3; got 4'],
  [CVRP.replace('3 6 8', '2 6 8'), 'in:7: node 2 was already given on line 6'],
  [CVRP.replace('3 6 8', '3 6 8 1'), 'in:7: expected 3 numbers (node, x, y); got "3 6 8 1"'],
  [CVRP.replace('3 6 8', '3 6, 8'), 'in:7: expected a number such as 12 or 12.5, between blanks; got "6,"'],
  [CVRP.replace('3 6 8', '3 6,500 8'), 'in:7: the comma may set off thousands or decimals; write 6500 or 6.500'],
  [`VEHICLE 2\n${CVRP}`, 'in:1: '],
  [CVRP.replace('3 6 8', '3 6e99 8'), 'in:7: the number is too large; got "6e99"'],
  [CVRP.replace('2 6\n', '2 -6\n'), 'in:12: DEMAND must not be negative; got -6'],
  [CVRP.replace('1 0\n2 6', '1 3\n2 6'), 'in:10: DEMAND_SECTION must give depot 1 a 0; got 3'],
])('refuses bad file %#', (text, message) => {
  expect(refusal(text).message).toContain(message);
});
