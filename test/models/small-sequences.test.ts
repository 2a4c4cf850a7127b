import { describe, expect, test } from 'vitest';
import { answer, findings, fleet, groupsOf, point, tour, updates, within } from '../support/small.js';
import { StopReason } from '../support/wire-values.js';

/** The corners of a rectangle of 3 by 4. In a fleet, D takes the place of A. */
const [A, B, C, E] = [point('A', 0, 0), point('B', 3, 0), point('C', 3, 4), point('E', 0, 4)];
const loaded = [B, C, E].map((it) => ({ ...it, quantity: 4 }));

const evaluating = (model: object, ids: string) => ({ model, visitSequence: ids.split(''), solveType: 'Evaluate' });
const improving = (model: object, ids: string) => ({ ...evaluating(model, ids), solveType: 'ReOptimise' });

describe('Evaluate', () => {
  test.each(['ACBEA', 'ACBE', 'BEAC', 'BEACB', 'CBEA', 'CBE'])('reads the tour %s as ACBEA', async (ids) => {
    const run = await updates('tsp', evaluating(tour([A, B, C, E]), ids));
    expect(run).toHaveLength(1);
    expect(run[0].response).toMatchObject({
      tour: 'ACBEA'.split(''),
      warnings: [],
      progress: { objective: 5 + 4 + 5 + 4, stopReason: StopReason.evaluated },
    });
  });

  test.each(['DEBDCD', 'DEBDC', 'EBDC', 'DEBDDCD'])('splits %s at the depot', async (ids) => {
    expect(await answer('cvrp', evaluating(fleet(loaded), ids))).toMatchObject({
      routes: [{ sequence: 'DEBD'.split('') }, { sequence: 'DCD'.split('') }],
      objective: 12 + 10,
      warnings: [],
    });
  });

  test('names what is not listed', async () => {
    expect(await answer('cvrp', evaluating(fleet(loaded), ''))).toMatchObject({
      routes: [],
      objective: 0,
      warnings: ['visitSequence: leaves out 3 points: "B", "C", "E"'],
    });
  });

  test('keeps a late route as it is, and says by how much', async () => {
    const points = [{ ...A, ...within(0, 11) }, { ...B, ...within(0, 8) }, C];
    const { arrivalTimes, warnings } = await answer('tsptw', evaluating(tour(points), 'ACB'));
    expect(arrivalTimes).toEqual([0, 5, 9, 12]);
    expect(warnings).toEqual([
      'model.points[1].windowEnd ("B"): is missed by 1: visitSequence arrives at 9; got 8',
      'model.points[0].windowEnd ("A"): is missed by 1: visitSequence returns at 12; got 11',
    ]);
  });

  test('warns of overloads, a late return and too many routes', async () => {
    const model = fleet(loaded, { NumberOfVehicles: 1, VehicleCapacity: 7, depot: point('D', 0, 0, within(0, 10)) });
    const { objective, warnings } = await answer('cvrptw', evaluating(model, 'DBDCED'));
    expect(objective).toBe(6 + 12);
    expect(warnings).toEqual([
      'model.NumberOfVehicles: is too few for the 2 routes of visitSequence; got 1',
      'model.depot.windowEnd ("D"): is missed by 2: route 2 of visitSequence returns at 12; got 10',
      'model.VehicleCapacity: is exceeded: route 2 of visitSequence carries 8; got 7',
    ]);
  });

  test('refuses unknown and repeated points', async () => {
    expect((await findings('cvrp', evaluating(fleet(loaded), 'DBXDBD'))).errors).toEqual([
      'visitSequence[2]: must name a point of the model, but this id is unknown; got "X"',
      'visitSequence[4]: must not list a point twice; got "B"',
    ]);
    expect((await findings('tsp', evaluating(tour([A, B, C]), 'ABAC'))).errors).toEqual([
      'visitSequence[2]: must not list a point twice; got "A"',
    ]);
  });
});

describe('ReOptimise', () => {
  test('improves on the sequence, and adds the points that it lacks', async () => {
    const { progress, warnings } = await answer('tsp', improving(tour([A, B, C, E]), 'ACB'));
    expect([progress.objective, warnings]).toEqual([14, []]);
  });

  test.each(['ABCEA', 'AECBA'])('keeps %s, which cannot be bettered', async (ids) => {
    expect((await answer('tsp', improving(tour([A, B, C, E]), ids))).tour.join('')).toBe(ids);
  });

  test('mends an infeasible sequence, with a warning', async () => {
    const response = await answer('cvrp', improving(fleet(loaded), 'DBCED'));
    expect([groupsOf(response), response.objective]).toEqual([['B', 'CE'], 6 + 12]);
    expect(response.warnings).toEqual(['visitSequence: is infeasible, so ReOptimise plans afresh 1 point: "E"']);
  });

  test('uses no more vehicles than there are', async () => {
    const model = fleet(loaded, { NumberOfVehicles: 1, VehicleCapacity: 12 });
    const response = await answer('cvrp', improving(model, 'DBDCED'));
    expect([groupsOf(response), response.objective]).toEqual([['BCE'], 14]);
    expect(response.warnings).toEqual([
      'visitSequence: has 2 routes for 1 vehicle, so ReOptimise plans afresh 1 point: "B"',
    ]);
  });
});

test('Optimise does not read the sequence, and says so', async () => {
  const { progress, warnings } = await answer('tsp', { model: tour([A, B, C, E]), visitSequence: ['nowhere'] });
  expect(progress.objective).toBe(14);
  expect(warnings).toEqual(['visitSequence: is not used by Optimise: ask for Evaluate or ReOptimise']);
});
