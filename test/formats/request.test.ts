import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { codePageWarning } from '../../src/formats/text.js';
import { DrayError } from '../../src/base/errors.js';
import { modelSchema, solveRequestSchema } from '../../src/schema/routing.js';
import { read, refusal } from './support.js';

const MODEL = {
  dimensions: { timeConfig: { id: 'time', measurementUnit: 'MINUTES', slackMax: 1e6 } },
  locations: [{ id: 'Café 🚚', geocode: { longitude: -6.25, latitude: 53.5 } }, { id: '__proto__' }],
  transitGenerators: [{ id: 'legs', matrix: { locationIds: ['a', 'b'], values: [0, 0.1, 'Infinity', 0] } }],
  transitRules: [{ id: 'rest', dimensionId: 'time', ruleIdPrefix: 'r', useStandingState: false }],
};
const MODEL_TEXT = `# A comment
dimensions { timeConfig: < id: 'ti' "me" measurementUnit: MINUTES, slackMax: 1e+06f; > }
locations { id: "Caf\\303\\xa9 \\U0001F69A" geocode { longitude: - 6.25 latitude: 53.5 } }  # Another
locations: [{ id: "__proto__" }]
transitGenerators { id: "legs" matrix { locationIds: ["a", "b"] values: 0 values: [.1, inf] values: 0x0 } }
transitRules { id: "rest" dimensionId: "time" ruleIdPrefix: "r" useStandingState: f }
`;
const VRPLIB = 'NAME : Café\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF\n';
const LI_LIM = '1 10 1\n0 0 0 0 0 99 0 0 0\n1 1 0 6 0 50 2 0 2\n2 3 0 -6 0 9 2 1 0\n';
const bare = solveRequestSchema.fromJson({ model: MODEL });
const full = solveRequestSchema.fromJson({ model: MODEL, solveType: 'Evaluate', options: { seed: 8 } });

describe('the encodings', () => {
  it('give the same request', () => {
    expect(read(JSON.stringify(solveRequestSchema.toJson(full)))).toEqual(full);
    expect(read(`solveType: Evaluate options { seed: 010 } model {\n${MODEL_TEXT}}`)).toEqual(full);
    expect(read(solveRequestSchema.encode(full))).toEqual(full);
  });

  it('give the same bare model', () => {
    expect(read(JSON.stringify(MODEL))).toEqual(bare);
    expect(read(MODEL_TEXT)).toEqual(bare);
    expect(read(modelSchema.encode(bare.model!))).toEqual(bare);
  });

  it('are told apart whatever length a binary message begins with', () => {
    for (let length = 1; length < 300; length++) {
      const dimensions = { capacityDimensions: [{ id: 'x'.repeat(length), units: 'kg' }] };
      const request = solveRequestSchema.fromJson({ model: { dimensions } });
      expect(read(solveRequestSchema.encode(request))).toEqual(request);
      expect(read(modelSchema.encode(request.model!))).toEqual(request);
    }
  });

  it('include a request with no model of its own', () => {
    const request = solveRequestSchema.fromJson({ modelID: 'earlier' });
    expect(read(solveRequestSchema.encode(request))).toEqual(request);
    expect(read('modelID: "earlier"')).toEqual(request);
  });

  it('take no rounding', () => {
    expect(refusal('{}', { rounding: 'up' }).message).toContain('takes no rounding');
  });
});

describe.each([
  ['JSON', JSON.stringify(MODEL, null, 2)],
  ['text format', MODEL_TEXT],
  ['VRPLIB', VRPLIB],
  ['Li and Lim', LI_LIM],
])('%s', (_, text) => {
  const wide = (content: string) => Buffer.from(content, 'utf16le');

  it.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', wide(`\uFEFF${text}`)],
    ['big-endian UTF-16', wide(`\uFEFF${text}`).swap16()],
    ['unmarked UTF-16', wide(text)],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['blank lines first', `\n \n\t${text}`],
    ['a closing Ctrl-Z', `${text}\x1a`],
  ])('is read with %s', (_, content) => {
    expect(read(content)).toEqual(read(text));
  });

  it('is read or refused, with no crash, however it is damaged', () => {
    const edit = fc.tuple(fc.nat(text.length), fc.nat(12), fc.string({ maxLength: 3, unit: 'binary-ascii' }));
    const outcome = ([at, cut, insert]: [number, number, string]) => {
      try {
        return read(text.slice(0, at) + insert + text.slice(at + cut)) !== undefined;
      } catch (error) {
        return error instanceof DrayError;
      }
    };
    expect(fc.check(fc.property(edit, outcome), { seed: 1, numRuns: 1000 }).counterexample).toBeNull();
  });
});

describe('a legacy code page', () => {
  it('is read as Windows-1252, which is more than Latin-1', () => {
    const bytes = Buffer.from('{"modelID": "Caf\xe9 \x80\x92"}', 'latin1');
    expect(read(bytes).modelID).toBe('Café €’');
    expect(read(Buffer.from('modelID: "Caf\xe9"', 'latin1')).modelID).toBe('Café');
    expect(codePageWarning(bytes, 'in')?.message).toContain('Windows-1252; if "Café" is wrong');
    expect(codePageWarning(Buffer.from('{"modelID": "Café"}'), 'in')).toBeUndefined();
  });

  it.each([
    ['mixed with UTF-8', '{\n "modelID": "Caf\xe9 \xc3\xa9"}'],
    ['after the mark of UTF-8', '\xef\xbb\xbf{\n "modelID": "Caf\xe9"}'],
    ['with a byte that Windows-1252 lacks', '{\n "modelID": "Caf\x81"}'],
  ])('is refused when %s', (_, text) => {
    expect(refusal(Buffer.from(text, 'latin1')).message).toBe(
      'in:2:17: holds a character that cannot be read; save the file as UTF-8',
    );
  });

  it("does no harm in a benchmark's name", () => {
    expect(read(Buffer.from(VRPLIB, 'latin1'))).toEqual(read(VRPLIB));
  });
});

it.each([
  ['', 'in: is empty'],
  [' \n# nothing\n', 'in: is empty'],
  ['id,lat,lon\n', 'in:1:1: expected a request or a model'],
  [gzipSync('{}'), 'in: is compressed with gzip'],
  [modelSchema.encode(bare.model!).subarray(0, 40), 'in: is neither text nor a binary request or model'],
  [VRPLIB.replace(': 2', ': \x1b2'), 'in:2:13: text must not hold a control character; got "\\u001b"'],
  ['[{}]', 'in: must hold one object, a request or a model; got a list'],
  ['{\n  "now": 1,\n}', 'in:3:1: expected a key in double quotes'],
  ['{\n  "now": 1\n  "modelID": "a"}', 'in:3:3: expected a comma'],
  ['{"now": Infinity}', 'in:1:9: expected a JSON value'],
  ['{"model": {"jobs": [', 'in:1:21: the file ends before the JSON does'],
  ['{} {}', 'in:1:4: expected the end of the file'],
  ['// note\n{}', 'in:1:1: JSON has no comments'],
  ['{"modelID": "a\x01"}', 'in:1:13: a control character in a string must be escaped'],
  ['{"now": 1, "now": 2}', 'in:1:12: a key may appear only once in an object; got "now"'],
  ['{"now": 1e999}', 'in:1:9: the number is too large'],
  ['{"jobs": [], "vehicels": []}', 'vehicels: is not a known field; did you mean "vehicles"?'],
  ['{"modle": {}}', 'modle: is not a known field; did you mean "model"?'],
  ['jobs { id: "a" penalti: 1 }', 'jobs[0].penalti ("a"): is not a known field; did you mean "penalty"?'],
  ['jobs { __proto__ { id: "a" } }', 'jobs[0].__proto__: is not a known field'],
  ['jobs { penalty: 1e999 }', 'jobs[0].penalty: must be between -3.4e38 and 3.4e38'],
  ['jobs { penalty: [1] }', 'jobs[0].penalty: must be a number; got a list'],
  ['jobs {\n  id: a\n}', 'in:2:7: expected a string in quotes; got "a"'],
  ['jobs { id "a" }', 'in:1:11: expected ":" or "{" after id'],
  ['jobs { id: "a\n" }', 'in:1:12: the string has no closing quote'],
  ['jobs { id: "C:\\data" }', 'in:1:15: the escape is not valid'],
  ['jobs { id: "\\351" }', "in:1:12: the string's escapes do not spell UTF-8"],
  ['jobs { id: "a" id: "b" }', 'in:1:16: this field may appear only once'],
  ['jobs { id: "a"', 'in:1:15: expected a field name or "}", but the file ends'],
  ['jobs { } }', 'in:1:10: expected a field name; got "}"'],
])('refuses bad input %#', (content, message) => {
  expect(refusal(content).message).toContain(message);
});

describe('nesting', () => {
  it.each([
    ['JSON', `{"model":${'['.repeat(1e6)}`],
    ['text format', 'model {'.repeat(1e5)],
  ])('is limited in %s', (_, text) => {
    expect(refusal(text)).toMatchObject({ code: 'exhausted', message: expect.stringContaining('nesting, 64 levels') });
  });

  it('has a limit that can be set', () => {
    expect(read('{"model": {}}', { maxNesting: 2 }).model).toBeDefined();
    expect(refusal('{"model": {}}', { maxNesting: 1 }).code).toBe('exhausted');
  });
});
