import { describe, expect, test } from 'vitest';
import { describeFault } from '../../../src/base/errors.js';
import { modelSchema, solveRequestSchema, transitSetSchema } from '../../../src/schema/routing.js';
import * as b from '../../support/builders.js';
import { stream } from '../../support/solve.js';
import { finder, findings } from './findings.js';

const model = b.model({ jobs: [b.single('a', 'A')] });
const byId = (modelID: string) => ({ ...b.evaluate(model, 'a'), model: undefined, modelID });
const transits = (legs: Record<string, number>) => transitSetSchema.encode(b.transitSet('', legs).transitSet!);

const stored = {
  model: { kind: 'upload', bytes: modelSchema.encode(model) },
  run: { kind: 'request', model: 'routing', bytes: solveRequestSchema.encode(b.optimise(model)) },
  rerun: { kind: 'request', model: 'routing', bytes: solveRequestSchema.encode(byId('run')) },
  loop: { kind: 'request', model: 'routing', bytes: solveRequestSchema.encode(byId('loop')) },
  legs: { kind: 'upload', bytes: transits({ 'D-A': 3 }) },
  negative: { kind: 'upload', bytes: transits({ 'D>A': 3, 'A>D': -1 }) },
  junk: { kind: 'upload', bytes: Uint8Array.of(0xff) },
} as const;

async function objectiveOf(request: any) {
  return (await stream(request, { findInput: finder(stored) }))[0].response.objective;
}

async function errorsOf(request: any) {
  return (await findings(request, { stored })).errors.map(describeFault);
}

describe('modelID', () => {
  test.each(['model', 'run', 'rerun'])('finds the model through "%s"', async (id) => {
    expect(await objectiveOf(byId(id))).toBe(120);
  });

  test('loses to an inline model, and is not even looked up', async () => {
    expect(await objectiveOf({ ...byId('unknown'), model })).toBe(120);
  });

  test('an unknown one is not-found to Solve and a finding to Validate, with the other faults', async () => {
    const request = { ...byId('gone'), now: -1 };
    const faults = [{ path: 'modelID', value: '"gone"' }, { path: 'now' }];
    await expect(objectiveOf(request)).rejects.toMatchObject({ code: 'not-found', faults });
    expect((await findings(request)).errors).toMatchObject(faults);
  });

  test.each([
    ['junk', /not a Model/],
    ['loop', /had no model/],
  ])('"%s" is invalid', async (id, words) => {
    await expect(objectiveOf(byId(id))).rejects.toMatchObject({
      code: 'invalid',
      message: expect.stringMatching(words),
    });
  });

  test('a stored model is held to the limits', async () => {
    await expect(findings(byId('model'), { stored, limits: { maxTasks: 0 } })).rejects.toThrow(/maxTasks/);
  });
});

describe('requestId', () => {
  const using = (requestId: string, more = {}) =>
    b.evaluate({ ...model, transitGenerators: [{ ...more, id: 'legs', requestId }] }, 'a');

  test('supplies the legs, beneath a matrix and an inline set', async () => {
    expect(await objectiveOf(using('legs'))).toBe(106);
    expect(await objectiveOf(using('legs', b.transitSet('', { 'A>D': 1 })))).toBe(104);
    expect(
      await objectiveOf(
        using(
          'legs',
          b.matrix('', ['D', 'A'], () => 5),
        ),
      ),
    ).toBe(110);
  });

  test('an unknown one is the only error: its legs are not reported missing as well', async () => {
    await expect(objectiveOf(using('gone'))).rejects.toMatchObject({
      code: 'not-found',
      faults: [{ path: 'model.transitGenerators[0].requestId', id: 'legs', value: '"gone"' }],
    });
  });

  test('what it names is checked', async () => {
    expect(await errorsOf(using('run'))).toEqual([expect.stringMatching(/not a run/)]);
    expect(await errorsOf(using('junk'))).toEqual([expect.stringMatching(/not a TransitSet/)]);
    expect(await errorsOf(using('negative'))).toEqual([expect.stringMatching(/requestId.transits\[1\].value.*-1$/)]);
  });
});
