import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DrayError } from '../../src/base/errors.js';
import { Model } from '../../src/gen/dray/routing/v1/model.js';
import { SolveRequest } from '../../src/gen/dray/routing/v1/service.js';
import { SolutionResponse } from '../../src/gen/dray/routing/v1/solution.js';
import { modelSchema, solutionResponseSchema, solveRequestSchema } from '../../src/schema/routing.js';
import { arbitraryMessage } from './arbitrary.js';

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

describe.each([
  ['a request', solveRequestSchema, SolveRequest],
  ['a response', solutionResponseSchema, SolutionResponse],
] as const)('%s', (_, schema, generated) => {
  it("is written as ts-proto's own writer would, and read back", () => {
    fc.assert(
      fc.property(arbitraryMessage<never>(schema.layout), (message) => {
        const bytes = schema.encode(message);
        expect(Buffer.compare(bytes, generated.encode(message).finish())).toBe(0);
        expect(schema.decode(bytes)).toEqual(message);
        expect(schema.missingFields(message, '')).toEqual([]);
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});

describe('decoding', () => {
  it('fills in declared defaults, and tells an absent number from 0', () => {
    const model = Model.fromPartial({
      locations: [{ attributes: [{ arrivalWindows: [{ start: 0, end: 1, tardyMax: 0 }] }] }],
      vehicleClasses: [{ attributes: [{ transitCoef: 0 }] }],
      transitRules: [{}],
    });
    const decoded = modelSchema.decode(Model.encode(model).finish());
    expect(decoded.locations[0].attributes[0].arrivalWindows).toEqual([
      { start: 0, end: 1, slackCostCoef: 0, tardyCostCoef: 0, slackMax: -1, tardyMax: 0 },
    ]);
    expect(decoded.vehicleClasses[0].attributes).toEqual([{ transitCoef: 0 }]);
    expect(decoded.transitRules[0]).toMatchObject({ useStandingState: true, useTransitState: false });
    expect(solveRequestSchema.decode(hex('a206 00'))).toEqual({
      routes: [],
      solveType: 0,
      options: { minIntervalSeconds: 0.2 },
    });
  });

  it('reads lists packed, unpacked, or both', () => {
    const [one, two] = ['0000803f', '00000040'];
    const matrix = `15${one} 1208${two}${one} 1204${two}`;
    expect(modelSchema.decode(hex(`4218 a20615 ${matrix}`)).transitGenerators[0].matrix!.values).toEqual([1, 2, 1, 2]);
    expect(modelSchema.decode(hex('1a08 1206 22020100 2001')).jobs[0].pickupTask!.tripConstraints).toEqual([1, 0, 1]);
  });

  it('merges a message that is sent in parts', () => {
    const part = (id: string) => SolveRequest.encode(SolveRequest.fromPartial({ model: { jobs: [{ id }] } })).finish();
    const { model } = solveRequestSchema.decode(Buffer.concat([part('a'), part('b')]));
    expect(model!.jobs.map((job) => job.id)).toEqual(['a', 'b']);
  });

  it('skips fields from a newer schema', () => {
    expect(solveRequestSchema.decode(hex('f80701 fa07026869 120161')).modelID).toBe('a');
  });

  it('takes the largest uint64 as no limit', () => {
    const { options } = solveRequestSchema.decode(hex('a2060b 20 ffffffffffffffffff01'));
    expect(options!.maxIterations).toBe(Number.MAX_SAFE_INTEGER);
  });

  it.each([
    ['a length past the end', '1a05 0a01', /^jobs\[0\]: .*cut short/],
    ['a length of 4 GiB', '4209 a20606 12fcffffff0f', /^transitGenerators\[0\].matrix.values: .*cut short/],
    ['a field that overruns its message', '1a02 0a03 1a0100', /^jobs\[0\].*cut short/],
    ['a ragged list of floats', '420a a20607 12050000803f00 1a001a00', /matrix.values.*cut short/],
    ['a double sent for a float', '1a0c 0a0161 21000000000000f03f', /^jobs\[0\].penalty \("a"\): .*wire type 1/],
    ['text that is not UTF-8', '1a03 0a01e9', /^jobs\[0\].id: .*not UTF-8/],
    ['field number 0', '1a00 00 1a00', /illegal tag/],
    ['the end of a group that never began', '7c', /wire type 4/],
    ['endless groups', '7b'.repeat(100_000), /recursion/],
  ])('refuses %s', (_, bytes, message) => {
    expect(() => modelSchema.decode(hex(bytes))).toThrow(message);
  });

  it('refuses a small message that would fill memory', () => {
    const emptyJobs = Buffer.alloc(200_000, '1a00', 'hex');
    expect(() => modelSchema.decode(emptyJobs, 2 ** 20)).toThrow(
      expect.objectContaining({ code: 'exhausted', message: expect.stringContaining('decoded size, 1 MiB') }),
    );
  });

  it('reads or refuses damaged bytes, and can write what it reads', () => {
    const samples = fc.sample(arbitraryMessage<SolveRequest>(solveRequestSchema.layout), { seed: 2, numRuns: 10 });
    const damaged = fc
      .tuple(fc.constantFrom(...samples.map((sample) => solveRequestSchema.encode(sample))), fc.nat(), fc.nat(255))
      .map(([bytes, at, byte]) => bytes.map((old, i) => (i === at % bytes.length ? byte : old)));
    const survives = (bytes: Uint8Array) => {
      let request;
      try {
        request = solveRequestSchema.decode(bytes);
      } catch (error) {
        return error instanceof DrayError && error.code === 'invalid';
      }
      return solveRequestSchema.encode(request).length > 0;
    };
    expect(fc.check(fc.property(damaged, survives), { seed: 1, numRuns: 1000 }).counterexample).toBeNull();
  });
});

describe('encoding', () => {
  it('writes the length of a very long part', () => {
    const values = Array.from({ length: 600_000 }, (_, i) => i);
    const model = Model.fromPartial({ transitGenerators: [{ matrix: { values } }] });
    expect(Buffer.compare(modelSchema.encode(model), Model.encode(model).finish())).toBe(0);
  });

  it('names a number in a request that does not fit its field', () => {
    const encode = (request: object) => () => solveRequestSchema.encode(SolveRequest.fromPartial(request));
    expect(encode({ model: { jobs: [{ id: 'a', penalty: 1e39 }] } })).toThrow('model.jobs[0].penalty ("a"): must be');
    expect(encode({ options: { seed: -1 } })).toThrow('options.seed: must be a whole number from 0');
  });

  it("sends a response's overflowing total as infinity", () => {
    const bytes = solutionResponseSchema.encode(SolutionResponse.fromPartial({ objective: 6e38 }));
    expect(SolutionResponse.decode(bytes).objective).toBe(Infinity);
  });
});

describe('missingFields', () => {
  it('lists absent required fields and unknown enum numbers, with paths and ids', () => {
    const task = new BinaryWriter().tag(1, WireType.LengthDelimited).string('t').tag(4, WireType.Varint).int32(7);
    const job = new BinaryWriter().tag(1, WireType.LengthDelimited).string('j').tag(2, WireType.LengthDelimited);
    const model = new BinaryWriter().tag(3, WireType.LengthDelimited).bytes(job.bytes(task.finish()).finish());
    expect(modelSchema.missingFields(modelSchema.decode(model.finish()), 'model')).toEqual([
      { path: 'model.dimensions', message: 'is required' },
      { path: 'model.jobs[0].pickupTask.locationId', id: 't', message: 'is required' },
      {
        path: 'model.jobs[0].pickupTask.tripConstraints[0]',
        id: 't',
        value: '7',
        message: 'must be one of FIRST, LAST',
      },
      { path: 'model.jobs[0].penalty', id: 'j', message: 'is required' },
    ]);
  });

  it('counts faults past ten thousand rather than listing them', () => {
    const faults = modelSchema.missingFields(modelSchema.decode(Buffer.alloc(12_000, '1a00', 'hex')), 'model');
    expect(faults).toHaveLength(10_001);
    expect(faults.at(-1)!.message).toBe('has 2001 more faults, which are not listed');
  });
});
