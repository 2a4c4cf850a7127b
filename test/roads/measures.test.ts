import { expect, test } from 'vitest';
import { customProfile } from '../../src/roads/profiles/custom.js';
import { lengthOf, secondsOf, speedOf, tonnesOf } from '../../src/roads/profiles/measures.js';

const READERS = { speedOf, lengthOf, tonnesOf, secondsOf };

test.each([
  [
    'speedOf',
    { '50': 50, '50 km/h': 50, '30 mph': 48.28, '30mph': 48.28, '80;60': 60, 'RU:urban': 50, 'DE:zone30': 30 },
  ],
  ['lengthOf', { '3.5': 3.5, '3,5 m': 3.5, "12'": 3.658, '14\'6"': 4.42, '14 ft 6 in': 4.42, '220 cm': 2.2 }],
  ['tonnesOf', { '7.5': 7.5, '3 t': 3, '3500 kg': 3.5, '10 st': 9.072 }],
  ['secondsOf', { '25': 1500, '1:05': 3900, '00:01:30': 90, PT1H30M: 5400 }],
] as const)('%s reads amounts as mappers write them, and nothing else', (name, cases) => {
  for (const [text, amount] of Object.entries(cases))
    expect([text, READERS[name](text)]).toEqual([text, expect.closeTo(amount, 2)]);
  expect(
    ['', '0', '-5', 'signals', 'constructor', '5 parsecs'].filter((text) => READERS[name](text) !== undefined),
  ).toEqual([]);
});

test("a profile of the user's own changes the amounts that it names, and is told all its faults", () => {
  expect(customProfile({ name: 'tall', like: 'van', height: 3.2 }, 'p')).toMatchObject({
    name: 'tall',
    height: 3.2,
    weight: 3.5,
  });
  expect(() => customProfile({ name: 'a b', like: 'bus', hight: 3, weight: '3t' }, 'p.json')).toThrow(
    /p.json: name: .*\np.json: like: .*got "bus"\np.json: hight: is not a key.*\np.json: weight: must be a number/,
  );
});
