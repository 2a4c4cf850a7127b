// A stand-in for `osrm-routed`, after its HTTP API. Its roads run east and north from anywhere south of 1° N, at 10 m/s.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

export const METRES_PER_DEGREE = 100_000;
/** There is no road to or from anywhere east of this. */
export const ISLAND = 11;

type Pair = number[];
const onRoad = ([longitude, latitude]: Pair) => [longitude, Math.min(1, latitude)];
const waypoint = (pair: Pair) => ({
  name: '',
  location: onRoad(pair),
  distance: (pair[1] - onRoad(pair)[1]) * METRES_PER_DEGREE,
});

function metres(...ends: Pair[]) {
  const [a, b] = ends.map(onRoad);
  return a[0] > ISLAND === b[0] > ISLAND ? METRES_PER_DEGREE * (Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1])) : null;
}

function table(pairs: Pair[], query: URLSearchParams, maxTableSize: number) {
  const [from, to] = ['sources', 'destinations'].map(
    (name) =>
      query
        .get(name)
        ?.split(';')
        .map((i) => pairs[Number(i)]) ?? pairs,
  );
  if (pairs.length < 2 || [...from, ...to].some((pair) => !pair))
    return { code: 'InvalidOptions', message: 'Invalid indices' };
  if (from.length * to.length > maxTableSize ** 2) return { code: 'TooBig', message: 'Too many table coordinates' };
  const distances = from.map((a) => to.map((b) => metres(a, b)));
  return {
    code: 'Ok',
    durations: distances.map((row) => row.map((value) => value && value / 10)),
    distances: query.get('annotations')?.includes('distance') ? distances : undefined,
    sources: from.map(waypoint),
    destinations: to.map(waypoint),
  };
}

function route(pairs: Pair[], query: URLSearchParams) {
  if (pairs.some((pair) => metres(pairs[0], pair) === null))
    return { code: 'NoRoute', message: 'Impossible route between points' };
  const step = (...coordinates: Pair[]) => ({
    geometry: query.get('geometries') === 'geojson' ? { type: 'LineString', coordinates } : '_p~iF',
  });
  const legs = pairs
    .slice(1)
    .map(onRoad)
    .map((b, i) => {
      const a = onRoad(pairs[i]);
      return { steps: query.get('steps') === 'true' ? [step(a, [b[0], a[1]]), step([b[0], a[1]], b), step(b, b)] : [] };
    });
  return { code: 'Ok', routes: [{ legs }], waypoints: pairs.map(waypoint) };
}

/** It may answer a request itself, or leave it hanging, and says whether it did. */
type Mishap = (response: any, count: number, service: string) => unknown;

export async function startOsrm({ maxTableSize = 100, mishap }: { maxTableSize?: number; mishap?: Mishap } = {}) {
  const requests: { service: string; profile: string; size: number; url: string; authorization?: string }[] = [];
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url!, 'http://osrm');
    const [, service, profile, list = ''] = /\/(table|route)\/v1\/(\w+)\/([-\d.,;]+)$/.exec(pathname) ?? [];
    const pairs = list.split(';').map((pair) => pair.split(',').map(Number));
    requests.push({
      service,
      profile,
      size: pairs.length,
      url: request.url!,
      authorization: request.headers.authorization,
    });
    if (mishap?.(response, requests.length, service)) return;
    const isValid =
      service && pairs.every(([longitude, latitude]) => Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90);
    const reply = !isValid
      ? { code: 'InvalidUrl' }
      : service === 'table'
        ? table(pairs, searchParams, maxTableSize)
        : route(pairs, searchParams);
    response
      .writeHead(reply.code === 'Ok' ? 200 : 400, { 'content-type': 'application/json' })
      .end(JSON.stringify(reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as any).port}`, requests };
}
