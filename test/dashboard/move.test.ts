import { expect, test } from 'vitest';
import { moveTask } from '../../clients/dashboard/edit/move.js';
import type { Task } from '../../src/views/types.js';

// A capital is the pickup of its letter: P and Q on the road, the others at the depot. x is done, and y rides alone.
const NAMES = 'AaBbCcPpQqxy';
const tasks = NAMES.split('').map((name, at): Task => {
  const isPickup = name < 'a';
  const pickup = NAMES.indexOf(name.toUpperCase());
  const kind = !isPickup ? 'delivery' : 'PQ'.includes(name) ? 'pickup' : 'loading';
  const needs = isPickup || pickup === -1 ? [] : [pickup];
  return {
    name,
    kind,
    site: kind === 'loading' ? 0 : at + 1,
    unit: pickup === -1 ? at : pickup,
    needs,
    hold: name === 'x' ? 'done' : undefined,
  };
});

test.each([
  ['a stop goes first', 'Ppy|', 'y', 0, '', 'yPp|'],
  ['first is after the loading', 'ABaby|', 'y', 0, '', 'AByab|'],
  ['first is after what is done', 'xPp|y', 'y', 0, '', 'xyPp|'],
  ['a pair changes vehicle together', 'Ppy|Qq', 'p', 1, 'Q', 'y|QPpq'],
  ['a pickup stays if it is still before', 'Ppy|', 'p', 0, 'y', 'Pyp|'],
  ['a delivery takes its pickup forward', 'yPp|', 'p', 0, '', 'Ppy|'],
  ['a pickup takes its delivery back', 'Ppy|', 'P', 0, 'y', 'yPp|'],
  ['a loading joins the trip of its delivery', 'AaBb|Cc', 'c', 0, 'b', 'AaBCbc|'],
  ['a loading leaves a later trip', 'AaBCbc|', 'c', 0, 'A', 'ACcaBb|'],
  ['a stop that was left out joins an unused vehicle', 'y|', 'a', 1, '', 'y|Aa'],
  ['leaving out takes the whole unit', 'ABab|', 'a', undefined, '', 'Bb|'],
])('%s', (_, before, name, vehicle, after, expected) => {
  const routesOf = (text: string) =>
    text
      .split('|')
      .flatMap((route, at) => (route ? { vehicle: at, tasks: route.split('').map((it) => NAMES.indexOf(it)) } : []));
  const destination = vehicle === undefined ? undefined : { vehicle, after: after ? NAMES.indexOf(after) : undefined };
  expect(moveTask({ tasks }, routesOf(before), NAMES.indexOf(name), destination)).toEqual(routesOf(expected));
});
