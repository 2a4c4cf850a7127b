import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MessageGatherer } from '../../src/server/grpc/receiving.js';

test('finds the same messages wherever the chunks are cut, empty ones included', () => {
  const bodies = fc.array(fc.uint8Array({ maxLength: 20 }));
  const property = fc.property(bodies, fc.integer({ min: 1, max: 40 }), (contents, chunkSize) => {
    const messages = contents.map((body) => [0, 0, 0, 0, body.length, ...body]);
    const wire = Buffer.from(messages.flat());
    const gatherer = new MessageGatherer(1);
    const found: Buffer[] = [];
    for (let at = 0; at < wire.length; at += chunkSize)
      found.push(...gatherer.write(wire.subarray(at, at + chunkSize)));
    expect(found.map((message) => [...message])).toEqual(messages);
  });
  fc.assert(property, { seed: 1 });
});

test('refuses a message from its length alone', () => {
  expect(new MessageGatherer(1).write(Buffer.of(0, 0, 16, 0, 0))).toEqual([]);
  expect(() => new MessageGatherer(1).write(Buffer.of(0, 0, 16, 0, 1))).toThrow('maxMessageMib is 1');
});
