import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMPARTMENT_STEP_LIMIT } from '../../../src/engine/index.js';
import { solveRequestSchema } from '../../../src/schema/routing.js';
import { stream } from '../../support/solve.js';

const manual = readFileSync(new URL('../../../docs/model.md', import.meta.url), 'utf8');

test("the manual's first request gives the plan that it describes", async () => {
  const request = solveRequestSchema.fromJson(JSON.parse(/```json\n(.*?)```/s.exec(manual)![1]));
  const { objective, routes, warnings } = (await stream(request)).at(-1)!.response;
  const times = routes[0].stops.flatMap(({ attributes: [time] }) => [time.startValue, time.endValue]);
  expect([objective, times, warnings]).toEqual([145, [520, 520, 540, 550, 575, 575], []]);
});

test('the manual states the real limit on the hunt for compartments', () => {
  expect(manual).toContain(`after ${COMPARTMENT_STEP_LIMIT.toLocaleString('en-GB')} steps`);
});
