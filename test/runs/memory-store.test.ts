import { expect, test } from 'vitest';
import { MemoryStore } from '../../src/runs/memory-store.js';

const upload = (bytes: number) => ({ kind: 'upload', bytes: new Uint8Array(bytes) }) as const;

test('makes room by forgetting what was used least recently', async () => {
  const store = new MemoryStore({ maxBytes: 25_000, keepMs: 60_000 });
  await store.putInput('used', upload(10_000));
  await store.putInput('unused', upload(10_000));
  await store.findInput('used');
  await store.putOutcome('run', { model: 'routing', response: new Uint8Array(10_000) });
  expect(await store.findInput('unused')).toBeUndefined();
  expect(await store.findInput('used')).toBeDefined();
  expect(await store.findOutcome('run')).toBeDefined();
});

test('forgets nothing for the sake of what could never fit', async () => {
  const store = new MemoryStore({ maxBytes: 25_000, keepMs: 60_000 });
  await store.putInput('small', upload(10));
  expect(await store.putInput('large', upload(30_000))).toBe(false);
  expect(await store.findInput('small')).toBeDefined();
});

test('forgets an entry when its time is up, even one in use', async () => {
  const store = new MemoryStore({ maxBytes: 25_000, keepMs: 150 });
  expect(await store.putInput('a', upload(10))).toBe(true);
  await expect.poll(() => store.findInput('a'), { interval: 10, timeout: 5000 }).toBeUndefined();
});
