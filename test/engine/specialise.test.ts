import { describe, expect, it } from 'vitest';
import { beginSpecialising, specialised } from '../../src/engine/specialise.js';

class Counter {
  count = 0;

  constructor(readonly log: number[]) {}

  add(): void {
    this.log.push(++this.count);
  }
}

describe('specialising', () => {
  it.each([true, false])('keeps the state of each part and each search apart (recompiling: %s)', (recompiles) => {
    const logs = [1, 2].map((times) => {
      const end = beginSpecialising(recompiles);
      const [first, second] = [specialised(new Counter([])), specialised(new Counter([]))];
      for (let i = 0; i < times; i++) first.add();
      second.add();
      const found = [first.log, second.log, Object.hasOwn(first, 'log'), first instanceof Counter];
      end();
      return found;
    });
    expect(logs).toEqual([
      [[1], [1], false, true],
      [[1, 2], [1], false, true],
    ]);
  });

  it('leaves a search alone that begins and ends within another', () => {
    const end = beginSpecialising(true);
    const outer = specialised(new Counter([]));
    const endInner = beginSpecialising(true);
    specialised(new Counter([])).add();
    endInner();
    outer.add();
    expect(outer.log).toEqual([1]);
    end();
  });

  it('lets go of the problem at the end', () => {
    const end = beginSpecialising(true);
    const part = specialised(new Counter([]));
    end();
    expect(part.log).toBeUndefined();
  });
});
