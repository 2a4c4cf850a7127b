import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MessageGatherer } from '../../src/server/grpc/receiving.js';
import { Incoming } from '../../src/server/incoming.js';

const newGatherer = () => new MessageGatherer(new Incoming({ maxMessageMib: 1, maxIncomingMib: 1 }).allow());

test('finds the same messages wherever the chunks are cut, empty ones included', () => {
  const bodies = fc.array(fc.uint8Array({ maxLength: 20 }));
  const property = fc.property(bodies, fc.integer({ min: 1, max: 40 }), (contents, chunkSize) => {
    const messages = contents.map((body) => [0, 0, 0, 0, body.length, ...body]);
    const wire = Buffer.from(messages.flat());
    const gatherer = newGatherer();
    const found: Buffer[] = [];
    for (let at = 0; at < wire.length; at += chunkSize)
      found.push(...gatherer.write(wire.subarray(at, at + chunkSize)));
    expect(found.map((message) => [...message])).toEqual(messages);
  });
  fc.assert(property, { seed: 1 });
});

test('refuses a message from its length alone', () => {
  expect(newGatherer().write(Buffer.of(0, 0, 16, 0, 0))).toEqual([]);
  expect(() => newGatherer().write(Buffer.of(0, 0, 16, 0, 1))).toThrow('maxMessageMib is 1');
});
