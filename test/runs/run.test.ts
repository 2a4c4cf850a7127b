import { EMPTY, Subject, lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import type { TaskEvent } from '../../src/runs/threads/messages.js';
import { Run } from '../../src/runs/run.js';
import { isRaised } from '../../src/runs/threads/shared-memory.js';

test.each([
  ['stopped', (run: Run) => run.interrupt('stop', 20), 'did not stop within 0.02 s'],
  ['cancelled', (run: Run) => run.windUp(20, new Error('not wanted')), 'not wanted'],
])('work that ignores being %s is dropped after its grace', async (_, interrupt, message) => {
  const run = new Run();
  const work = new Subject<TaskEvent>();
  run.follow(work);
  run.isStarted = true;
  interrupt(run);
  expect([isRaised(run.stopFlag), work.observed]).toEqual([true, true]);
  await expect(lastValueFrom(run.frames())).rejects.toThrow(message);
  expect(work.observed).toBe(false);
});

test('work that ends without a final plan is a failure', async () => {
  const run = new Run();
  run.follow(EMPTY);
  expect(await lastValueFrom(run.ended)).toMatchObject({ failure: { code: 'internal' } });
});
