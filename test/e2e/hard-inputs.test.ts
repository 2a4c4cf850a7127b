// The hard inputs that an encoding or an adapter could spoil, through each way in. The search meets the rest in
// test/routing/hard-inputs.test.ts.

import { lastValueFrom } from 'rxjs';
import { beforeAll, describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { solveRequestSchema } from '../../src/schema/routing.js';
import { location, model, optimise, reoptimise, sequence, single, vehicle } from '../support/builders.js';
import { Unit } from '../support/wire-values.js';
import { dray } from './support/process.js';
import { serve, type Service } from './support/service.js';

let service: Service;
beforeAll(async () => void (service = await serve()));

/** Each gives the final response, or throws what it was told. */
const ENTRY_POINTS: Record<string, (request: any) => Promise<any>> = {
  'the library': (request) => lastValueFrom(solve(request)),
  gRPC: async (request) => {
    const { last, details } = await service.solve(request).ended;
    return last ?? Promise.reject(new Error(details));
  },
  'the command line': async (request) => {
    const input = JSON.stringify(solveRequestSchema.toJson(request));
    const { code, stdout, stderr } = await dray(['solve', '-'], { input }).done;
    return code === 0 ? JSON.parse(stdout) : Promise.reject(new Error(stderr));
  },
};

const jobs = [single('a', 'A'), single('b', 'B')];
const IN_2093 = 256 * 15_200_000;
const ring = (noRoad: number) => ({ 'D>A': 1, 'A>B': 2, 'B>D': 4, 'A>D': noRoad, 'B>A': noRoad, 'D>B': noRoad });

const SOLVED = [
  { name: 'no jobs', request: optimise(model()), cost: 0 },
  { name: '1e30 for "no road"', request: optimise(model({ jobs, legs: ring(1e30) })), cost: 100 + 7 },
  { name: 'Infinity for "no road"', request: optimise(model({ jobs, legs: ring(Infinity) })), cost: 100 + 7 },
  {
    name: 'a penalty of 1e9 beside a cost of 0.25',
    request: optimise(
      model({
        jobs: [single('a', 'A'), single('never', 'B', { load: 11, penalty: 1e9 })],
        costs: { fixedCost: 0.25, distance: { transitCostCoef: 0 } },
      }),
    ),
    cost: 1e9 + 0.25,
    says: /no vehicle could ever/,
  },
  {
    name: 'two loads of 0.8 and a capacity of 1.5',
    request: optimise(
      model({
        jobs: [single('a', 'A', { load: -0.8 }), single('b', 'B', { load: -0.8 })],
        vehicles: [vehicle('v', { capacity: 1.5 })],
      }),
    ),
    cost: 100 + 20 + 1000,
    says: /did not fit this plan/,
  },
  {
    name: 'a shift in 2093, in seconds',
    request: optimise(
      model({
        jobs,
        time: { measurementUnit: Unit.seconds },
        vehicles: [vehicle('v', { startWindows: [[IN_2093, IN_2093]] })],
      }),
    ),
    cost: 100 + 60,
    says: /32-bit floats lose precision/,
  },
  {
    name: 'everything locked, on a vehicle that it makes late',
    request: reoptimise(model({ jobs, vehicles: [vehicle('v', { endWindows: [[0, 50]] })] }), [
      sequence('v', 'b a', { lockedCount: 2 }),
    ]),
    cost: 100 + 60,
    says: /tardy: /,
  },
];

const swapped = model({
  jobs: [single('a', 'A')],
  locations: [
    location('D', { geocode: { longitude: 151.2, latitude: -33.9 } }),
    location('A', { geocode: { longitude: -33.9, latitude: 151.2 } }),
  ],
  transitGenerators: [{ id: 'legs' }],
});
const REFUSED = [
  { name: 'a missing pair', subject: model({ jobs, legs: { 'D-A': 1, 'D-B': 1, 'A>B': 1 } }), says: /"B".*"A"/ },
  { name: 'swapped coordinates', subject: swapped, says: /geocode\.latitude \("A"\).*swapped/ },
];

describe.each(Object.entries(ENTRY_POINTS))('through %s', (_, send) => {
  test.each(SOLVED)('$name is solved', async ({ request, cost, says = /^\[\[\],\[\]\]$/ }) => {
    const { progress, infeasibilities, warnings } = await send(request);
    expect(progress.objective).toBe(cost);
    expect(JSON.stringify([infeasibilities, warnings])).toMatch(says);
  });

  test.each(REFUSED)('$name is refused', async ({ subject, says }) => {
    await expect(send(optimise(subject))).rejects.toThrow(says);
  });
});
