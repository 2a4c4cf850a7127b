import { DurationSchema } from '@bufbuild/protobuf/wkt';
import { describe, expect, test } from 'vitest';
import { Setting } from '../../src/gen/dray/stops/v1/stops.js';
import {
  csvDecoder,
  defineModel,
  jsonEncoder,
  protobufDecoder,
  protobufEncoder,
  xmlDecoder,
  xmlEncoder,
} from '../../src/runner/index.js';
import { serve } from './support.js';

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

test('JSON keeps what it has no form for', () => {
  const output = [NaN, -Infinity, 2n ** 64n, new Map([['a', new Set([1])]]), Int32Array.of(4, 5), '\u009b'];
  expect(jsonEncoder().encode(output)).toBe('["nan","-inf","18446744073709551616",{"a":[1]},[4,5],"\\u009b"]\n');
});

describe('XML', () => {
  const decode = (text: string, lists?: string[]) => xmlDecoder({ lists }).decode(Buffer.from(text), 'in.xml');

  test('is read as objects, lists and text', async () => {
    const text = `\uFEFF\r\n<?xml version="1.0"?>
      <day date="1"><stop id="a">x &amp; y</stop><stop><![CDATA[<b>]]></stop><van/><__proto__>p</__proto__></day>`;
    const expected = '{"@date":"1","stop":[{"@id":"a","#text":"x & y"},"<b>"],"van":[""],"__proto__":"p"}';
    expect(JSON.stringify(await decode(text, ['van']))).toBe(expected);
  });

  test.each([
    ['<a>\n<b></a>', 'in.xml:2:7: the XML is broken: unexpected close tag'],
    ['<!DOCTYPE a [<!ENTITY e "text">]><a>&e;</a>', 'undefined entity'],
    ['<a>'.repeat(100), 'past the limit on XML nesting'],
    ['{}', 'the XML is broken'],
  ])('%j is refused', async (text, message) => {
    await expect(decode(text)).rejects.toThrow(message);
  });

  test('is written so that text stays text', () => {
    const output = { ids: ['<a>', 'b\n\u0001'], grid: [[1, 2]], 'no "name"': true, none: null };
    expect(xmlEncoder({ root: 'plan' }).encode(output)).toBe(
      '<?xml version="1.0" encoding="UTF-8"?>\n<plan><ids>&lt;a&gt;</ids><ids>b&#10;\\u0001</ids>' +
        '<grid><item>1</item><item>2</item></grid><entry key="no &quot;name&quot;">true</entry><none/></plan>\n',
    );
  });

  test('goes in and out of a service', async () => {
    const { post } = await serve({
      decoder: xmlDecoder(),
      encoder: xmlEncoder(),
      solve: ({ n }) => ({ twice: 2 * n }),
    });
    const { body, headers } = await post('<input><n>21</n></input>');
    expect(headers.get('content-type')).toBe('application/xml');
    expect(body).toContain('<solutions><twice>42</twice></solutions><statistics><schema>v1</schema>');
  });
});

describe('CSV', () => {
  const decode = async (text: string | Buffer, columns?: string[]) =>
    csvDecoder({ columns }).decode(Buffer.from(text), 'in.csv');
  const CLEAN = 'name,zone,kg\n"Café, Nord",n,1.5\nMill,s,20\nDock,n,1.250\n';
  const EUROPEAN = 'name;zone;kg\r\nCafé, Nord;n;1,5\r\n;;\r\nMill;s;20\r\nDock;n;1,250\r\n';

  test.each([
    ['clean', CLEAN],
    ['with semicolons and decimal commas', EUROPEAN],
    ['in Windows-1252', Buffer.from(EUROPEAN, 'latin1')],
    ['with tabs, in UTF-16', Buffer.from(`\uFEFF${EUROPEAN.replaceAll(';', '\t')}`, 'utf16le')],
    ['with a title and capitals', `Orders\n\n${CLEAN.replace('name,zone,kg', 'Name,ZONE,Kg')}`],
  ])('%s is a table that can be filtered', async (_, text) => {
    const north = (await decode(text)).filter({ zone: 'n' });
    expect([north.texts('name'), north.numbers('kg')]).toEqual([
      ['Café, Nord', 'Dock'],
      [1.5, 1.25],
    ]);
    expect(north.filter((_row, index) => index === 1).numbers('kg')).toEqual([1.25]);
  });

  test('the columns wanted find the header, and give the spelling', async () => {
    const table = await decode('Exported,today\nID,__proto__,kg\n007,x,', ['id']);
    expect([JSON.stringify(table), table.numbers('kg', 0)]).toEqual(['[{"id":"007","__proto__":"x","kg":""}]', [0]]);
  });

  test.each([
    ['id;kg\na;1,250', 'in.csv, row 2, column "kg": is ambiguous'],
    ['id,kg\n\na,heavy', 'in.csv, row 3, column "kg": must be a number'],
    ['id,kg\na,1,5', 'in.csv, row 2, column C: has no header'],
    ['id,kg,kg\na,1,2', 'in.csv, row 1, column C: repeats the name'],
    ['id,kgs\na,1', 'in.csv: has no column "kg"; did you mean "kgs"?'],
    ['name,kg\na,1', 'in.csv, row 1: the header has no column "id"'],
    ['\n', 'in.csv: is empty'],
  ])('%j is refused', async (text, message) => {
    await expect(decode(text, ['id']).then((table) => table.numbers('kg'))).rejects.toThrow(message);
  });
});

describe('Protocol Buffers', () => {
  test('a Protobuf-ES type goes in and out, and in a list each message follows its length', async () => {
    const model = defineModel({
      decoder: protobufDecoder(DurationSchema),
      encoder: protobufEncoder(DurationSchema),
      envelope: false,
      *solve({ seconds }) {
        yield* [{ seconds }, { seconds: seconds - 1n }];
      },
    });
    const { post } = await serve(model);
    expect((await post(hex('0805'))).bytes).toEqual(hex('0804'));
    expect((await post(hex('0805'), '?runner.output.solutions=all')).bytes).toEqual(hex('02 0805 02 0804'));
    expect(await post(hex('08'))).toMatchObject({
      status: 400,
      body: { error: expect.stringMatching(/^body: is not/) },
    });
  });

  test('so does a ts-proto type', async () => {
    const bytes = hex('0a0161 120162');
    expect(await protobufDecoder(Setting).decode(bytes, 'in')).toEqual({ name: 'a', value: 'b' });
    expect(Buffer.from(await protobufEncoder(Setting).encode({ name: 'a', value: 'b' }))).toEqual(bytes);
  });

  test('with no type, it is a Struct', async () => {
    const bytes = hex('0a08 0a0161 1203 1a0162');
    expect(await protobufDecoder().decode(bytes, 'in')).toEqual({ a: 'b' });
    expect(Buffer.from(await protobufEncoder().encode({ a: 'b' }))).toEqual(bytes);
  });
});

test('the decoder, the encoder and the validator can be replaced', async () => {
  const validate = (words: any) =>
    words[1] ? { value: words.toReversed() } : { issues: [{ message: 'is needed', path: ['words', { key: 1 }] }] };
  const { post } = await serve({
    decoder: {
      decode(bytes) {
        if (bytes.length === 0) throw new Error('has no words');
        return Buffer.from(bytes).toString().split(' ');
      },
    },
    validate: { '~standard': { validate } },
    solve: (words) => words,
    encoder: { contentType: 'text/plain', encode: async ({ solutions }: any) => solutions[0].join('+') },
  });
  expect(await post('a b')).toMatchObject({ status: 200, body: 'b+a' });
  expect(await post('a')).toMatchObject({ status: 400, body: { error: 'words[1]: is needed' } });
  expect(await post('')).toMatchObject({ status: 400, body: { error: 'body: has no words' } });
});

test("a model may not take the runner's names", () => {
  const options = { runner: { fast: { type: 'boolean', help: '' } } } as const;
  expect(() => defineModel({ options, solve() {} })).toThrow('keeps for itself');
});
