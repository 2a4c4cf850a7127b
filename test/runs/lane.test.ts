import { Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { Lane, spendOn } from '../../src/runs/lane.js';

function laneOfOne() {
  const lane = new Lane({ slots: 1, maxWaiting: 3, maxWaitingBytes: 100 });
  const log: string[] = [];
  const enter = (name: string, bytes = 1) => {
    const work = new Subject<void>();
    const subscription = lane
      .turn(bytes)
      .pipe(spendOn(() => (log.push(name), work)))
      .subscribe({ error: (error) => log.push(`${name}: ${error.message}`) });
    return { work, leave: () => subscription.unsubscribe() };
  };
  return { enter, log };
}

test('passes the slot on in order, whether work ends, fails or is left', () => {
  const { enter, log } = laneOfOne();
  const [a, b, c] = ['a', 'b', 'c', 'd'].map((name) => enter(name));
  expect(log).toEqual(['a']);
  a.work.complete();
  b.work.error(new Error('broke'));
  c.leave();
  expect(log.filter((entry) => entry.length === 1)).toEqual(['a', 'b', 'c', 'd']);
});

test('counts the bytes of those that wait, until they leave', () => {
  const { enter, log } = laneOfOne();
  enter('running', 1000);
  const waiting = enter('waiting', 60);
  enter('too large', 41);
  waiting.leave();
  enter('fits', 100);
  expect(log).toEqual(['running', expect.stringMatching(/^too large: .*maxQueuedMib/)]);
});
