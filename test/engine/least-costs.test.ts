import { describe, expect, it } from 'vitest';
import { costClass, location, locationAttribute, model, optimise, single, vehicle } from '../support/builders.js';
import { workbench } from './workbench.js';

describe('the least that a job can cost', () => {
  const calling = (id: string) => location(id, { attributes: [locationAttribute('time', { quantity: 7 })] });
  const subject = model({
    locations: ['D', 'A', 'B'].map(calling),
    jobs: [
      single('alone', 'A', { time: 5 }),
      single('shares', 'B', { time: 4 }),
      single('shares too', 'B'),
      single('at the start', 'D', { time: 1 }),
    ],
    vehicles: [vehicle('dear'), vehicle('cheap', { costClassId: 'cheap' })],
    vehicleCostClasses: [
      costClass('costs', { time: { taskCostCoef: 5, locationCostCoef: 5 } }),
      costClass('cheap', { time: { taskCostCoef: 2, locationCostCoef: 3 } }),
    ],
  });

  it('is its work on the cheapest vehicle, and its call only where no other stop could have paid for that', () => {
    const { visit, beforeDriving } = workbench(optimise(subject)).annealer.layout.leastCosts;
    expect([...visit]).toEqual([2 * 5, 2 * 4, 0, 2 * 1]);
    expect([...beforeDriving]).toEqual([2 * 5 + 3 * 7, 2 * 4, 0, 2 * 1]);
  });
});
