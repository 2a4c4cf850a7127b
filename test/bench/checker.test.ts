import { describe, expect, it } from 'vitest';
import { Breach, Checker } from '../../bench/checker.js';

// The depot and three customers at the corners of a 4 by 3 rectangle.
const POINTS = [
  [0, 0],
  [4, 0],
  [4, 3],
  [0, 3],
];

const visit = (node: number, more = {}) => ({ id: String(node), node, service: 0, window: undefined, ...more });
const order = (node: number, more = {}) => ({ dropoff: visit(node), load: 1, ...more });
const fromDepot = (node: number, more = {}) => order(node, { pickup: visit(0, { id: `load-${node}`, ...more }) });
const route = (visits: string, vehicle = 0) => ({ vehicle, visits: visits.split(' ').filter(Boolean) });

function checker({ vehicle = {}, ...more }: Record<string, any> = {}) {
  const van = { depot: 0, window: undefined, capacity: 3, fixedCost: 0, distanceCost: 1, ...vehicle };
  return new Checker({
    nodeIds: ['0', '1', '2', '3'],
    legs: { points: POINTS, rounding: 'none' },
    speed: 1,
    orders: [order(1), order(2), order(3)],
    fleet: [van, van],
    ...more,
  });
}

describe('the price of a plan', () => {
  it('is distance at its rate, and the fixed cost of the vehicles used', () => {
    const dear = checker({ vehicle: { fixedCost: 100, distanceCost: 2 } });
    expect(dear.price([route('1 2 3'), route('', 1)])).toEqual({ cost: 128, missing: 0 });
    expect(dear.price([route('1 2'), route('3', 1)]).cost).toBe(200 + 2 * (12 + 6));
  });

  it('has the prizes forgone, and counts apart the orders that had to be served', () => {
    const orders = [order(1), order(2, { prize: 7 }), order(3)];
    expect(checker({ orders }).price([route('1')])).toEqual({ cost: 15, missing: 1 });
  });

  it.each([
    ['none', Math.sqrt(8)],
    ['nearest', 3],
    ['down', 2],
    ['up', 3],
    ['trunc1', 2.8],
    ['round3', 2.828],
  ])('rounds each leg by the rule %s', (rounding, leg) => {
    const legs = {
      points: [
        [0, 0],
        [2, 2],
      ],
      rounding,
    };
    expect(checker({ legs, orders: [order(1)] }).price([route('1')]).cost).toBe(2 * leg);
  });

  it('reads a matrix by rows', () => {
    const oneWay = checker({ nodeIds: ['0', '1', '2'], legs: { matrix: [0, 1, 10, 10, 0, 1, 1, 10, 0] } });
    expect([oneWay.price([route('1 2')]).cost, oneWay.price([route('2 1')]).cost]).toEqual([3, 30]);
  });
});

describe('a bad plan is refused', () => {
  const shipment = { orders: [order(2, { pickup: visit(1) })] };
  const trips = [fromDepot(1), fromDepot(3)];

  it.each([
    ['there is no vehicle 3', {}, [route('1', 2)]],
    ['vehicle 1 has two routes', {}, [route('1'), route('2')]],
    ['there is no stop 9', {}, [route('9')]],
    ['stop 1 is visited twice', {}, [route('1'), route('1', 1)]],
    ['vehicle 1 may not serve stop 1', { orders: [order(1, { vehicles: [1] })] }, [route('1')]],
    ['vehicle 1 reaches stop 2 without its goods', shipment, [route('2 1')]],
    ['vehicle 1 never delivers to stop 2', shipment, [route('1'), route('2', 1)]],
    ['vehicle 1 may not reload', { orders: trips, vehicle: { isSingleTrip: true } }, [route('load-1 1 load-3 3')]],
  ])('%s', (message, instance, plan) => {
    expect(() => checker(instance).price(plan)).toThrow(new Breach(message));
  });

  const closingAt = (latest: number) => ({ dropoff: visit(2, { window: [0, latest] }) });
  const slow = { dropoff: visit(1, { service: 2, window: [10, 20] }) };
  const early = { dropoff: visit(1, { window: [0, 6] }) };
  const late = { dropoff: visit(2, { window: [20, 30] }) };

  it.each([
    ['sets off overloaded', 3, '1 2 3', (capacity) => ({ vehicle: { capacity } })],
    ['is overloaded at stop load-3', 2, 'load-1 load-3 1 3', (capacity) => ({ orders: trips, vehicle: { capacity } })],
    ['is overloaded', 1, 'load-1 1 load-3 3', (capacity) => ({ orders: trips, vehicle: { capacity } })],
    ['drives too far', 14, '1 2 3', (maxDistance) => ({ vehicle: { maxDistance } })],
    ['is late at the depot', 19, '1 2 3', (end) => ({ vehicle: { window: [5, end] } })],
    ['is late at the depot', 7, '1 2 3', (end) => ({ speed: 2, vehicle: { window: [0, end] } })],
    // It waits until 10, works for 2 and drives for 3.
    ['is late at stop 2', 15, '1 2', (end) => ({ orders: [order(1, slow), order(2, closingAt(end))] })],
    // The goods are released at 50.
    [
      'is late at stop 2',
      55,
      'load-2 2',
      (end) => ({ orders: [{ ...fromDepot(2, { window: [50, 99] }), ...closingAt(end) }] }),
    ],
    // It can put off leaving until 2 and no longer, and is back at 25.
    [
      'is out too long',
      23,
      '1 2',
      (maxDuration) => ({ orders: [order(1, early), order(2, late)], vehicle: { maxDuration } }),
    ],
  ])('when a vehicle %s, but not at the limit of %d', (message, limit, visits, instance) => {
    expect(() => checker(instance(limit)).price([route(visits)])).not.toThrow();
    expect(() => checker(instance(limit - 0.001)).price([route(visits)])).toThrow(`vehicle 1 ${message}`);
  });
});
