import { describe, expect, it } from 'vitest';
import { MODEL_KINDS, generateModel } from '../../bench/models/index.js';
import { SolveRequest_SolveType } from '../../src/gen/dray/routing/v1/service.js';
import { solveRequestSchema } from '../../src/schema/routing.js';
import { stream } from '../support/solve.js';

describe.each(MODEL_KINDS)('a generated %s model', (kind) => {
  it('depends on its seed alone', () => {
    expect(generateModel(kind, 50, 7)).toEqual(generateModel(kind, 50, 7));
    expect(generateModel(kind, 50, 7).locations).not.toEqual(generateModel(kind, 50, 8).locations);
  });

  it('begins with the jobs of a smaller one', () => {
    expect(generateModel(kind, 60).jobs.slice(0, 50)).toEqual(generateModel(kind, 50).jobs);
  });

  it('is valid, and a van could do any one job for less than its penalty', async () => {
    const model = generateModel(kind, 300);
    const vehicles = model.jobs.map(({ id }) => ({ ...model.vehicles[0], id }));
    const routes = model.jobs.map(({ id, pickupTask, dropoffTask }) => ({
      vehicleId: id,
      taskId: [pickupTask, dropoffTask].flatMap((task) => task?.taskId ?? []),
    }));
    const request = { model: { ...model, vehicles }, routes, solveType: SolveRequest_SolveType.Evaluate };
    const [{ response }] = await stream(solveRequestSchema.fromJson(request));

    expect(response).toMatchObject({ infeasibilities: [], warnings: [], progress: { usedVehicles: 300 } });
    const costs = response.routes.map(({ fixedCost, stops, interStops }) =>
      [...stops, ...interStops]
        .flatMap(({ attributes }) => attributes)
        .reduce((sum, { cost }) => sum + cost, fixedCost[0]),
    );
    expect(Math.max(...costs)).toBeLessThan(model.jobs[0].penalty / 2);
  });
});

it('a rich model has hard, soft and multiple windows', () => {
  const timetables = generateModel('rich').jobs.map(({ dropoffTask }) => dropoffTask!.attributes[0].windows);
  expect(new Set(timetables.map((windows) => windows.length))).toEqual(new Set([1, 2, 3]));
  expect(new Set(timetables.map(([window]) => window.tardyMax === undefined))).toEqual(new Set([true, false]));
});

it.each(['rich', 'compartments'] as const)('a %s fleet serves every job, with reloads and breaks', async (kind) => {
  const request = { model: generateModel(kind, 80), options: { maxIterations: 30 } };
  const { routes, progress } = (await stream(solveRequestSchema.fromJson(request))).at(-1)!.response;
  expect(progress!.unservedJobs).toBe(0);
  expect(routes.some(({ stops }) => /drop-.*load-/.test(stops.map(({ taskId }) => taskId).join()))).toBe(true);
  expect(routes.some(({ transitRuleAttributes }) => transitRuleAttributes.length > 0)).toBe(true);
});
