import { lastValueFrom, tap } from 'rxjs';
import { expect, test } from 'vitest';
import { DrayError, STOPS_FORMAT, clusterStart, solveStops } from '../../src/stops-library/index.js';
import { routesIn, street } from '../cli/support.js';

const BRIEFLY = { solve: { iterations: 20, run_deterministically: true } };
const BACKWARDS = [{ vehicleId: 'van', stopIds: ['café', 'b', 'a'] }];
const last = (...given: Parameters<typeof solveStops>) => lastValueFrom(solveStops(...given));

test("options win over the input's own, even where they restore a default", async () => {
  const input = street({}, { options: { ...BRIEFLY, model: { objectives: { vehicles_duration: 2 } } } });
  const outputs = await Promise.all([last(input), last(input, { model: { objectives: { vehicles_duration: 1 } } })]);
  expect(outputs.map(({ solutions }) => solutions[0].objective.value)).toEqual([600, 300]);
});

test('prices given routes, or improves on them', async () => {
  const evaluated = await last(street({ capacity: 2 }), {}, { routes: BACKWARDS, evaluate: true });
  expect(evaluated).toMatchObject({ solutions: [{ objective: { value: 500 } }], infeasibilities: [{ stopId: 'a' }] });
  expect(routesIn(await last(street(), BRIEFLY, { routes: BACKWARDS }))).toEqual([['a', 'b', 'café']]);
});

test("takes the routes of a cluster start that has the caller's own parts", async () => {
  const routes = await clusterStart(street(), { filter: ({ stops }) => stops.every(({ id }) => id === 'b') });
  const output = await last(street(), {}, { routes, evaluate: true });
  expect([routesIn(output), output.solutions[0].objective.value]).toEqual([[['b']], 2_000_200]);
});

test('a stop signal ends the search with its best plan', async () => {
  const stops = Array.from({ length: 30 }, (_, i) => ({ id: `s${i}`, location: { lon: i / 100, lat: (i % 7) / 100 } }));
  const stopping = new AbortController();
  const options = { solve: { duration: '1h', parallel_runs: 1 } };
  const outputs = solveStops({ stops, vehicles: [{ id: 'van', speed: 9 }] }, options, { stopSignal: stopping.signal });
  expect(routesIn(await lastValueFrom(outputs.pipe(tap(() => stopping.abort()))))[0]).toHaveLength(30);
});

test.each([
  [street({ capacity: -1 }), {}, 'vehicles[0].capacity'],
  [street(), { solve: { duration: 'soon' } }, 'options.solve.duration'],
])('a bad input or option fails with its path', async (input, options, path) => {
  const error = await last(input, options).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(DrayError);
  expect(error).toMatchObject({ code: 'invalid', faults: [{ path }] });
});

test("the format's codecs take comments, and carry a long number through a run", async () => {
  const text = JSON.stringify(street()).replace('"capacity"', '"custom_data":12345678901234567890,/**/"capacity"');
  const input = await STOPS_FORMAT.decoder.decode(Buffer.from(text), 'body');
  expect(STOPS_FORMAT.encoder.encode(await last(input, BRIEFLY))).toContain('"custom_data":12345678901234567890');
});
