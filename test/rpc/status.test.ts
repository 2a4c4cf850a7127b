import { status } from '@grpc/grpc-js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DrayError } from '../../src/base/errors.js';
import { toStatus } from '../../src/rpc/status.js';

test('fits any faults in 4 KB that grpc-js can send, and counts those left out', () => {
  const unit = fc.constantFrom('a', ' ', '"', '\u0000', '語', '🚚', '\ud83d');
  const text = fc.tuple(fc.string({ unit }), fc.constantFrom(1, 500)).map(([part, times]) => part.repeat(times));
  const fault = fc.record({ path: text, id: text, value: text, message: text });
  const property = fc.property(fc.array(fault, { minLength: 1, maxLength: 60, size: 'max' }), (faults) => {
    const { details, metadata } = toStatus(new DrayError('invalid', faults));
    const [trailer] = metadata.get('grpc-status-details-bin');
    expect(encodeURI(details).length + trailer.toString('base64').length).toBeLessThanOrEqual(4100);
    const more = Number(/\nand (\d+) more faults?;/.exec(details)?.[1] ?? 0);
    expect(details.split('\n').length - Math.sign(more) + more).toBe(faults.length);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('keeps the stack of an unexpected error from the client', () => {
  expect(toStatus(new TypeError('oops'))).toMatchObject({ code: status.INTERNAL, details: 'internal error: oops' });
});
