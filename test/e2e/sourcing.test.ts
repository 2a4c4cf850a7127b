import { lastValueFrom } from 'rxjs';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { singleSourcing } from '../../bench/models/sourcing.js';
import { summariseSupply } from '../../src/cli/supply-summary.js';
import { SourcingClient } from '../../src/rpc/client.js';
import { solve, twoSources } from '../sourcing/support.js';
import { throughIcepack } from './support/icepack.js';
import { dray } from './support/process.js';
import { definition, serve, type Service } from './support/service.js';

const [TYPE, ROUTE] = ['ns3-tbfvuwtge2iq', 'network-sourcing'];
const model = twoSources();

let service: Service;
beforeAll(async () => void (service = await serve()));

test('over gRPC an uploaded model is solved, and a long search streams until it is stopped', async () => {
  const client = new SourcingClient(service.address);
  onTestFinished(() => client.close());
  expect(await lastValueFrom(client.solve({ modelID: await client.uploadModel(model) }))).toMatchObject({
    objective: 140,
    lowerBound: 140,
    optimalityGap: 0,
  });
  const stop = new AbortController();
  const messages: any[] = [];
  const request = { model: singleSourcing(2000, 20, 1), options: { timeLimitSeconds: 600 } };
  await client.solve(request as any, { stopSignal: stop.signal }).forEach((message) => {
    messages.push(message);
    stop.abort();
  });
  const final = messages.at(-1);
  expect([
    final.progress.stopReason,
    final.assignments.length > 2000,
    final.objective <= messages[0].objective,
  ]).toEqual([4, true, true]);
});

test("Icepack's JSON takes an upload, and gets just the fields that its clients know", async () => {
  const upload = await fetch(`http://${service.httpAddress}/${ROUTE}/data/${TYPE}/model`, {
    method: 'POST',
    body: JSON.stringify({ model }),
  });
  const body = JSON.stringify({ modelID: ((await upload.json()) as any).requestid });
  const { solution } = (await (await throughIcepack(service, TYPE, body, ROUTE)).json()) as any;
  expect([
    solution.objective,
    Object.keys(solution).filter((key) => ['progress', 'warnings', 'history'].includes(key)),
  ]).toEqual([140, []]);
});

test("Icepack's envelope carries it", async () => {
  const content = definition['dray.sourcing.v1.SolveRequest'].serialize({ model });
  const envelope = definition['dray.icepack.v1.ProblemEnvelope'];
  const reply = await throughIcepack(service, '', envelope.serialize({ type: TYPE, subType: 'INPUT', content }), ROUTE);
  const outer = definition['dray.icepack.v1.SolverResponse'].deserialize(
    envelope.deserialize(Buffer.from(await reply.arrayBuffer())).content,
  );
  expect(definition['dray.sourcing.v1.SolutionResponse'].deserialize(outer.solution).objective).toBe(140);
});

test('dray solve plans the example, here and on a server', async () => {
  for (const where of [[], [`--server=${service.address}`]]) {
    const { code, stdout, stderr } = await dray(['solve', 'examples/network.json', '--iterations=10', ...where]).done;
    expect([code, JSON.parse(stdout).nodeFlows.length, stderr]).toEqual([
      0,
      131,
      expect.stringMatching(/cost [\d,.]+ {2}gap [\d.]+%/),
    ]);
  }
});

test('a terminal gets the senders and the costs', async () => {
  expect(summariseSupply(await solve({ model }))).toMatch(
    /S1 +60.0 +0.0 +60.0 +1\nS2 .*\n\nTransport by lanes +140.00\n\nCost 140.00. Proved optimal/,
  );
});
