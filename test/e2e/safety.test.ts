import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { status } from '@grpc/grpc-js';
import { beforeAll, describe, expect, test } from 'vitest';
import { checkAsDockerWould } from './support/health-check.js';
import { dray, scratchFolder } from './support/process.js';
import { TINY_COST, endless, tiny } from './support/requests.js';
import { connect, definition, serve, type Service } from './support/service.js';
import { certify, lacks } from './support/tools.js';

const IVR = '/vehicle-router/solve/ivr8-yni1c9k2swof';

/** `fetch` would not send a Host or an Origin of our choosing. */
async function ask(url: string, options: https.RequestOptions = {}, body?: object) {
  const request = (url.startsWith('https') ? https : http).request(url, {
    method: body ? 'POST' : 'GET',
    agent: false,
    ...options,
  });
  const [response] = await once(request.end(body && JSON.stringify(body)), 'response');
  return { code: response.statusCode, body: await text(response) };
}

describe('with API keys', () => {
  const dataDir = scratchFolder();
  const createKey = async (...args: string[]) =>
    (await dray(['keys', 'create', ...args, `--data-dir=${dataDir}`]).done).stdout.trim();
  const as = (secret: string) => service.sending({ authorization: `Bearer ${secret}` });
  const askAs = (secret: string, path: string, body?: object) =>
    ask(`http://${service.httpAddress}${path}`, { headers: { Apitoken: secret } }, body);
  let service: Service;
  let [admin, ann, bob] = ['', '', ''];
  beforeAll(async () => {
    admin = await createKey('operator', '--admin');
    service = await serve([`--data-dir=${dataDir}`]);
    ann = (await as(admin).keys('CreateKey', { name: 'ann' })).secret;
    bob = await createKey('bob');
  });

  test('every gRPC method but health needs one', async () => {
    const paths = Object.values<any>(definition).flatMap((item) =>
      Object.values<any>(item).flatMap((method) => method?.path ?? []),
    );
    const guarded = [
      ...paths.filter((path) => !path.includes('Health')),
      '/grpc.reflection.v1.ServerReflection/ServerReflectionInfo',
    ];
    expect(guarded.length).toBeGreaterThan(19);
    for (const client of [service, as(`${ann}x`), as('')]) {
      for (const path of guarded)
        expect([path, (await client.sendTo(path, Buffer.of()).ended).code]).toEqual([path, status.UNAUTHENTICATED]);
    }
    expect(await service.check()).toEqual({ status: 'SERVING' });
  });

  test('every HTTP path but health needs one, in any of three headers', async () => {
    const codeOf = async (path: string, headers = {}) =>
      (await ask(`http://${service.httpAddress}${path}`, { headers })).code;
    for (const path of ['/metrics', IVR, '/matrix/1', '/vehicle-router/data/', '/other'])
      expect(await codeOf(path)).toBe(401);
    for (const path of ['/healthz', '/readyz']) expect(await codeOf(path)).toBe(200);
    for (const headers of [
      { Apitoken: ann },
      { Authorization: `Apitoken ${ann}` },
      { Authorization: `bearer ${bob}`, Host: 'dray.example' },
    ]) {
      expect(await codeOf('/metrics', headers)).toBe(200);
    }
  });

  test("a key sees nothing of another's runs and uploads, nor does an admin's", async () => {
    const { id } = await as(ann).call('UploadModel', tiny().model);
    const ended = (await as(ann).solve({ modelID: id }).ended).last.progress.runId;
    const live = as(ann).solve(endless());
    const runIds = [ended, (await live.first).progress.runId];

    const NOT_FOUND = { code: status.NOT_FOUND };
    for (const secret of [bob, admin]) {
      const other = as(secret);
      expect((await other.runs('ListRuns')).runs).toEqual([]);
      for (const runId of runIds) {
        expect(await Promise.all([other.watch(runId).ended, other.watchRun(runId).ended])).toMatchObject([
          NOT_FOUND,
          NOT_FOUND,
        ]);
        await expect(other.call('Stop', { runId })).rejects.toMatchObject(NOT_FOUND);
        for (const method of ['GetRun', 'CancelRun', 'DeleteRun'])
          await expect(other.runs(method, { run_id: runId })).rejects.toMatchObject(NOT_FOUND);
      }
      for (const modelID of [id, ...runIds]) {
        expect((await other.call('Validate', { modelID })).errors).toMatchObject([{ path: 'modelID' }]);
        expect((await askAs(secret, `${IVR}/${modelID}`)).code).toBe(404);
      }
    }
    expect((await as(bob).solve({ modelID: id }).ended).code).toBe(status.NOT_FOUND);
    expect((await askAs(ann, `${IVR}/${ended}`)).code).toBe(200);
    expect((await as(ann).runs('ListRuns')).runs).toMatchObject([{ status: 'RUN_STATUS_RUNNING' }, { owner: 'ann' }]);
    live.cancel();
  });

  test('only an admin manages keys; a rotated key keeps its runs, and a revoked one is refused', async () => {
    await expect(as(ann).keys('CreateKey', { name: 'eve', admin: true })).rejects.toMatchObject({
      code: status.PERMISSION_DENIED,
    });
    const first = await createKey('cat');
    const { last } = await as(first).solve(tiny()).ended;
    const { secret } = await as(admin).keys('RotateKey', { name: 'cat' });
    expect((await as(first).watch(last.progress.runId).ended).code).toBe(status.UNAUTHENTICATED);
    expect((await as(secret).watch(last.progress.runId).ended).last).toEqual(last);

    expect((await dray(['keys', 'revoke', 'cat', `--data-dir=${dataDir}`]).done).code).toBe(0);
    await expect.poll(async () => (await askAs(secret, '/metrics')).body, { timeout: 10_000 }).toContain('revoked');
    const listing = await dray(['keys', 'list', `--server=${service.address}`], { env: { DRAY_API_KEY: admin } }).done;
    expect(JSON.parse(listing.stdout).keys[2]).toMatchObject({ name: 'cat', admin: false, revoked: true });
  });

  test('no secret is in the files or the log', async () => {
    await askAs(ann, IVR, tiny());
    const { input: log } = await service.waitFor('stderr', /"key":"ann"/);
    const files = readdirSync(dataDir).map((name) => readFileSync(join(dataDir, name), 'latin1'));
    for (const content of [log, ...files])
      expect([admin, ann, bob].filter((secret) => content.includes(secret))).toEqual([]);
  });
});

describe('with no keys', () => {
  let service: Service;
  beforeAll(async () => void (service = await serve()));

  test.each([
    [403, { Host: 'evil.example' }],
    [403, { Host: 'localhost.evil.example:PORT' }],
    [403, { Origin: 'https://evil.example' }],
    [403, { Origin: 'http://evil.example:PORT' }],
    [403, { Origin: 'http://localhost:1' }],
    [403, { Origin: 'null' }],
    [403, { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Mode': 'no-cors' }],
    [200, { Host: 'localhost:PORT', Origin: 'http://localhost:PORT' }],
    [200, { Host: '[::1]:PORT' }],
    [200, { Origin: 'http://127.0.0.1:PORT' }],
  ])('HTTP answers %d to %j', async (code, template) => {
    const headers = JSON.parse(JSON.stringify(template).replaceAll('PORT', service.httpAddress.split(':')[1]));
    expect((await ask(`http://${service.httpAddress}${IVR}`, { headers }, tiny())).code).toBe(code);
    expect((await ask(`http://${service.httpAddress}/healthz`, { headers })).code).toBe(200);
  });

  test('gRPC refuses a foreign host or origin too', async () => {
    const clients = [
      connect(service.address, {}, { 'grpc.default_authority': 'evil.example' }),
      service.sending({ origin: 'https://evil.example' }),
    ];
    for (const client of clients) expect((await client.solve(tiny()).ended).code).toBe(status.PERMISSION_DENIED);
  });

  // Last, since it ends the state without keys.
  test('the first key closes the server at once, and revoking it does not open it again', async () => {
    const { secret } = await service.keys('CreateKey', { name: 'only', admin: true });
    expect((await service.solve(tiny()).ended).code).toBe(status.UNAUTHENTICATED);
    await service.sending({ apitoken: secret }).keys('RevokeKey', { name: 'only' });
    expect((await service.solve(tiny()).ended).code).toBe(status.UNAUTHENTICATED);
  });
});

describe.skipIf(lacks('openssl'))('TLS', () => {
  const folder = scratchFolder();
  const file = (name: string) => join(folder, name);
  const pem = (name: string) => readFileSync(file(name));
  const SERVER = [`--tls-cert=${file('server.crt')}`, `--tls-key=${file('server.key')}`];
  const TRUST = `--tls-ca=${file('server.crt')}`;
  const identity = (name: string) => [
    `--tls-client-cert=${file(`${name}.crt`)}`,
    `--tls-client-key=${file(`${name}.key`)}`,
  ];
  const solve = ({ address }: Service, ...flags: string[]) =>
    dray(['solve', 'examples/tiny.json', `--server=${address}`, ...flags]).done;
  const SOLVED = { code: 0, stdout: expect.stringContaining(`"objective":${TINY_COST}`) };
  const REFUSED = { code: 1, stdout: '' };

  beforeAll(() => {
    for (const name of ['server', 'client']) certify(folder, name);
    certify(folder, 'stranger', '127.0.0.2');
  });

  test('both ports use it', async () => {
    const service = await serve(SERVER);
    const outcomes = await Promise.all([solve(service, TRUST), solve(service, '--tls'), solve(service)]);
    expect(outcomes).toMatchObject([{ ...SOLVED, stderr: expect.not.stringContaining('Warning') }, REFUSED, REFUSED]);
    expect((await ask(`https://${service.httpAddress}${IVR}`, { ca: pem('server.crt') }, tiny())).code).toBe(200);
  });

  test('a trusted certificate for another address is refused', async () => {
    const service = await serve([`--tls-cert=${file('stranger.crt')}`, `--tls-key=${file('stranger.key')}`]);
    const outcome = await solve(service, `--tls-ca=${file('stranger.crt')}`);
    expect(outcome).toMatchObject({ ...REFUSED, stderr: expect.stringContaining('altnames') });
  });

  test("mutual TLS needs a trusted client's certificate, except for HTTP health checks", async () => {
    const service = await serve([...SERVER, `--tls-client-ca=${file('client.crt')}`]);
    const outcomes = await Promise.all(
      [identity('client'), identity('stranger'), []].map((flags) => solve(service, TRUST, ...flags)),
    );
    expect(outcomes).toMatchObject([SOLVED, REFUSED, REFUSED]);
    const codeOf = async (path: string, name?: string) => {
      const own = name && { cert: pem(`${name}.crt`), key: pem(`${name}.key`) };
      return (await ask(`https://${service.httpAddress}${path}`, { ca: pem('server.crt'), ...own })).code;
    };
    const codes = [codeOf('/metrics', 'client'), codeOf('/metrics', 'stranger'), codeOf('/metrics'), codeOf('/readyz')];
    expect(await Promise.all(codes)).toEqual([200, 401, 401, 200]);
    expect(await checkAsDockerWould(service, { DRAY_TLS_CERT: file('server.crt') })).toBe(0);
  });

  test.each([
    [[SERVER[0]], '--tls-key: is needed'],
    [[SERVER[0], `--tls-key=${file('client.key')}`], '--tls-key: cannot be used with the certificate of CN=server'],
    [[SERVER[0], `--tls-key=${file('server.crt')}`], 'must hold a private key'],
    [[...SERVER, '--tls-client-ca=README.md'], '--tls-client-ca: "README.md" must hold a certificate'],
    [['--tls-cert=none.crt', SERVER[1]], 'cannot be read: no such file'],
  ])('a wrong file is named (%#)', async (flags, message) => {
    const outcome = await dray(['serve', `--data-dir=${folder}`, '--grpc-port=0', '--http-port=0', ...flags]).done;
    expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});
