import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { osrmRoads, sourceOf } from '../../src/roads/settings.js';
import { ISLAND, startOsrm } from './support/osrm.js';

const at = (longitude: number, latitude = 0) => ({ longitude, latitude });
/** 1 km apart, in a row. */
const row = (length: number) => Array.from({ length }, (_, i) => at(10 + i / 100));

async function measure(url: any, positions = row(2), options = {}, { profile = 'car', isOver = () => false } = {}) {
  const all = [...positions.keys()];
  return (await sourceOf(osrmRoads(url, options)))!.table({ profile, positions }, all, all, isOver);
}

function expectRow(table: any, length: number) {
  const metres = Array.from(
    { length: length ** 2 },
    (_, cell) => 1000 * Math.abs(Math.floor(cell / length) - (cell % length)),
  );
  expect([[...table.metres].map(Math.round), [...table.seconds].map(Math.round)]).toEqual([
    metres,
    metres.map((it) => it / 10),
  ]);
}

test('a large table is asked for in blocks of the size that is set', async () => {
  const { url, requests } = await startOsrm({ maxTableSize: 10 });
  expectRow(await measure(url, row(23), { tableSize: 10 }), 23);
  expect([requests.length, Math.max(...requests.map(({ size }) => size))]).toEqual([25, 10]);
});

test('blocks shrink if the server says that they are too big', async () => {
  const { url, requests } = await startOsrm({ maxTableSize: 4 });
  expectRow(await measure(url, row(23)), 23);
  expect([requests[0].size, requests.at(-1)!.size <= 8]).toEqual([23, true]);
});

test('null is no road, and a position far from its road is a stray, perhaps swapped', async () => {
  const { url } = await startOsrm();
  const table = await measure(url, [at(10), at(ISLAND + 1), at(0, 10), at(10, 5)]);
  expect([...table!.seconds.subarray(0, 4)]).toEqual([0, Infinity, NaN, NaN]);
  expect(table!.strays).toEqual([
    { site: 2, isSwapped: true },
    { site: 3, isSwapped: false },
  ]);
});

test('a busy server, a dropped connection and a silent one are each tried again', async () => {
  const mishaps = [(response: any) => response.writeHead(429).end(), (response: any) => response.destroy(), () => true];
  const { url, requests } = await startOsrm({ mishap: (response, count) => mishaps[count - 1]?.(response) });
  expectRow(await measure(url, row(2), { timeoutSeconds: 1 }), 2);
  expect(requests).toHaveLength(4);
});

test.each([
  [503, '', 4, /status 503, in 4 tries/],
  [
    400,
    '{"code":"InvalidQuery","message":"Query string malformed"}',
    1,
    /answered "InvalidQuery: Query string malformed"/,
  ],
  [200, '<html>Sign in</html>', 1, /is not OSRM's JSON/],
  [200, '{"code":"Ok","durations":[[0,1],[1,0]]}', 1, /no number at distances\[0\]\[0\]/],
  [302, '', 1, /with status 302, is not OSRM's JSON/],
])('status %d with %j fails after %d tries, and gives away no key', async (status, body, tries, message) => {
  const { url, requests } = await startOsrm({
    mishap: (response) => response.writeHead(status, { location: '/' }).end(body),
  });
  const error = await measure(`${url}/secret?key=secret`).catch((thrown) => thrown);
  expect([error.code, requests.length, error.message.includes('secret')]).toEqual(['unavailable', tries, false]);
  expect(error.message).toMatch(message);
});

test('the wait for a silent server ends when the run does', async () => {
  const { url, requests } = await startOsrm({ mishap: () => true });
  expect(await measure(url, row(2), {}, { isOver: () => requests.length > 0 })).toBeUndefined();
});

test("each profile has its server, and a URL's path, query and password are passed on", async () => {
  const [car, bicycle] = [await startOsrm(), await startOsrm()];
  const urls = { car: car.url, bicycle: `${bicycle.url.replace('//', '//me:p%40ss@')}/osrm/?key=k` };
  await measure(urls, row(2), {}, { profile: 'bicycle' });
  const url = expect.stringMatching(/^\/osrm\/table\/v1\/bicycle\/.*&key=k$/);
  expect([car.requests, bicycle.requests]).toMatchObject([[], [{ url, authorization: `Basic ${btoa('me:p@ss')}` }]]);
});

test.each([['localhost:5000'], ['ftp://host'], [{}], [{ 'a/b': 'http://host' }]])(
  '%j is refused as a setting',
  (urls) => {
    expect(() => osrmRoads(urls as any)).toThrow(/^osrm: must/);
  },
);

test('legs are drawn by the route service, but for those with no road or a stray', async () => {
  const { url } = await startOsrm();
  const positions = [at(10), at(10.5, 0.5), at(ISLAND + 1), at(10, 5)];
  const tracer = (await sourceOf(osrmRoads(url)))!.tracer({ profile: 'car', positions });
  await lastValueFrom(
    tracer.draw([[0, 1, 2, 0, 3]], () => false),
    { defaultValue: 0 },
  );
  const shapes = [
    [0, 1],
    [1, 2],
    [0, 3],
    [1, 0],
  ].map(([from, to]) => tracer.shape({ from, to }));
  expect(shapes).toEqual([[at(10), at(10.5), at(10.5, 0.5)], [], [], undefined]);
});
