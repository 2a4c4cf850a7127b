import { describe, expect, test } from 'vitest';
import { describeFault } from '../../src/base/errors.js';
import { clock } from '../../src/engine/options.js';
import { SolveOptions_Geometry as Geometry } from '../../src/gen/dray/routing/v1/options.js';
import { DEFAULT_MODEL_LIMITS } from '../../src/models/model.js';
import { osrmRoads, sourceOf } from '../../src/roads/settings.js';
import { ISLAND, startOsrm } from '../roads/support/osrm.js';
import { DEGREES_PER_STEP, roadsOf, sketch } from '../roads/support/sketch.js';
import * as b from '../support/builders.js';
import { stream, validate } from '../support/solve.js';
import { numbered } from '../support/town.js';
import { Unit } from '../support/wire-values.js';

/** D is at 1 and A at 2: 400 m apart under the arch, and 800 m round it. */
const { at, data } = sketch('a1b c2d\n\n  e f', ['ab cd befc', { bc: { maxheight: '3' } }]);
const roads = await roadsOf(data);
const ROAD = {
  time: { transitGeneratorId: 'roadnetwork_time' },
  distance: { transitGeneratorId: 'roadnetwork_distance' },
};

function model({ places = { D: at[1], A: at[2] }, ...fields }: any = {}) {
  const locations = Object.entries<any>(places).map(([id, geocode]) => b.location(id, { geocode }));
  const jobs = Object.keys(places)
    .slice(1)
    .map((id) => b.single(id, id));
  return b.model({
    locations,
    jobs,
    travel: ROAD,
    time: { measurementUnit: Unit.seconds },
    transitGenerators: [],
    ...fields,
  });
}

async function final(request: any, context: object = { roads }) {
  return (await stream(request, context)).at(-1)!.response;
}

function firstLeg({ interStops: [{ attributes, routeSegments }] }: any) {
  const steps = routeSegments.map(({ longitude, latitude }: any) =>
    [longitude - 10, latitude].map((it) => Math.abs(Math.round(it / DEGREES_PER_STEP))).join(''),
  );
  return {
    seconds: Math.round(attributes[0].endValue),
    km: Number(attributes[1].endValue.toFixed(3)),
    steps: steps.join(' '),
  };
}

test('the built-in generators give times, distances and shapes from the map, with no warning', async () => {
  const { routes, warnings, objective } = await final(b.optimise(model()));
  expect([firstLeg(routes[0]), warnings]).toEqual([{ seconds: 40, km: 0.4, steps: '10 20 40 50' }, []]);
  expect(objective).toBeCloseTo(100.8, 3);
});

test("they are in the dimensions' units, times the class's factor", async () => {
  const travel = { ...ROAD, time: { ...ROAD.time, transitCoef: 1.5 } };
  const { routes } = await final(
    b.evaluate(model({ travel, time: {}, distance: { measurementUnit: Unit.miles } }), 'A'),
  );
  expect(firstLeg(routes[0])).toMatchObject({ seconds: 1, km: 0.249 });
});

test('each class drives, and is drawn on, the roads of the profile that its generator names', async () => {
  const fields = {
    transitGenerators: [{ id: 'legs', profile: 'lorry' }],
    vehicleClasses: [b.vehicleClass('class', ROAD), b.vehicleClass('lorry')],
    vehicles: [b.vehicle('v'), b.vehicle('w', { classId: 'lorry' })],
    places: { D: at[1], A: at[2], B: at[2] },
  };
  const { routes } = await final(b.evaluate(model(fields), [b.sequence('v', 'A'), b.sequence('w', 'B')]));
  expect(routes.map(firstLeg)).toMatchObject([{ km: 0.4 }, { km: 0.8, seconds: 80, steps: '10 20 22 42 40 50' }]);
});

test("a generator's own values lie over its profile's roads", async () => {
  const generator = { ...b.transitSet('legs', { 'D>A': 7 }), profile: 'car' };
  const { objective } = await final(b.evaluate(model({ travel: {}, transitGenerators: [generator] }), 'A'));
  expect(objective).toBeCloseTo(107.4, 3);
});

test("a user's own matrix is drawn on the roads, and straight lines are not", async () => {
  const own = model({ travel: {}, transitGenerators: [b.matrix('legs', ['D', 'A'], () => 7)] });
  const straight = model({
    travel: { time: { transitGeneratorId: '' }, distance: { transitGeneratorId: 'haversine_distance' } },
  });
  expect(firstLeg((await final(b.evaluate(own, 'A'))).routes[0])).toEqual({ seconds: 7, km: 7, steps: '10 20 40 50' });
  expect(firstLeg((await final(b.evaluate(straight, 'A'))).routes[0]).steps).toBe('10 50');
});

test('a capacity dimension alone can ask for the roads', async () => {
  const travel = { load: { transitGeneratorId: 'roadnetwork_distance' } };
  const { routes } = await final(
    b.evaluate(
      model({ travel, transitGenerators: [b.transitSet('legs', { 'D-A': 7 })], places: { D: at.e, A: at[2] } }),
      'A',
    ),
  );
  const { startValue, endValue } = routes[0].interStops[0].attributes[2];
  expect(endValue - startValue).toBeCloseTo(0.5, 3);
});

test('a profile that the map lacks is an error that lists those it has', async () => {
  const { errors } = await validate(b.optimise(model({ transitGenerators: [{ id: 'g', profile: 'hgv' }] })), { roads });
  expect(errors.map(describeFault)).toEqual([
    'model.transitGenerators[0].profile ("g"): must name a profile that there are roads for: car, van, lorry, bicycle; got "hgv"',
  ]);
});

test('a location far from the roads is named, and only its legs are estimated', async () => {
  const places = {
    D: at[1],
    A: at[2],
    far: { ...at[1], latitude: 10 * DEGREES_PER_STEP },
    odd: { longitude: 0, latitude: at[2].longitude },
  };
  const request = b.evaluate(model({ places }), 'far');
  const { routes, warnings } = await final(request);
  expect(firstLeg(routes[0])).toEqual({ km: 1.3, seconds: 156, steps: '10 110' });
  expect(warnings).toEqual([
    expect.stringMatching(
      /^model.locations\[2\].geocode \("far"\): is over 500 m from any connected road for car, .* 30 km\/h$/,
    ),
    expect.stringMatching(/^model.locations\[3\].geocode \("odd"\): .* may be swapped$/),
  ]);
  expect((await validate(request, { roads })).warnings.map(describeFault)).toEqual(warnings);
});

test('paths on demand give the plan that a table does', async () => {
  const spots = numbered(30, (i) => [
    `H${i}`,
    { longitude: 10 + (i / 5) * DEGREES_PER_STEP, latitude: -(i % 3) * DEGREES_PER_STEP },
  ]);
  const subject = model({ places: { D: at[1], ...Object.fromEntries(spots) } });
  const found = await final(b.optimise(subject, { options: { maxIterations: 500 } }), {
    roads,
    limits: { ...DEFAULT_MODEL_LIMITS, maxMatrixCells: 10 },
  });
  const priced = await final(
    b.evaluate(
      subject,
      found.routes[0].stops
        .slice(1, -1)
        .map(({ taskId }) => taskId)
        .join(' '),
    ),
  );
  expect([found.progress!.unservedJobs, found.warnings]).toEqual([0, []]);
  expect(found.progress!.objective).toBeCloseTo(priced.progress!.objective!, 5);
});

test.each([
  [Geometry.FINAL, [0, 4]],
  [Geometry.ALL, [4, 4]],
  [Geometry.NONE, [0, 0]],
])('geometry %d gives the first and the final plan %j points', async (geometry, points) => {
  const updates = await stream(b.optimise(model(), { options: { geometry } }), { roads });
  expect(
    [updates[0], updates.at(-1)!].map(({ response }) => response.routes[0].interStops[0].routeSegments.length),
  ).toEqual(points);
});

describe('with OSRM', () => {
  const places = { D: { longitude: 10, latitude: 0 }, A: { longitude: 10.03125, latitude: 0.03125 } };
  async function through(options = {}) {
    const { url, requests } = await startOsrm(options);
    return { roads: await sourceOf(osrmRoads(url)), requests };
  }

  test('a plan has its legs and shapes, and leaves out a job that no road reaches', async () => {
    const subject = model({ places: { ...places, B: { longitude: ISLAND + 1, latitude: 0 } } });
    const { routes, infeasibilities, warnings } = await final(b.optimise(subject), await through());
    expect([firstLeg(routes[0]), warnings]).toEqual([{ km: 6.25, seconds: 625, steps: '00 350 3535' }, []]);
    const noRoad = { message: expect.stringMatching(/^no-road/) };
    expect(infeasibilities).toMatchObject([{ taskId: 'B', infeasibilityInfo: [noRoad, noRoad] }]);
  });

  test('a plan is not lost if it cannot be drawn', async () => {
    const mishap = (response: any, _: number, service: string) => service === 'route' && response.writeHead(404).end();
    const { routes, warnings } = await final(b.optimise(model({ places })), await through({ mishap }));
    expect(firstLeg(routes[0])).toMatchObject({ km: 6.25, steps: '00 3535' });
    expect(warnings).toEqual([expect.stringMatching(/straight line for 2 legs: OSRM .* status 404/)]);
  });

  test('a stop ends the wait for a drawing, and the plan still comes', async () => {
    const context = await through({ mishap: (_: any, __: number, service: string) => service === 'route' });
    const shouldStop = () => context.requests.some(({ service }) => service === 'route');
    const { routes, warnings } = await final(b.evaluate(model({ places }), 'A'), { ...context, shouldStop });
    expect([firstLeg(routes[0]).km, warnings]).toEqual([6.25, [expect.stringMatching(/no time to draw/)]]);
  });

  test('a run whose time is up before OSRM answers says that it estimates', async () => {
    const context = { ...(await through({ mishap: () => true })), startedAt: clock() };
    const { warnings, progress } = await final(
      b.optimise(model({ places }), { options: { timeLimitSeconds: 0.5 } }),
      context,
    );
    expect([progress!.isFinal, warnings[0]]).toEqual([
      true,
      expect.stringMatching(/before the roads were measured: legs are estimated/),
    ]);
  });

  test('a table past the limit is refused before OSRM is asked', async () => {
    const context = { ...(await through()), limits: { ...DEFAULT_MODEL_LIMITS, maxMatrixCells: 3 } };
    await expect(final(b.optimise(model({ places })), context)).rejects.toThrow('maxMatrixCells');
    expect(context.requests).toEqual([]);
  });
});
