import { describe, expect, test } from 'vitest';
import { atKm, evaluate, findings, frontierOf, often, solve, twoHomes } from './support.js';

const XY = { X: 5, Y: 10 };
const about = (points: number[][]) => points.map((point) => point.map((value) => expect.closeTo(value, 3)));
const on = (territoryId: string, dayIndex: number, ...visitId: string[]) => ({ territoryId, dayIndex, visitId });

describe('the frontier', () => {
  test('evens out the days of a territory', async () => {
    expect(await frontierOf(twoHomes(XY))).toEqual(
      about([
        [20, 30],
        [30, 20],
      ]),
    );
  });

  test('evens out the territories, if only that counts', async () => {
    const { frontier } = await solve({ model: twoHomes(XY, { intraTerritoryBalance: 0 }) });
    expect(frontier.map(({ objectives }: any) => objectives)).toEqual(
      about([
        [20, 15],
        [50, 7.5],
      ]),
    );
    expect(frontier[1].visitSequence).toContainEqual(expect.objectContaining({ territoryId: 'T2', visitId: ['Y'] }));
  });

  test('is one point if neither counts', async () => {
    expect(await frontierOf(twoHomes(XY, { intraTerritoryBalance: 0, interTerritoryBalance: 0 }))).toEqual(
      about([[20, 0]]),
    );
  });

  test('keeps a visit with one territory, though another lies nearer on one of its days', async () => {
    const model = twoHomes({ X: 5 }, { timeCostCoef: 1 });
    model.visits[0].profile = often('TWICE_A_WEEK');
    model.territories[0].dailyEndTime = [480, 0];
    const { frontier } = await solve({ model });
    expect(frontier[0].visitSequence).toEqual([on('T2', 0, 'X'), on('T2', 1, 'X')]);
    expect(frontier[0].objectives[0]).toBeCloseTo(2 * (50 + 50 + 20), 3);
  });

  test('heeds relations', async () => {
    const model = twoHomes(XY);
    model.visits[0].territoryRelations = { type: 'EXCLUSIVE', territoryIds: ['T1'] };
    model.visits[1].territoryRelations = { type: 'INCLUSIVE', territoryIds: [] };
    expect((await frontierOf(model))[0][0]).toBeCloseTo(50, 3);
  });

  test('serves as many visits as it can, whatever that costs, and prices just the routes', async () => {
    // In 100 minutes T1 can make either the near visit, which is long, or both of the far ones.
    const model = twoHomes({ near: 1, far: 25, further: 26 }, { weekLength: 1, periodLength: 1 });
    model.visits[0].visitTime = 90;
    model.territories = [{ ...model.territories[0], dailyEndTime: [100] }];
    const { frontier, warnings, omissions } = await solve({ model });
    expect(frontier.map(({ objectives }: any) => objectives)).toEqual(about([[52, 0]]));
    expect(warnings.at(-1)).toBe('the cheapest plan leaves out 1 visit: "near"');
    expect(omissions[0].infeasibilityInfo[0].message).toMatch(/the visit did not fit.*the return home is late/);
  });
});

describe('Evaluate', () => {
  test('names stops by visit and territory, and starts at the start time', async () => {
    const model = twoHomes({ T2: 5 }, { timeUnit: 'HOURS', distanceUnit: 'MILES' });
    Object.assign(model.territories[0], { dailyStartTime: [8, 9], dailyEndTime: [17] });
    model.visits[0].visitTime = 0.5;
    const { instance } = await evaluate(model, [on('T1', 1, 'T2')]);
    expect(instance.routes.map(({ day, vehicleId }: any) => day + vehicleId)).toEqual(['0T1', '0T2', '1T1', '1T2']);
    const value = (it: number) => ({ startValue: expect.closeTo(it, 4) });
    expect(instance.routes[2].stops).toMatchObject([
      {
        locationId: 'T1',
        visitId: 'Shift-start:T1',
        attributes: [{ dimId: 'time', ...value(9) }, { dimId: 'distance' }],
      },
      { locationId: 'T2', visitId: 'T2', attributes: [value(9 + 5 / 60), value(5 / 1.609344)] },
      { locationId: 'T1', visitId: 'Shift-end:T1', attributes: [value(9.5 + 10 / 60), value(10 / 1.609344)] },
    ]);
    expect(instance.infeasibilities).toEqual([]);
  });

  test('weighs each day by its working time', async () => {
    const model = twoHomes(XY, { interTerritoryBalance: 0 });
    model.territories[0].dailyEndTime = [300, 100];
    // Of 30 + 40 minutes, the days' shares are 52.5 and 17.5. The other territory has no spread.
    expect([(await evaluate(model, [on('T1', 0, 'X'), on('T1', 1, 'Y')])).objectives]).toEqual(about([[30, 22.5 / 2]]));
  });

  test('reports a barred territory, a shared visit and a late return', async () => {
    const model = twoHomes(XY);
    Object.assign(model.visits[0], {
      profile: often('TWICE_A_WEEK'),
      territoryRelations: { type: 'INCLUSIVE', territoryIds: ['T1'] },
    });
    model.territories[0].dailyEndTime = [50];
    const { instance } = await evaluate(model, [on('T1', 0, 'X', 'Y'), on('T2', 1, 'X')]);
    expect(instance.infeasibilities).toMatchObject([
      {
        taskId: 'Y',
        infeasibilityInfo: [
          { dimId: 'time', value: expect.closeTo(10, 3), message: expect.stringMatching(/home is late.*day 0/) },
        ],
      },
      {
        taskId: 'X',
        infeasibilityInfo: [{ message: expect.stringContaining('territoryRelations') }, { limit: 1, value: 2 }],
      },
    ]);
    expect(instance.routes[0].stops.at(-1).attributes[0].tardyValue).toBe(0);
  });
});

test('ReOptimise gives a shared visit one territory', async () => {
  const model = twoHomes(XY);
  model.visits[0].profile = often('TWICE_A_WEEK');
  model.visitSequence = [on('T1', 0, 'X'), on('T2', 1, 'X', 'Y')];
  const { frontier, warnings } = await solve({ model, solveType: 'ReOptimise' });
  expect(frontier[0].objectives[0]).toBeCloseTo(30, 3);
  expect(warnings).toEqual([
    expect.stringContaining('no road map'),
    expect.stringMatching(/^model.visitSequence: .*1 visit afresh: "X"/),
  ]);
});

describe('bad input', () => {
  function changed(change: (model: any) => unknown) {
    const model = twoHomes(XY);
    change(model);
    return findings({ model, solveType: 'ReOptimise' });
  }

  test.each<[(model: any) => unknown, string]>([
    [(it) => (it.configuration.periodLength = 3), 'model.configuration.periodLength: must be a multiple of weekLength'],
    [(it) => (it.configuration.timeUnit = 'MILES'), 'model.configuration.timeUnit: must be a unit of time'],
    [(it) => (it.configuration.distanceUnit = 'DAYS'), 'model.configuration.distanceUnit: must be a unit of distance'],
    [
      (it) => (it.configuration.interTerritoryBalance = -1),
      'model.configuration.interTerritoryBalance: must not be negative',
    ],
    [(it) => (it.visits = []), 'model.visits: is empty'],
    [(it) => (it.territories = []), 'model.territories: is empty'],
    [(it) => (it.visits[1].id = 'X'), 'model.visits[1].id ("X"): must be unique'],
    [(it) => (it.territories[1].id = 'T1'), 'model.territories[1].id ("T1"): must be unique'],
    [(it) => (it.visits[0].visitTime = -1), 'model.visits[0].visitTime ("X"): must not be negative'],
    [(it) => (it.visits[0].location.latitude = 91), 'model.visits[0].location.latitude ("X"): is out of range'],
    [(it) => delete it.territories[0].location, 'model.territories[0].location'],
    [
      (it) => (it.visits[0].profile = often('THREE_TIMES_A_WEEK')),
      'model.visits[0].profile.frequencyType ("X"): does not fit',
    ],
    [
      (it) => (it.visits[0].territoryRelations = { type: 0, territoryIds: ['T3'] }),
      'territoryIds[0] ("X"): must name a territory',
    ],
    [
      (it) => (it.territories[0].dailyStartTime = [0, 0, 0]),
      'model.territories[0].dailyStartTime ("T1"): must have 1 value, or one',
    ],
    [
      (it) => (it.territories[0].dailyEndTime = []),
      'model.territories[0].dailyEndTime ("T1"): must have 1 value, or one',
    ],
    [
      (it) => (it.territories[0].dailyStartTime = [0, -1]),
      'model.territories[0].dailyStartTime[1] ("T1"): must not be negative',
    ],
    [
      (it) => (it.territories[0].dailyStartTime = [0, 500]),
      'dailyEndTime[0] ("T1"): must not be before the start of day 1, 500; got 480',
    ],
    [(it) => (it.visitSequence = [on('T3', 0)]), 'model.visitSequence[0].territoryId ("T3"): must name a territory'],
    [
      (it) => (it.visitSequence = [on('T1', 0, 'X'), on('T2', 0, 'X')]),
      'visitSequence[1].visitId[0] ("T2"): must not be sequenced twice',
    ],
  ])('is named (%#)', async (change, error) => {
    expect((await changed(change)).errors).toEqual([expect.stringContaining(error)]);
  });

  test('a stray place is named as the model has it', async () => {
    const { warnings } = await changed((it) => (it.visits[1].location = atKm(5000)));
    expect(warnings).toContainEqual(expect.stringMatching(/^model.visits\[1].location \("Y"\): lies \d+ km from/));
  });
});
