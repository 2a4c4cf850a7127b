import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { MODEL_SERVICES } from '../../src/rpc/services.js';
import { ROOT, launch } from './support/process.js';
import { TINY_COST, scattered, withoutVehicles } from './support/requests.js';
import { serve, type Service } from './support/service.js';
import { lacks } from './support/tools.js';

describe.skipIf(lacks('grpcurl'))('grpcurl', () => {
  let service: Service;
  beforeAll(async () => void (service = await serve()));

  const grpcurl = (...args: string[]) => launch('grpcurl', ['-plaintext', service.address, ...args]).done;
  const solve = (request: object) =>
    launch('grpcurl', ['-plaintext', '-d', '@', service.address, 'dray.routing.v1.RoutingService/Solve'], {
      input: JSON.stringify(request),
    }).done;
  const messagesIn = (stdout: string) => stdout.split(/^(?=\{)/m).map((text) => JSON.parse(text));

  test('lists the services', async () => {
    const others = [
      'dray.apps.v1.AppService',
      'dray.experiments.v1.ExperimentService',
      'dray.keys.v1.KeyService',
      'dray.runs.v1.RunService',
      'grpc.health.v1.Health',
    ];
    const served = [...MODEL_SERVICES.map(({ name }) => name), ...others];
    expect((await grpcurl('list')).stdout.trim().split('\n')).toEqual(served.sort());
  });

  test('describes the service and its messages, with comments, labels and defaults', async () => {
    const { stdout: methods } = await grpcurl('describe', 'dray.routing.v1.RoutingService');
    expect(methods).toMatch(/\/\/ .+\n\s+rpc Solve \( \S+SolveRequest \) returns \( stream \S+SolutionResponse \)/);
    const { stdout: window } = await grpcurl('describe', 'dray.routing.v1.Window');
    expect(window).toMatch(/\/\/ .+\n\s+required float start = 1;/);
    expect(window).toMatch(/optional float slackMax = 5 \[default = -1[.0]*\];/);
  });

  test('checks health', async () => {
    expect(JSON.parse((await grpcurl('grpc.health.v1.Health/Check')).stdout)).toEqual({ status: 'SERVING' });
  });

  test("runs the README's call as it is printed", async () => {
    const [command] = /^grpcurl .*Solve.*$/m.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))!;
    expect(command).toContain('127.0.0.1:50051');
    const { code, stdout } = await launch('sh', ['-c', command.replace('127.0.0.1:50051', service.address)]).done;
    expect(code).toBe(0);
    expect(messagesIn(stdout).at(-1)).toMatchObject({ objective: TINY_COST, progress: { isFinal: true } });
  });

  test.skipIf(lacks('jq'))("runs the clients' recipes as they are printed", async () => {
    const readme = readFileSync(join(ROOT, 'clients/README.md'), 'utf8');
    const script = [...readme.matchAll(/```sh\n(.*?)```/gs)].map(([, lines]) => lines);
    const { code, stdout } = await launch('sh', ['-ec', script.join('').replace('127.0.0.1:50051', service.address)])
      .done;
    expect(code).toBe(0);
    const objectives = [...stdout.matchAll(/^ {2}"objective": ([\d.]+)/gm)].map(([, cost]) => Number(cost));
    expect(objectives).toContain(TINY_COST);
    expect(stdout).toMatch(/"stopReason": "STOPPED".*"status": "RUN_STATUS_SUCCEEDED"/s);
  });

  test('streams a solve', async () => {
    const messages = messagesIn((await solve(scattered(100, { maxIterations: 2000 }))).stdout);
    expect(messages[0].progress.isFinal).toBe(false);
    expect(messages.at(-1).progress).toMatchObject({ isFinal: true, stopReason: 'ITERATION_LIMIT', unservedJobs: 0 });
  });

  test("shows an error's details", async () => {
    const { stderr } = await solve(withoutVehicles());
    expect(stderr).toMatch(/Code: InvalidArgument.*google\.rpc\.BadRequest.*"field": "model\.vehicles"/s);
  });
});
