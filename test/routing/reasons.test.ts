import { describe, expect, it } from 'vitest';
import {
  compartments,
  except,
  groupLimit,
  location,
  locationAttribute,
  model,
  only,
  optimise,
  pair,
  single,
  transitSet,
  vehicle,
} from '../support/builders.js';
import { solve } from '../support/checked-solve.js';
import { expectTrueReasons } from '../support/reasons.js';
import { numbered } from '../support/town.js';
import { Trip } from '../support/wire-values.js';

// Errands at the depot add no cost and change no figure, but eight of them bring in the search.
describe.each([0, 8])('the reason for leaving a job out, beside %i errands,', (errands) => {
  const explain = async (jobs: any[], fields: any = {}) => {
    const vehicleRelations = only('vehicleIds', 'v');
    const padding = numbered(errands, (n) => single(`errand${n}`, 'D', { vehicleRelations }));
    const request = optimise(model({ jobs: [...jobs, ...padding], ...fields }), { options: { maxIterations: 200 } });
    const plan = await solve(request);
    expectTrueReasons(request, plan);
    return plan;
  };

  it('is its lateness, on both of its tasks', async () => {
    const plan = await explain([pair('x', 'A', 'B', { dropoff: { windows: [[0, 22, { tardyMax: 3 }]] } })]);
    expect(plan.faults).toEqual(['dx tardy 8/3', 'px tardy 8/3']);
    expect(plan.reasons[0]).toMatchObject({ dimId: 'time', count: 1 });
  });

  it('is the wait that it would need', async () => {
    const plan = await explain([single('x', 'A', { windows: [[40, 50]] })], { time: { slackMax: 12 } });
    expect(plan.faults).toEqual(['x slack 30/12']);
  });

  it('is the length of the day', async () => {
    const plan = await explain([single('x', 'B')], { vehicles: [vehicle('v', { maxDuration: 45 })] });
    expect(plan.faults).toEqual(['x duration 60/45']);
  });

  it('is the closing of its location', async () => {
    const shut = location('B', { attributes: [locationAttribute('time', { arrival: [[0, 21]] })] });
    const plan = await explain([single('x', 'B')], { locations: [location('D'), location('A'), shut] });
    expect(plan.faults).toEqual(['x tardy 9/0']);
  });

  it('is the smallest overload, with the number of vehicles that are too small', async () => {
    const vehicles = [vehicle('v'), vehicle('twin'), vehicle('big', { capacity: 12 })];
    const plan = await explain([single('x', 'A', { load: -15 })], { vehicles });
    expect(plan.reasons).toMatchObject([{ key: 'capacity', dimId: 'load', limit: 12, value: 15, count: 3 }]);
  });

  it('differs from vehicle to vehicle', async () => {
    const vehicles = [vehicle('v'), vehicle('far', { start: 'B', capacity: 99 }), vehicle('barred', { capacity: 99 })];
    const job = single('x', 'A', { load: -15, windows: [[0, 12]], vehicleRelations: except('vehicleIds', 'barred') });
    const plan = await explain([job], { vehicles });
    expect(plan.faults).toEqual(['x capacity 15/10', 'x tardy 8/0', 'x vehicle']);
    expect(plan.reasons.map(({ count }) => count)).toEqual([1, 1, 1]);
  });

  it('is a missing road', async () => {
    const plan = await explain([single('x', 'B')], { legs: { 'D-A': 10, 'A-B': 20, 'D>B': Infinity, 'B>D': 30 } });
    expect(plan.faults).toEqual(['x no-road', 'x no-road']);
  });

  it('is that no compartment is large enough', async () => {
    const fields = { ...compartments({ left: 5, right: 5 }), travel: { compartmentSetId: 'set' } };
    const plan = await explain([single('x', 'A', { load: -6 })], fields);
    expect(plan.reasons).toMatchObject([{ taskId: 'x', key: 'compartment' }]);
  });

  it('is that it cannot be stowed within a group limit', async () => {
    const fields = { ...compartments({ top: 9 }, [groupLimit({ top: 1 }, 5)]), travel: { compartmentSetId: 'set' } };
    const plan = await explain([single('x', 'A', { load: -6 })], fields);
    expect(plan.reasons).toMatchObject([{ taskId: 'x', key: expect.stringMatching(/^(compartment|group-limit)$/) }]);
  });

  it('is that the vehicle lacks the compartment that it names', async () => {
    const job = single('x', 'A', { load: -1, compartmentRelations: only('compartmentIds', 'cold') });
    expect((await explain([job], compartments({ cold: 9 }))).faults).toEqual(['x compartment-relation']);
  });

  it.each([
    { key: 'trip', fields: { tripConstraints: [Trip.first, Trip.last] } },
    { key: 'predecessor', fields: { predecessors: only('taskIds', 'x'), windows: [[30, 30]] } },
    { key: 'successor', fields: { successors: only('taskIds', 'x'), windows: [[10, 10]] } },
  ])('is its $key rule, or the lateness of getting round it', async ({ key, fields }) => {
    const anchor = single('anchor', 'A', { windows: [[20, 20]], penalty: 5000 });
    const plan = await explain([anchor, single('x', 'A', fields)]);
    expect(plan.reasons).toMatchObject([{ taskId: 'x', key: expect.stringMatching(`^(${key}|tardy)$`) }]);
  });

  it('is that it costs more than its penalty', async () => {
    const plan = await explain([single('a', 'A'), single('x', 'B', { penalty: 39 })]);
    expect([plan.objective, plan.faults]).toEqual([120 + 39, ['x penalty 40/39']]);
  });

  it('counts the fixed cost of the only vehicle that may take it', async () => {
    const job = single('x', 'A', { penalty: 119, vehicleRelations: only('vehicleIds', 'w') });
    const plan = await explain([job], { vehicles: [vehicle('v'), vehicle('w')] });
    expect(plan.faults).toContain('x penalty 120/119');
  });

  it('is not given when a detour through it saves more than it costs', async () => {
    const transitGenerators = [transitSet('legs', { 'D-A': 10, 'A-B': 5, 'D-B': 30 })];
    const plan = await explain([single('b', 'B'), single('x', 'A', { penalty: 0 })], { transitGenerators });
    expect([plan.objective, plan.faults]).toEqual([145, []]);
  });
});
