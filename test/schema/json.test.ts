import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { modelSchema, solutionResponseSchema, solveRequestSchema } from '../../src/schema/routing.js';
import { shortestFloat } from '../../src/schema/to-json.js';
import { arbitraryMessage } from './arbitrary.js';

describe('toJson', () => {
  it.each([
    ['a request', solveRequestSchema],
    ['a response', solutionResponseSchema],
  ] as const)('writes %s that reads back', (_, schema) => {
    fc.assert(
      fc.property(arbitraryMessage<never>(schema.layout), (message) => {
        expect(schema.fromJson(JSON.parse(JSON.stringify(schema.toJson(message))))).toEqual(message);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('writes names for enums, strings for infinities, and doubles in full', () => {
    const progress = { objective: 0.10000000149011612, stopReason: 'STALLED', iterations: 5 };
    const response = solutionResponseSchema.fromJson({ objective: -Infinity, progress });
    expect(solutionResponseSchema.toJson(response)).toEqual({
      objective: '-Infinity',
      routes: [],
      infeasibilities: [],
      progress,
      warnings: [],
    });
  });

  it.each([0.1, -6.26031, 42444.8, 1.0000001, 16777216, 1e9, 1e30, 3.4028235e38])('writes the float %d so', (value) => {
    expect(shortestFloat(Math.fround(value))).toBe(value);
  });
});

describe('fromJson', () => {
  it('gives what the wire would: defaults, empty lists and 32-bit floats', () => {
    const request = solveRequestSchema.fromJson({ now: 0.1, model: { transitRules: [{ id: 'a' }] }, options: {} });
    expect(request.now).toBe(Math.fround(0.1));
    expect(request.model!.transitRules[0]).toMatchObject({ useStandingState: true, triggers: [] });
    expect(solveRequestSchema.decode(solveRequestSchema.encode(request))).toEqual(request);
  });

  it('takes enum numbers, numbers in strings, and null for absent', () => {
    const json = { solveType: 2, now: '1.5', modelID: null, routes: null, options: { maxIterations: '12' } };
    expect(solveRequestSchema.fromJson(json)).toEqual({
      solveType: 2,
      now: 1.5,
      routes: [],
      options: { maxIterations: 12, minIntervalSeconds: 0.2 },
    });
  });

  it('reports every fault at once', () => {
    const json = {
      model: {
        jobs: [{ penalty: 'high', id: 'j', pickupTask: { taskId: 't', locationID: 'a', attributes: {} } }, null],
        locations: [{ id: 7, geocode: { lat: 1, colour: 2 } }],
        transitGenerators: [{ matrix: { values: [1, 1e39, '', 'Infinity'] } }],
      },
      solveType: 'Optimize',
      options: { seed: 1.5, detach: 'yes', geometry: 9, stall_seconds: 1 },
      modelID: '\ud800',
      'a b\n': 1,
    };
    const lines = [
      'model.jobs[0].penalty ("j"): must be a number; got "high"',
      'model.jobs[0].pickupTask.locationID ("t"): is not a known field; did you mean "locationId"?',
      'model.jobs[0].pickupTask.attributes ("t"): must be a list; got an object',
      'model.jobs[1]: must be an object; got null',
      'model.locations[0].id: must be a string; got 7',
      'model.locations[0].geocode.lat: is not a known field; did you mean "latitude"?',
      'model.locations[0].geocode.colour: is not a known field; expected one of longitude, latitude',
      'model.transitGenerators[0].matrix.values[1]: must be between -3.4e38 and 3.4e38 to fit a float; got 1e+39',
      'model.transitGenerators[0].matrix.values[2]: must be a number; got ""',
      'solveType: must be one of Optimise, Evaluate, ReOptimise; got "Optimize"',
      'options.seed: must be a whole number from 0 to 4294967295; got 1.5',
      'options.detach: must be true or false; got "yes"',
      'options.geometry: must be one of FINAL, ALL, NONE; got 9',
      'options.stall_seconds: is not a known field; did you mean "stallSeconds"?',
      'modelID: must not hold half of a surrogate pair; got "\\ud800"',
      '["a b\\n"]: is not a known field; expected one of model, modelID, routes, solveType, options, now',
    ];
    expect(() => solveRequestSchema.fromJson(json)).toThrow(
      expect.objectContaining({ code: 'invalid', message: lines.join('\n') }),
    );
  });

  it.each(['__proto__', 'constructor', 'toString'])('treats %s as any other word', (word) => {
    expect(() => modelSchema.fromJson(JSON.parse(`{"${word}": {}}`))).toThrow(`${word}: is not a known field`);
    expect(() => solveRequestSchema.fromJson({ solveType: word })).toThrow('must be one of');
    expect(modelSchema.fromJson({ jobs: [{ id: word }] }).jobs[0].id).toBe(word);
  });
});
