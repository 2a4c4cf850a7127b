import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { config, file, flow, param, registerParser } from '../../src/flows/index.js';
import { Store } from '../../src/runs/store/store.js';
import { folderOf } from '../apps/support.js';
import { scratchStore } from './support.js';

const { options, client } = scratchStore();
const folder = folderOf({
  'base.yaml': 'vans: { count: 2, sizes: [1, 2], note: }\ndepot: Leeds',
  'more.json': '{ "vans": { "sizes": [9] } }',
  'module.ts': 'const depot: string = process.env.VITEST ? "York" : ""; export const CONFIG = { depot };',
  'plain.ini': 'depot=$TOWN',
  'broken.json': '{ "vans": }',
  'orders.txt': 'a,b',
  'parsers.ts': 'export const count = (text: string) => text.length;',
});
const at = (name: string) => join(folder, name);

/** What a step of a flow with these declarations sees. */
async function seen(declared: object, given: object = {}): Promise<any> {
  const f = flow('seeing', declared);
  const look = f.step('look', {}, (_, { params, files, config }) => ({ params, files, config }));
  return (await f.returns(look).run({ ...options, ...given })).result;
}

describe('parameters', () => {
  const params = {
    max_stops: param({ default: 5 }),
    rate: param({ default: 0.5 }),
    isFast: param({ default: false }),
    town: param({ required: true }),
    zones: param.list({ separator: ';' }),
    extra: param.json({ default: { a: 1 } }),
  };

  test('are typed by their defaults, and may come as text under any spelling', async () => {
    const given = { 'max-stops': '9', rate: '2', is_fast: 'TRUE', town: '12', zones: 'a; b', extra: '[1]' };
    expect((await seen({ params }, { params: given })).params).toEqual({
      max_stops: 9,
      rate: 2,
      isFast: true,
      town: '12',
      zones: ['a', 'b'],
      extra: [1],
    });
    expect(await (await (await client()).latestRun('seeing'))!.params()).toMatchObject({ max_stops: 9 });
  });

  test('that are unknown, bad or missing are all named', async () => {
    const faults = await seen(
      { params },
      { params: { maxStop: 1, max_stops: 1.5, isFast: 'maybe', extra: '{' } },
    ).catch(({ message }) => message.split('\n'));
    expect(faults).toEqual([
      '--max-stop: is not a parameter of the flow; did you mean "--max-stops"?',
      '--max-stops: must be a whole number; got 1.5',
      '--is-fast: must be true or false; got "maybe"',
      '--town: is required',
      expect.stringContaining('--extra: must be JSON'),
    ]);
  });

  test('may take their default from the config, unless they are given', async () => {
    const who = param({
      default: ({ flowName, parameterName, user, config }: any) => [flowName, parameterName, user, config.depot].join(),
    });
    const declared = { params: { who }, config: config(at('base.yaml')) };
    expect((await seen(declared)).params.who).toBe(`seeing,who,${userInfo().username},Leeds`);
    expect((await seen(declared, { params: { who: 'me' } })).params.who).toBe('me');
  });

  test('are read-only, as the config is', async () => {
    const f = flow('frozen', { params, config: config({ list: [1] }) });
    const frozen = f.step('try', {}, (_, { params, config }) =>
      [params, params.extra, config.list].map(Object.isFrozen),
    );
    expect((await f.returns(frozen).run({ ...options, params: { town: 'a' } })).result).toEqual([true, true, true]);
  });
});

describe('a config', () => {
  test('merges its sources deeply, with later ones winning and lists replaced', async () => {
    const sources = [at('base.yaml'), at('more.json'), at('module.ts'), { vans: { count: 3 } }];
    expect((await seen({ config: config(sources) })).config).toEqual({
      vans: { count: 3, sizes: [9], note: null },
      depot: 'York',
    });
  });

  test('is replaced by name, and may have its own parser and schema', async () => {
    registerParser('ini', (text) => Object.fromEntries([text.replace('$TOWN', 'Hull').split('=')]));
    const declared = {
      config: {
        a: config(at('no-such.json')),
        b: config(at('plain.ini'), z.object({ depot: z.string(), n: z.number().default(1) })),
        c: config(at('more.json'), undefined, { parse: ({ length }) => ({ length }) }),
      },
    };
    expect((await seen(declared, { configValues: { a: { x: 1 } } })).config).toEqual({
      a: { x: 1 },
      b: { depot: 'Hull', n: 1 },
      c: { length: 28 },
    });
    await expect(seen(declared, { configs: { a: at('more.json'), b: at('more.json') } })).rejects.toThrow(
      'config b: depot: Invalid input',
    );
  });

  test.each([
    [{ configs: { config: at('no-such.json') } }, 'no-such.json: cannot be read'],
    [{ configs: { config: at('broken.json') } }, 'broken.json:1:11: expected a value'],
    [{ configs: { config: at('orders.txt') } }, 'has no parser'],
    [{ configs: { config: at('parsers.ts') } }, 'must export CONFIG'],
    [{ configs: { confg: 'x' } }, 'did you mean "config"'],
    [{ configs: { config: 'x' }, configValues: { config: {} } }, 'cannot have both'],
  ])('is refused (%#)', async (given, message) => {
    await expect(seen({ config: config({}) }, given)).rejects.toThrow(message);
  });
});

describe('an included file', () => {
  test('comes as text, bytes or parsed, and is stored once under its hash', async () => {
    const common = { default: at('orders.txt') };
    const files = {
      text: file(common),
      bytes: file({ ...common, text: false }),
      list: file({ ...common, parse: (text) => text.split(',') }),
      size: file({ ...common, parse: `${at('parsers')}.count` }),
      none: file(),
    };
    expect((await seen({ files })).files).toEqual({
      text: 'a,b',
      bytes: new Uint8Array([97, 44, 98]),
      list: ['a', 'b'],
      size: 3,
    });
    const hash = createHash('sha256').update('a,b').digest('hex');
    expect((await (await client()).latestRun('seeing'))!.files.text).toMatchObject({
      hash,
      size: 3,
      encoding: 'utf-8',
    });
    const store = await Store.open(options);
    const kept = await store.contents.read(`gzip-${hash}`).finally(() => store.close());
    expect([...kept.subarray(0, 2)]).toEqual([0x1f, 0x8b]);
  });

  test('is what it was at launch, even for a resumed run', async () => {
    const f = flow('edited', { files: { note: file({ required: true, default: 'ignored' }) } });
    const edit = f.step('edit', {}, () => writeFileSync(at('note'), 'new'));
    const read = f.returns(f.step('read', { needs: [edit] }, (_, { files }) => files.note));
    writeFileSync(at('note'), Buffer.from('\uFEFFoldé', 'utf16le'));
    expect((await read.run({ ...options, files: { note: at('note') } })).result).toBe('oldé');
    expect((await read.run({ ...options, resume: true, from: ['read'] })).result).toBe('oldé');
    await expect(read.run(options)).rejects.toThrow('--note: is required');
  });

  test('that cannot be read, decoded or parsed is refused', async () => {
    writeFileSync(at('old.csv'), Buffer.from([0x80, 0xe9]));
    await expect(seen({ files: { a: file({ default: at('no-such') }) } })).rejects.toThrow(
      /--a: .*no-such: cannot be read/,
    );
    await expect(seen({ files: { a: file({ default: at('old.csv') }) } })).rejects.toThrow(
      'file a (old.csv): cannot be read as utf-8',
    );
    expect((await seen({ files: { a: file({ default: at('old.csv'), encoding: 'windows-1252' }) } })).files.a).toBe(
      '€é',
    );
    await expect(seen({ files: { a: file({ default: at('orders.txt'), parse: JSON.parse }) } })).rejects.toThrow(
      'file a (orders.txt): cannot be parsed',
    );
  });
});
