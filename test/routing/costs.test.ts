// Each cost term must steer the choice of plan, not only appear in its price.

import { describe, expect, it } from 'vitest';
import {
  costClass,
  location,
  locationAttribute,
  model,
  optimise,
  pair,
  single,
  transitRule,
  transitSet,
  vehicle,
  vehicleClass,
} from '../support/builders.js';
import { solve } from '../support/checked-solve.js';
import { numbered } from '../support/town.js';

// Errands at the depot add no cost, but eight of them bring in the search.
describe.each([0, 8])('Optimise, beside %i errands,', (errands) => {
  const best = async (jobs: any[], fields: object) => {
    const subject = model({ jobs: [...jobs, ...numbered(errands, (n) => single(`errand${n}`, 'D'))], ...fields });
    const plan = await solve(optimise(subject, { options: { maxIterations: 1000 } }));
    const order = plan.served.filter((id) => !id.startsWith('errand')).join(' ');
    return { order, objective: plan.objective, vehicles: Object.keys(plan.tours) };
  };

  it('drives further where that saves dear time', async () => {
    const fields = {
      legs: { 'D-A': 10, 'A-B': 20, 'D>B': 35, 'B>D': 30 },
      generators: [transitSet('jam', { 'A>B': 50 })],
      travel: { layers: [{ dimensionId: 'time', transitGeneratorId: 'jam' }] },
      costs: { time: { transitCostCoef: 1 } },
    };
    expect(await best([single('a', 'A'), single('b', 'B')], fields)).toMatchObject({ order: 'b a', objective: 230 });
  });

  it('does the far job first to shorten a priced wait', async () => {
    const jobs = [single('a', 'A', { windows: [[70, 99]] }), single('b', 'B')];
    expect(await best(jobs, { costs: { time: { slackCostCoef: 1 } } })).toMatchObject({ order: 'b a', objective: 180 });
  });

  it('is late for whichever job minds less', async () => {
    const due = (end: number, tardyCostCoef: number) => [[0, end, { tardyCostCoef }]];
    const jobs = [single('a', 'A', { time: 10, windows: due(10, 0.5) }), single('b', 'B', { windows: due(30, 3) })];
    expect(await best(jobs, { time: { tardyMax: 99 } })).toMatchObject({ order: 'b a', objective: 180 });
  });

  it('stops once at a location that is dear to enter', async () => {
    // A is on the way to B and back, so only the price of entering it keeps its two tasks together.
    const gate = location('A', { attributes: [locationAttribute('time', { quantity: 3 })] });
    const jobs = [pair('1', 'A', 'B'), single('a', 'A')];
    const fields = { locations: [location('D'), gate, location('B')], costs: { time: { locationCostCoef: 2 } } };
    expect((await best(jobs, fields)).objective).toBe(166);
  });

  it.each([
    { price: 2, objective: 160 + 3 * 2 },
    { price: 8, objective: 180 },
  ])('weighs overload at $price a unit against a second trip', async ({ price, objective }) => {
    const jobs = [pair('1', 'D', 'A', { load: 6 }), pair('2', 'D', 'B', { load: 7 })];
    const fields = { load: { tardyMax: 5 }, costs: { load: { tardyCostCoef: price } } };
    expect((await best(jobs, fields)).objective).toBe(objective);
  });

  it.each([
    { price: 0.5, vehicles: ['cheap'], objective: 120 + 15 },
    { price: 2, vehicles: ['tireless'], objective: 150 },
  ])('weighs a break at $price a minute against a dearer vehicle', async ({ price, ...expected }) => {
    const fields = {
      transitRules: [transitRule('rest', [[5, 30]])],
      vehicles: [vehicle('cheap', { transitRuleIds: ['rest'] }), vehicle('tireless', { costClassId: 'dear' })],
      vehicleCostClasses: [
        costClass('costs', { time: { taskCostCoef: price } }),
        costClass('dear', { fixedCost: 130 }),
      ],
    };
    expect(await best([single('a', 'A')], fields)).toMatchObject(expected);
  });

  it('sends the class that handles goods more cheaply', async () => {
    const fields = {
      vehicles: [vehicle('manual'), vehicle('crane', { classId: 'crane' })],
      vehicleClasses: [vehicleClass('class'), vehicleClass('crane', { time: { taskCoef: 0.25 } })],
      costs: { time: { taskCostCoef: 1 } },
    };
    expect(await best([single('a', 'A', { time: 40 })], fields)).toMatchObject({ vehicles: ['crane'], objective: 130 });
  });

  it('makes a trip before the last goods are released, rather than miss a window', async () => {
    const jobs = [
      pair('1', 'D', 'A', { load: 1, pickup: { time: 2 }, dropoff: { windows: [[0, 20]] } }),
      pair('2', 'D', 'A', { load: 1, pickup: { time: 2, windows: [[7, 999]] }, dropoff: { windows: [[0, 99]] } }),
      pair('3', 'D', 'A', { load: 1, pickup: { time: 2, windows: [[50, 999]] } }),
    ];
    expect((await best(jobs, {})).objective).toBe(140);
  });
});
