import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:https';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { defineModel } from '../../src/runner/index.js';
import { launch, scratchFolder } from '../e2e/support/process.js';
import { posting, receiver, serve } from './support.js';

const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

const doubler = defineModel({
  options: { factor: { type: 'integer', default: 2, help: 'The multiplier.' } },
  validate: (input: number) => (typeof input === 'number' ? [] : ['must be a number']),
  solve(input, options) {
    if (input === 13) throw new Error('unlucky');
    return input * options.factor;
  },
});

/** A model whose runs end when the test says. */
function gated() {
  const runs: { signal: AbortSignal; end: (solution: unknown) => void }[] = [];
  const model = defineModel({ solve: (_input, _options, signal) => new Promise((end) => runs.push({ signal, end })) });
  return { runs, model, started: (count: number) => eventually(() => expect(runs).toHaveLength(count)) };
}

function program(args: string[], env = {}) {
  const started = launch(process.execPath, ['test/runner/apps/model.mjs', ...args], {
    env: { SERVE: '1', RUNNER_HTTP_ADDRESS: '127.0.0.1:0', ...env },
  });
  return { ...started, listening: async () => (await started.waitFor('stderr', /"url":"(.*?)"/))[1] };
}

describe('synchronous', () => {
  test('the response is the output, and a query lasts for one request', async () => {
    const { post, url } = await serve(doubler);
    expect((await post(5, '?factor=3')).body).toMatchObject({ options: { factor: 3 }, solutions: [15] });
    expect((await post(5)).body).toMatchObject({ options: { factor: 2 }, solutions: [10] });
    expect((await post(gzipSync('4'), '', { headers: { 'content-encoding': 'gzip' } })).body.solutions).toEqual([8]);
    expect([(await fetch(url)).status, (await fetch(`${url}/healthz`)).status]).toEqual([405, 200]);
  });

  test.each([
    ['{', '', 400, 'body:1:2: the file ends before the JSON does'],
    ['"five"', '', 400, 'body: must be a number'],
    ['5', '?factor=half', 400, 'factor: must be a whole number; got "half"'],
    ['5', '?runner.input.validate=false', 400, 'runner.input.validate: is not an option'],
    ['13', '', 500, 'unlucky'],
  ])('%s%s gives %i, is logged, and frees the slot', async (body, query, status, message) => {
    const { post, log } = await serve(doubler);
    const error = expect.stringContaining(message);
    const refused = await post(body, query);
    expect(refused).toMatchObject({ status, body: { error } });
    const level = status === 500 ? 'error' : 'warn';
    expect(log.at(-1)).toMatchObject({ level, status, error, request_id: refused.headers.get('request_id') });
    expect((await post(1)).status).toBe(200);
  });

  test('a body past the limit gives 413, whether declared, streamed or packed', async () => {
    const { post } = await serve(doubler, { http: { max_body_mib: 1 } });
    const [fits, large] = [0, 1].map((more) => '1'.padEnd(2 ** 20 + more));
    const refused = { status: 413, body: { error: 'body: is too large (runner.http.max_body_mib is 1)' } };
    expect(await post(large)).toMatchObject(refused);
    expect(await post(new Blob([large]).stream(), '', { duplex: 'half' })).toMatchObject(refused);
    expect(await post(gzipSync(large), '', { headers: { 'content-encoding': 'gzip' } })).toMatchObject(refused);
    expect((await post(fits)).body.solutions).toEqual([2]);
  });

  test('a request beyond the maximum gets 429 while the others run', async () => {
    const { model, runs, started } = gated();
    const { post } = await serve(model, { http: { max_parallel: 2 } });
    const replies = [post(1), post(2)];
    await started(2);
    expect((await post(3)).status).toBe(429);
    runs[0].end('first');
    await Promise.race(replies);
    replies.push(post(4));
    await started(3);
    for (const run of runs) run.end('later');
    expect((await Promise.all(replies)).map(({ status }) => status)).toEqual([200, 200, 200]);
  });

  test('a caller that leaves stops its run, which holds the slot until it ends', async () => {
    const { model, runs, started } = gated();
    const { post } = await serve(model);
    const leaving = new AbortController();
    const reply = post(1, '', { signal: leaving.signal });
    await started(1);
    leaving.abort();
    await expect(reply).rejects.toThrow('aborted');
    await eventually(() => expect(runs[0].signal.aborted).toBe(true));
    expect((await post('{')).status).toBe(429);
    runs[0].end('late');
    expect((await post('{')).status).toBe(400);
  });
});

describe('with a callback', () => {
  test('the response is an id, and the slot is held until the model ends', async () => {
    const [{ model, runs }, { url, calls }] = [gated(), await receiver()];
    const { post } = await serve(model, { http: { callback: { url } } });
    expect((await post('{')).status).toBe(400);
    const { status, body: id } = await post(1);
    expect([status, id]).toEqual([200, expect.stringMatching(/^[\da-f-]{36}$/)]);
    expect([(await post(2)).status, calls]).toEqual([429, []]);
    runs[0].end('plan');
    await eventually(() =>
      expect(calls).toMatchObject([{ headers: { request_id: id }, body: { solutions: ['plan'] } }]),
    );
  });

  test('a failure is posted as an error', async () => {
    const { url, calls } = await receiver();
    const { body: id } = await (await serve(doubler, { http: { callback: { url } } })).post(13);
    await eventually(() => expect(calls).toMatchObject([{ headers: { request_id: id }, body: { error: 'unlucky' } }]));
  });

  test.concurrent.each([
    [[503], 2, 'callback delivered'],
    [[500, 307, 302], 3, 'callback given up'],
  ])(
    'the answers %j lead to %i attempts, with the slot free and no redirect followed',
    async (statuses, count, message) => {
      const elsewhere = await receiver();
      const { url, calls } = await receiver(statuses, { location: elsewhere.url });
      const { post, log, close } = await serve(doubler, { http: { callback: { url: `${url}?token=secret` } } });
      await post(1);
      expect((await post('{')).status).toBe(400);
      await close();
      expect([calls.length, elsewhere.calls, log.at(-1).message]).toEqual([count, [], message]);
      expect(JSON.stringify(log)).not.toContain('secret');
    },
  );

  test('the header replaces the URL only for the hosts allowed', async () => {
    const [usual, allowed, other] = await Promise.all([receiver(), receiver(), receiver()]);
    const ask = async (callback: object, header?: string) => {
      const { post, close } = await serve(doubler, { http: { callback } });
      const { status, body } = await post(1, '', { headers: header ? { callback_url: header } : {} });
      await close();
      return status === 400 ? body.error : status;
    };
    const open = { url: usual.url, allowed_hosts: [allowed.host] };
    expect(await ask({}, other.url)).toMatch('does not allow');
    expect(await ask({ url: usual.url }, other.url)).toMatch('does not allow');
    expect(await ask(open, other.url)).toMatch('names a host that this server does not allow');
    expect(await ask(open, `http://${allowed.host}@${other.host}/`)).toMatch('names a host');
    expect(await ask(open, `ftp://${allowed.host}/`)).toMatch('must be a URL');
    expect(await ask({ allowed_hosts: [allowed.host] })).toMatch('this server needs');
    expect([await ask(open), await ask(open, allowed.url)]).toEqual([200, 200]);
    expect(await ask({ allowed_hosts: ['127.0.0.1'] }, allowed.url)).toBe(200);
    expect([usual, allowed, other].map(({ calls }) => calls.length)).toEqual([1, 2, 0]);
  });
});

describe('as a program', () => {
  test('a query wins over a flag, and SIGTERM sends the best output of each run', async () => {
    const { child, done, listening, waitFor } = program(['-scale.factor=3'], {
      SCALE_FACTOR: '2',
      LIMITS_DURATION: '1s',
    });
    const post = posting(await listening());
    expect((await post({ numbers: [1] })).body.options).toEqual({ scale: { factor: 3 }, limits: { duration: 1e9 } });
    expect((await post({ numbers: [1] }, '?scale.factor=4')).body.solutions).toEqual([{ cost: 4 }]);

    const reply = post({ as: 'busy' }, '?runner.output.solutions=all');
    await waitFor('stderr', /under way/);
    child.kill('SIGTERM');
    expect((await reply).body.solutions).toEqual([{ cost: 5 }, { cost: 4 }]);
    expect(await done).toMatchObject({ code: 0, stdout: '' });
  });

  test('the id is sent before a model that never waits is called', async () => {
    const { listening } = program([`-runner.http.callback.url=${(await receiver()).url}`]);
    expect((await posting(await listening())({ as: 'stuck' })).status).toBe(200);
  });

  test.each([
    ['-runner.http.address=9000', 'must be host:port'],
    ['-runner.http.certificate=README.md', 'must name a file in PEM'],
    ['-runner.http.key=README.md', 'runner.http.certificate: is needed for HTTPS'],
    ['-runner.http.callback.url=localhost', 'must be a URL'],
    ['-runner.http.callback.allowed_hosts=http://localhost', 'must list a host or host:port'],
  ])('refuses to start with %s', async (flag, message) => {
    expect(await program([flag]).done).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });

  test('says when its port is in use', async () => {
    const { host } = await receiver();
    const stderr = expect.stringContaining('address already in use');
    expect(await program(['-runner.http.address', host]).done).toMatchObject({ code: 1, stderr });
  });

  test.skipIf(spawnSync('openssl', ['version']).status !== 0)('a certificate and its key give HTTPS', async () => {
    const folder = scratchFolder();
    const [[certificate, key], [, otherKey]] = ['one', 'two'].map((name) => {
      const files = [`${name}.crt`, `${name}.key`].map((each) => join(folder, each));
      const subject = ['-subj', '/CN=runner', '-addext', 'subjectAltName=IP:127.0.0.1'];
      const args = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', ...subject, '-out', files[0], '-keyout', files[1]];
      execFileSync('openssl', args, { stdio: 'ignore' });
      return files;
    });
    const env = { RUNNER_HTTP_CERTIFICATE: certificate };
    const url = await program(['-runner.http.key', key], env).listening();
    const sent = request(url, { method: 'POST', ca: readFileSync(certificate) }).end('{"numbers":[2,3]}');
    expect(await json((await once(sent, 'response'))[0])).toMatchObject({ solutions: [{ cost: 5 }] });
    const stderr = expect.stringContaining('must be a pair');
    expect(await program(['-runner.http.key', otherKey], env).done).toMatchObject({ code: 2, stderr });
  });
});
