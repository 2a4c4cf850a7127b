import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:http2';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { status } from '@grpc/grpc-js';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  CRATES_PER_VAN,
  TINY_COST,
  endless,
  scattered,
  tiny,
  withShortMatrix,
  withoutVehicles,
} from './support/requests.js';
import { definition, fieldViolations, serve, type Service } from './support/service.js';

/** Added to each promised time, since the machine may be busy with other tests. */
const BUSY_MS = 1500;

let service: Service;
beforeAll(async () => void (service = await serve()));

const tasksOf = (route: any): string[] => route.stops.slice(1, -1).map((stop: any) => stop.taskId);

describe('a stream', () => {
  const request = scattered(200, { timeLimitSeconds: 1, minIntervalSeconds: 0.02 });
  request.model.jobs[0].dropoffTask.attributes = [{ dimensionId: 'crates', quantity: -(CRATES_PER_VAN + 1) }];
  let messages: any[];
  let runId: string;
  let tookMs: number;

  beforeAll(async () => {
    const sentAt = performance.now();
    const stream = service.solve(request);
    ({ messages } = await stream.ended);
    tookMs = performance.now() - sentAt;
    runId = await stream.runId;
  });

  function priceOf(routes: string[][]) {
    const points = new Map<string, any>(request.model.locations.map(({ id, point }: any) => [id, point]));
    let cost = 1000 * (200 - routes.flat().length);
    for (const tasks of routes.filter((route) => route.length > 0)) {
      const path = ['depot', ...tasks, 'depot'].map((id) => points.get(id));
      cost += path.slice(1).reduce((sum, to, i) => sum + Math.hypot(to.x - path[i].x, to.y - path[i].y), 50);
    }
    return cost;
  }

  test('holds whole, feasible plans, none dearer than the last', () => {
    expect(messages.length).toBeGreaterThan(1);
    let previous = Infinity;
    for (const { routes, progress } of messages) {
      const plan: string[][] = routes.map(tasksOf);
      expect(Math.max(0, ...plan.map((tasks) => tasks.length))).toBeLessThanOrEqual(CRATES_PER_VAN);
      expect(plan.flat()).not.toContain('0');
      expect(new Set(plan.flat()).size).toBe(plan.flat().length);
      expect(plan.flat().length + progress.unservedJobs).toBe(200);
      expect(progress.objective).toBeCloseTo(priceOf(plan), 2);
      expect(progress.objective).toBeLessThanOrEqual(previous);
      previous = progress.objective;
    }
  });

  test('lists unused vehicles and gives reasons in its final message alone', () => {
    for (const { routes, infeasibilities, progress } of messages.slice(0, -1)) {
      expect(routes).toHaveLength(progress.usedVehicles);
      expect(infeasibilities).toEqual([]);
    }
    expect(messages.at(-1).routes).toHaveLength(23);
    expect(messages.at(-1).infeasibilities).toMatchObject([
      { taskId: '0', infeasibilityInfo: [{ message: expect.stringMatching(/^capacity:/) }] },
    ]);
  });

  test('has one final message, its last, and the run id of its headers', () => {
    expect(messages.findIndex(({ progress }) => progress.isFinal)).toBe(messages.length - 1);
    expect(new Set(messages.map(({ progress }) => progress.runId))).toEqual(new Set([runId]));
  });

  test('uses its time limit, and keeps it', () => {
    expect(messages.at(-1).progress.stopReason).toBe('TIME_LIMIT');
    expect(tookMs).toBeGreaterThan(500);
    expect(tookMs).toBeLessThan(1300 + BUSY_MS);
  });
});

test('Evaluate sends one message', async () => {
  const routes = [{ vehicleId: 'van', taskId: ['drop-bread'] }];
  const { messages } = await service.solve({ ...tiny(), routes, solveType: 'Evaluate' }).ended;
  expect(messages).toMatchObject([{ objective: 50 + 6 + 1000, progress: { isFinal: true, stopReason: 'EVALUATED' } }]);
});

test('the final message comes before a deadline that is sooner than the time limit', { retry: 2 }, async () => {
  const { code, last } = await service.solve(endless(), { deadline: Date.now() + 1500 }).ended;
  expect(code).toBe(status.OK);
  expect(last.progress).toMatchObject({ isFinal: true, stopReason: 'TIME_LIMIT' });
});

test.each([30, 365])('a deadline %i days away is no limit', async (days) => {
  const { code, last } = await service.solve(tiny(), { deadline: Date.now() + days * 86_400_000 }).ended;
  expect([code, last?.objective]).toEqual([status.OK, TINY_COST]);
});

test('with no limit, a small search ends when it stalls', async () => {
  const { last } = await service.solve(scattered(30)).ended;
  expect(last.progress.stopReason).toBe('STALLED');
  expect(last.progress.elapsedSeconds * 1000).toBeLessThan(1000 + BUSY_MS);
});

test('a quiet stream gets heartbeats, which carry the cost but no routes', async () => {
  const { messages, last } = await service.solve(scattered(12, { timeLimitSeconds: 0.6, heartbeatSeconds: 0.05 }))
    .ended;
  const heartbeat = messages.findLast(({ routes }: any) => routes.length === 0);
  expect(heartbeat.progress.objective).toBe(last.progress.objective);
});

test('a slow reader gets the newest plan rather than a backlog', async () => {
  // grpc-js reads ahead on its own, so this client is bare HTTP/2. One plan more than fills its window.
  const body = definition['dray.routing.v1.SolveRequest'].serialize(
    scattered(250, { timeLimitSeconds: 50, minIntervalSeconds: 0 }),
  );
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(body.length, 1);
  const session = connect(`http://${service.address}`, { settings: { initialWindowSize: 4096 } });
  onTestFinished(() => session.destroy());
  const path = '/dray.routing.v1.RoutingService/Solve';
  const call = session.request({ ':method': 'POST', ':path': path, 'content-type': 'application/grpc' });
  const [{ 'dray-run-id': runId }] = await once(call.end(Buffer.concat([prefix, body])), 'response');

  const watcher = service.watch(runId);
  await expect.poll(() => watcher.messages.length, { timeout: 30_000 }).toBeGreaterThanOrEqual(6);
  await service.call('Stop', { runId });
  const { last } = await watcher.ended;

  const received = [];
  for (let rest = await buffer(call); rest.length > 0;) {
    const end = 5 + rest.readUInt32BE(1);
    received.push(definition['dray.routing.v1.SolutionResponse'].deserialize(rest.subarray(5, end)));
    rest = rest.subarray(end);
  }
  expect(received.length).toBeLessThanOrEqual(3);
  expect(received.at(-1).progress).toEqual(last.progress);
});

test.skipIf(!existsSync('/proc/self/stat'))('cancelling frees every thread of the search', async () => {
  const cpuTicks = () => {
    const fields = readFileSync(`/proc/${service.child.pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return Number(fields[11]) + Number(fields[12]);
  };
  const ticksInAWhile = async () => -cpuTicks() + (await sleep(200).then(cpuTicks));
  const stream = service.solve(endless({ threads: 2 }));
  await stream.first;
  stream.cancel();
  await expect.poll(ticksInAWhile, { timeout: 500 + 2 * BUSY_MS }).toBeLessThanOrEqual(1);
});

test('health checks are answered while a large model is decoded, compiled and reported', async () => {
  const request = scattered(15_000, { timeLimitSeconds: 1 });
  const stream = service.send('Solve', definition['dray.routing.v1.SolveRequest'].serialize(request));
  const sentAt = performance.now();
  let slowestMs = 0;
  while (stream.messages.length === 0 && performance.now() - sentAt < 30_000) {
    const askedAt = performance.now();
    expect(await service.check()).toEqual({ status: 'SERVING' });
    slowestMs = Math.max(slowestMs, performance.now() - askedAt);
    await sleep(20);
  }
  // Work on the main thread would hold up one check for most of the wait, however busy the machine is.
  expect(slowestMs).toBeLessThan(Math.max(300, (performance.now() - sentAt) / 3));
  expect((await stream.ended).code).toBe(status.OK);
});

describe('bad input', () => {
  test('gives every fault with its path, id and value, in the message and as BadRequest', async () => {
    const request = tiny();
    request.model.jobs[0].penalty = -5;
    request.model.jobs[1].dropoffTask.locationId = 'moon';
    const outcome = await service.solve(request).ended;
    expect(outcome).toMatchObject({ code: status.INVALID_ARGUMENT, messages: [] });
    expect(outcome.details).toMatch(/model\.jobs\[0\]\.penalty \("bread"\): .*negative.*-5/);
    expect(outcome.details).toMatch(/model\.jobs\[1\]\.dropoffTask\.locationId .*moon/);
    expect(fieldViolations(outcome).map(({ field }) => field)).toEqual([
      'model.jobs[0].penalty',
      'model.jobs[1].dropoffTask.locationId',
    ]);
  });

  test('says how many faults did not fit, and Validate lists them', async () => {
    const request = scattered(150);
    for (const job of request.model.jobs) job.penalty = -1;
    const outcome = await service.solve(request).ended;
    const [, more] = /and (\d+) more faults; Validate lists them/.exec(outcome.details)!;
    const { errors } = await service.call('Validate', request);
    expect(errors).toHaveLength(fieldViolations(outcome).length + Number(more));
    expect(errors[7]).toMatchObject({ path: 'model.jobs[7].penalty', id: '7', value: '-1' });
  });

  test.each([
    ['no vehicles', withoutVehicles(), /model\.vehicles/],
    ['a short matrix', withShortMatrix(), /matrix\.values.*\b9\b/],
    ['no model', {}, /model/],
  ])('is refused: %s', async (_, request, complaint) => {
    const { code, details } = await service.solve(request).ended;
    expect(code).toBe(status.INVALID_ARGUMENT);
    expect(details).toMatch(complaint);
  });

  test.each(['Solve', 'Validate', 'Watch', 'Stop', 'UploadModel', 'UploadTransits'])(
    'is refused: garbage sent to %s',
    async (method) => {
      const { code } = await service.send(method, Uint8Array.of(0x0a, 0xff, 0xff, 0x03, 1, 2, 3)).ended;
      expect(code).toBe(status.INVALID_ARGUMENT);
    },
  );

  test('is NOT_FOUND where an id is unknown', async () => {
    const notFound = { code: status.NOT_FOUND, details: expect.stringContaining('"nothing"') };
    expect(await service.solve({ modelID: 'nothing' }).ended).toMatchObject(notFound);
    expect(await service.watch('nothing').ended).toMatchObject(notFound);
    await expect(service.call('Stop', { runId: 'nothing' })).rejects.toMatchObject(notFound);
  });
});
