import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Client, ModelBuilder, StopReason, routesOf, type Plan } from '../../clients/typescript/src/index.js';
import { ROOT } from '../e2e/support/process.js';
import { TINY_COST, scattered, tiny } from '../e2e/support/requests.js';
import { serve, type Service } from '../e2e/support/service.js';

let service: Service;
let client: Client;
beforeAll(async () => {
  service = await serve();
  client = new Client(service.address);
});
afterAll(() => client.close());

test('a stopped run ends with its best plan, and can be watched again', async () => {
  const plans: Plan[] = [];
  for await (const plan of client.plans(scattered(300).model, { timeLimitSeconds: 600 })) {
    if (plans.push(plan) === 2) await client.stop(plan.progress!.runId!);
  }
  expect(plans.at(-1)!.progress).toMatchObject({ isFinal: true, stopReason: StopReason.STOPPED });
  expect(plans.at(-1)!.objective).toBeLessThan(plans[0].objective);
  expect((await client.watch(plans[0].progress!.runId!).next()).value).toEqual(plans.at(-1));
});

test('leaving the loop cancels the run', async () => {
  const plans = client.plans(scattered(300).model, { timeLimitSeconds: 600 });
  const { value: first } = await plans.next();
  await plans.return();
  const statusOf = async () => (await service.runs('GetRun', { run_id: first!.progress!.runId })).run.status;
  await expect.poll(statusOf).toBe('RUN_STATUS_CANCELED');
});

test('a slow reader gets the newest plan, and not a heartbeat in its place', async () => {
  const plans = client.plans(scattered(60).model, { timeLimitSeconds: 600, heartbeatSeconds: 0.1 });
  const { value: first } = await plans.next();
  for await (const { routes, objective } of client.watch(first!.progress!.runId!)) {
    if (routes.length === 0 && objective < first!.objective) break;
  }
  await sleep(50);
  expect((await plans.next()).value!.routes).not.toEqual([]);
  await plans.return();
});

test('an upload stands for its model, and a plan evaluates to its own cost', async () => {
  const id = await client.upload(tiny().model);
  const plan = await client.solve(id, { maxIterations: 10 });
  expect([plan.objective, (await client.evaluate(id, routesOf(plan))).objective]).toEqual([TINY_COST, TINY_COST]);
});

test('a refusal has more errors than a status holds', async () => {
  const { model } = scattered(90);
  for (const job of model.jobs) job.penalty = -1;
  const faults = model.jobs.map((_: unknown, index: number) => ({ path: `model.jobs[${index}].penalty` }));
  await expect(client.plans(model).next()).rejects.toMatchObject({ code: 'invalid', faults });
  expect((await client.validate(model)).errors).toMatchObject(faults);
});

test("the builder's hours pay for waiting and service, and its shifts bind", async () => {
  const here = { latitude: 50, longitude: 8 };
  const model = new ModelBuilder(here)
    .addVehicles('bike', { shift: ['08:00', '12:00'], costPerHour: 30 })
    .addOrder('first', { ...here, serviceMinutes: 10, window: ['08:00', '08:00'] })
    .addOrder('second', { ...here, serviceMinutes: 20, window: ['09:00', '10:00'] })
    .addOrder('after hours', { ...here, window: ['13:00', '14:00'], penalty: 500 })
    .build();
  const plan = await client.solve(model, { maxIterations: 50 });
  expect(routesOf(plan)).toEqual([{ vehicleId: 'bike', taskId: ['first', 'second'] }]);
  expect(plan.objective).toBe(80 / 2 + 500);
});

test('the builder names a time that it cannot read', () => {
  const builder = new ModelBuilder({ latitude: 0, longitude: 0 });
  expect(() => builder.addVehicles('van', { shift: ['8am', '16:00'] })).toThrow(
    'shift ("van"): must be a time such as 08:30; got "8am"',
  );
});

test('the built package imports just the packages that it declares', () => {
  const folder = join(ROOT, 'clients/typescript');
  const { name, dependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const imported = readdirSync(join(folder, 'dist'), { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.[jt]s$/.test(file))
    .flatMap((file) => [
      ...readFileSync(join(folder, 'dist', file), 'utf8').matchAll(/ from ['"]((?:@[\w-]+\/)?[\w-]+)[/'"]/g),
    ])
    .map(([, packageName]) => packageName);
  expect(new Set(imported)).toEqual(new Set([name, ...Object.keys(dependencies)]));
});
