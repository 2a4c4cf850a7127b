import { describe, expect, it } from 'vitest';
import { polish } from '../../src/engine/long-routes/polish.js';
import type { Problem } from '../../src/engine/problem.js';
import { Random } from '../../src/engine/random.js';
import { relabel } from '../../src/engine/relabel.js';
import { Crossing } from '../../src/engine/search/crossing.js';
import { Squeezer } from '../../src/engine/search/squeezer.js';
import { draftOf } from '../../src/engine/solution/draft.js';
import { divide, unite } from '../../src/engine/threads/regions.js';
import { location, model, optimise, pair, single, vehicle } from '../support/builders.js';
import { solve } from '../support/checked-solve.js';
import { at, numbered, street, town } from '../support/town.js';
import { workbench } from './workbench.js';

const fleet = (count: number, fields = {}) => numbered(count, (n) => vehicle(`v${n}`, fields));
const steps = (count: number) => ({ until: Infinity, steps: count });

describe('the first plan', () => {
  it('takes both jobs of a street on one vehicle when they fit, and two when they do not', () => {
    const planned = (load: number) =>
      workbench(
        optimise(street(2, { jobs: numbered(2, (n) => single(`j${n}`, at(n), { load })), vehicles: fleet(2) })),
      );
    expect(planned(5).evaluate().cost).toBe(100 + 40);
    expect(planned(6).evaluate().cost).toBe(200 + 20 + 40);
  });

  it('reloads a vehicle that is paid for before it takes another', () => {
    const jobs = numbered(8, (n) => pair(`${n}`, 'D', at(1), { load: 5 }));
    const { routes, cost } = workbench(optimise(street(1, { jobs, vehicles: fleet(4) }))).evaluate();
    expect([routes.length, cost]).toEqual([1, 100 + 4 * 20]);
  });

  it('gives a second vehicle its own reload when the first sheds the job that its reload was named after', async () => {
    // Any two of these break the trip rule on one trip, so the savings route is taken apart again.
    const jobs = numbered(5, (n) => pair(`${n}`, 'D', at(n), { dropoff: { tripConstraints: [0, 1] } }));
    const vehicles = [vehicle('large', { capacity: 20 }), vehicle('small'), vehicle('smaller', { capacity: 5 })];
    for (let seed = 0; seed < 5; seed++) {
      const plan = await solve(optimise(street(5, { jobs, vehicles }), { options: { maxIterations: 200, seed } }));
      expect(plan.objective).toBe(100 + 2 * (10 + 20 + 30 + 40 + 50));
    }
  });
});

describe('crossing', () => {
  it('swaps the ends of two routes, and a rollback restores both', () => {
    const jobs = numbered(4, (n) => single(`j${n}`, at(n)));
    const { annealer, evaluate } = workbench(optimise(street(4, { jobs, vehicles: fleet(2) })));
    const { solution } = annealer;
    const routes = () => evaluate().routes.map(({ tasks }) => tasks);
    annealer.adopt(
      draftOf(solution, [
        { vehicle: 0, tasks: [0, 3] },
        { vehicle: 1, tasks: [2, 1] },
      ]),
    );

    expect(new Crossing(solution).cross(0, 2, 0)).toBe(true);
    for (const tour of solution.fleet.tours) solution.settle(tour);
    expect([routes(), solution.routeCostChange()]).toEqual([
      [
        [0, 1],
        [2, 3],
      ],
      40 + 80 - (80 + 60),
    ]);
    solution.rollBack();
    expect(routes()).toEqual([
      [0, 3],
      [2, 1],
    ]);
  });
});

describe('shrinking the fleet', () => {
  it('packs loads that fill six vehicles exactly on to six', () => {
    const loads = [5, 3, 2, 4, 4, 2, 7, 2, 1, 6, 3, 1, 5, 4, 1, 3, 3, 4];
    const jobs = loads.map((load, i) => single(`j${i}`, at(i + 1), { load, penalty: 1e6 }));
    const { annealer, evaluate } = workbench(
      optimise(town(loads.length, { jobs, vehicles: fleet(18), costs: { fixedCost: 1e4 } })),
    );
    annealer.adopt(
      draftOf(
        annealer.solution,
        loads.map((_, i) => ({ vehicle: i, tasks: [i] })),
      ),
    );
    const squeezer = new Squeezer(annealer);

    expect(squeezer.isCalledFor()).toBe(true);
    const taken = squeezer.run(steps(20_000), () => false);
    const { routes, unserved } = evaluate(annealer.best);
    expect([routes.length, unserved]).toEqual([6, []]);
    // Five could not hold the load, so it does not go on trying.
    expect(taken).toBeLessThan(20_000);
  });
});

describe('polishing a long route', () => {
  it.each([
    { name: 'closed', end: 'D', legs: 144 },
    { name: 'open', end: null, legs: 143 },
  ])('finds a $name path along the lines of a grid', ({ end, legs }) => {
    const cells = numbered(143, (n) => (n * 89) % 144);
    const locations = [0, ...cells].map((cell) =>
      location(cell === 0 ? 'D' : at(cell), { point: { x: 10 * (cell % 12), y: 10 * Math.floor(cell / 12) } }),
    );
    const jobs = cells.map((cell) => single(`j${cell}`, at(cell), { penalty: 1e6 }));
    const grid = model({
      locations,
      jobs,
      vehicles: [vehicle('v', { end })],
      transitGenerators: [{ id: 'legs', planar: {} }],
    });
    const { annealer, evaluate } = workbench(optimise(grid));
    annealer.adopt(draftOf(annealer.solution, [{ vehicle: 0, tasks: [...cells.keys()] }]));

    polish(annealer, steps(1500), () => false);
    expect(evaluate(annealer.best).cost).toBeCloseTo(100 + 10 * legs, 3);
  });
});

describe('regions', () => {
  it('share out every vehicle and job once, and unite to the same plan', () => {
    const jobs = numbered(60, (n) => single(`j${n}`, at(n), { load: n % 20 === 0 ? 11 : 2 }));
    const { annealer, evaluate } = workbench(optimise(town(60, { jobs, vehicles: fleet(16) })));
    const whole = annealer.current();
    const regions = divide(annealer.solution, whole, 3, new Random(1));
    const sorted = (numbers: number[]) => numbers.sort((a, b) => a - b);

    expect(sorted(regions.flatMap(({ tours }) => tours))).toEqual([...Array(16).keys()]);
    expect(sorted(regions.flatMap(({ jobs }) => [...jobs]))).toEqual([...Array(60).keys()]);
    for (const { jobs } of regions) expect(Math.abs(jobs.length - 20)).toBeLessThanOrEqual(5);
    const adopted = regions.map((region) => (annealer.adopt(region), annealer.current()));
    const united = unite(annealer.solution, whole, adopted);
    expect(evaluate(united)).toEqual(evaluate(whole));
    expect(united.routeCost + united.penalty).toBeCloseTo(evaluate(whole).cost, 3);
  });

  it('never use the same node as a reload, however their searches go', () => {
    const jobs = numbered(60, (n) => pair(`${n}`, 'D', at(n), { load: 4, dropoff: { windows: [[0, 400]] } }));
    const { annealer, evaluate } = workbench(optimise(town(60, { jobs, vehicles: fleet(16) })));
    const { solution, layout } = annealer;
    const random = new Random(1);
    let whole = annealer.current();
    for (let part = 0; part < 10; part++) {
      const regions = divide(solution, whole, 2, random).map((region) => {
        annealer.adopt(region);
        for (let step = 0; step < 100; step++) annealer.step(annealer.scale);
        const borrowed = [...layout.depotPickup].filter(
          (node, job) => solution.tourOf(node) && !region.jobs.includes(job),
        );
        expect(borrowed).toEqual([]);
        return annealer.current();
      });
      whole = unite(solution, whole, regions);
      expect(evaluate(whole).cost).toBeCloseTo(whole.routeCost + whole.penalty, 3);
    }
  });
});

describe('relabelling', () => {
  it('keeps a route with the vehicle of its type that had most of it, and gives new routes the first free one', () => {
    const problem = {
      tasks: Array(6),
      vehicleTypes: Array(2).fill({}),
      vehicles: [0, 0, 0, 0, 1],
    } as unknown as Problem;
    const earlier = [
      { vehicle: 2, tasks: [0, 1, 2] },
      { vehicle: 4, tasks: [3, 4] },
    ];
    const plan = [
      { vehicle: 0, tasks: [0, 1] },
      { vehicle: 3, tasks: [2, 3, 4] },
      { vehicle: 4, tasks: [5] },
    ];
    expect(relabel(problem, plan, earlier).map(({ vehicle }) => vehicle)).toEqual([2, 0, 4]);
  });
});
