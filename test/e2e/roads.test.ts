import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { mapRoads, matrix } from '../../src/index.js';
import { startOsrm } from '../roads/support/osrm.js';
import { fileOf } from '../roads/support/sketch.js';
import * as b from '../support/builders.js';
import { dray, ROOT, scratchFolder } from './support/process.js';
import { follow, serve } from './support/service.js';

const TOWN = 'examples/town.osm';
const places = JSON.parse(readFileSync(join(ROOT, 'examples/matrix.json'), 'utf8'));
/** From the harbour to the church: 126 m east and 756 m north; or round the arch, 377 + 500 + 503 + 256 m. */
const KM = { car: 0.88, lorry: 1.64 };
const toChurch = ({ elements }: any) =>
  Number(elements.find((it: any) => it.fromId === 'harbour' && it.toId === 'church').distance.toFixed(2));

const errand = b.optimise(
  b.model({
    locations: places.locations.map(({ id, geocode }: any) => b.location(id, { geocode })),
    jobs: [b.single('flowers', 'church')],
    vehicles: [b.vehicle('v', { start: 'harbour', end: null })],
    transitGenerators: [{ id: 'legs' }],
  }),
);

function expectErrand({ objective, routes }: any) {
  expect(objective).toBeCloseTo(100 + KM.car, 2);
  expect(routes[0].interStops[0].routeSegments).toHaveLength(4);
}

test('a server with a map serves matrices and plans, and keeps their runs apart', async () => {
  const service = await serve(['--map', TOWN]);
  const { last } = await follow(service.matrix.Solve({ ...places, profile: 'lorry' })).ended;
  expect(toChurch(last)).toBe(KM.lorry);
  expect(await service.check('dray.matrix.v1.MatrixService')).toEqual({ status: 'SERVING' });
  expectErrand((await service.solve(errand).ended).last);

  const { runId } = last.progress;
  expect((await follow(service.matrix.Watch({ runId })).ended).last).toEqual(last);
  expect((await service.watch(runId).ended).details).toMatch(/names a run of the matrix model/);
  expect((await follow(service.matrix.Solve({ ...places, sources: ['quay'] })).ended).details).toMatch(
    /^sources\[0\]: must name a location/,
  );

  const remote = await dray(['matrix', 'examples/matrix.json', '--server', service.address], {
    env: { DRAY_MAP: 'unused' },
  }).done;
  expect(toChurch(JSON.parse(remote.stdout))).toBe(KM.car);
});

test('a map is prepared once, with a profile of its own, and then used by matrix, solve and validate', async () => {
  const [folder, tall] = [scratchFolder(), fileOf('{ "name": "tall", "like": "van", "height": 3.2 }', 'tall.json')];
  const map = join(folder, 'town.draymap');
  const built = await dray(['map', 'build', TOWN, '--out', map, '--profiles', `car,${tall}`]).done;
  expect(built.stderr).toMatch(/reading roads.*ranking roads/s);
  expect(built.stdout).toMatch(/^town.osm has 8 roads.\ncar: 12 segments .*, 1 turn restriction .*\ntall: 10 segments/);

  const flags = ['--map', map, '--data-dir', join(folder, 'data')];
  const input = JSON.stringify(errand);
  const [measured, solved, checked] = await Promise.all([
    dray(['matrix', 'examples/matrix.json', '--profile', 'tall', ...flags]).done,
    dray(['solve', '-', ...flags], { input }).done,
    dray(['validate', '-', ...flags, '--max-snap-metres', '9'], { input }).done,
  ]);
  expect(toChurch(JSON.parse(measured.stdout))).toBe(KM.lorry);
  expectErrand(JSON.parse(solved.stdout));
  expect(checked.stdout).toMatch(/^warning: .*"harbour"\): is over 9 m from .*\n0 errors, 1 warning\n$/);
  expect(existsSync(join(folder, 'data'))).toBe(false);
});

test('an OpenStreetMap file is cached in the data folder, and a request may be in text format', async () => {
  const folder = scratchFolder();
  const input = places.locations
    .map(
      ({ id, geocode }: any) =>
        `locations { id: "${id}" geocode { longitude: ${geocode.longitude} latitude: ${geocode.latitude} } }`,
    )
    .join('\n');
  const { stdout } = await dray(['matrix', '-', '--dense', '--map', TOWN, '--data-dir', folder], {
    input: `${input} distanceUnit: KILOMETRES durationUnit: HOURS`,
  }).done;
  expect(JSON.parse(stdout).distances[2]).toBeCloseTo(KM.car, 2);
  expect(readdirSync(join(folder, 'maps'))).toEqual([expect.stringMatching(/^town.osm.\w+.draymap$/)]);
});

test('--osrm takes a server for each profile', async () => {
  const [car, bicycle] = [await startOsrm(), await startOsrm()];
  const input = JSON.stringify({
    ...places,
    locations: [0, 0.5].map((latitude) => ({ id: `${latitude}`, geocode: { longitude: 10, latitude } })),
  });
  const { stdout } = await dray(
    ['matrix', '-', '--profile', 'bicycle', '--osrm', `${car.url},bicycle=${bicycle.url}`],
    { input },
  ).done;
  expect([JSON.parse(stdout).elements[0].distance, car.requests.length]).toEqual([50, 0]);
});

test('the library shares a map with its worker', async () => {
  expect(toChurch(await matrix(places, { roads: await mapRoads(join(ROOT, TOWN)) }))).toBe(KM.car);
});

describe('bad usage exits with 2', () => {
  const out = join(scratchFolder(), 'out');
  test.each([
    [`map build examples/tiny.json --out ${out}`, /examples\/tiny.json: is not a map/],
    [`map build ${TOWN} --out ${TOWN}`, /it is the map to be prepared/],
    [
      `map build ${TOWN} --out ${out} --profiles car,bus`,
      /--profiles: must list car, van, lorry, bicycle or .json files; got "bus"/,
    ],
    [
      `serve --grpc-port 0 --http-port 0 --data-dir ${out} --map missing.pbf`,
      /missing.pbf: cannot be read: no such file/,
    ],
    ['matrix examples/matrix.json --osrm-table-size 50', /--osrm-table-size needs --osrm/],
    [`solve examples/tiny.json --map ${TOWN} --server 127.0.0.1:0`, /--map has no effect with --server/],
  ])('%s', async (command, message) => {
    expect(await dray(command.split(' ')).done).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});
