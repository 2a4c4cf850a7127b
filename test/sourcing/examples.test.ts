import { expect, test } from 'vitest';
import { sharePieces } from '../../src/models/sourcing/pieces.js';
import { roadsOf, sketch } from '../roads/support/sketch.js';
import { entry, flowsOf, givenRoads, hard, lane, network, node, range, rate, solve, twoSources } from './support.js';

const MEASURED = {
  distanceConfig: { id: 'distance', measurementUnit: 'KILOMETRES' },
  timeConfig: { id: 'time', measurementUnit: 'HOURS' },
  userDimensions: ['weight', 'pallets'].map((id) => ({ id, units: id })),
};
const needs = (id: string, amount: number) => node(id, { consumption: [entry('beer', range(amount, amount))] });
const plant = (id = 'P') => node(id, { production: [entry('beer')] });
const costModel = (source: string, perKm: number) => ({
  id: `from ${source}`,
  source,
  unitDimensionCosts: rate(perKm, 'distance'),
});
const rowOf = ({ nodeFlows }: any, id: string) => nodeFlows.find(({ nodeId }: any) => nodeId === id);

test('the amount enters a cost once, even where only distance is listed', async () => {
  const model = network(
    [
      plant('Store'),
      node('Galway', { flow: { unitDimensionCosts: rate(1.5, 'weight') } }),
      needs('3', 42),
      needs('4', 116),
    ],
    [{ id: 'lr', source: 'Store', destination: 'Galway', unitDimensionCosts: rate(0.1, 'distance') }],
    ['beer'],
    { dimensions: MEASURED, costModels: [costModel('Store', 0.2), costModel('Galway', 0.2)] },
  );
  const roads = givenRoads(model, {
    'Store-Galway': 206.708496,
    'Store-3': 10.0341043,
    'Store-4': 300,
    'Galway-3': 200,
    'Galway-4': 5,
  });
  const final = await solve({ model }, { roads });
  expect(final.assignments.slice(0, 2)).toEqual([
    {
      source: 'Store',
      destination: 'Galway',
      productId: 'beer',
      laneRateId: 'lr',
      amount: 116,
      cost: expect.closeTo(2397.8186, 3),
      distance: expect.closeTo(206.708496, 6),
      duration: expect.closeTo(206.708496 / 60, 6),
    },
    expect.objectContaining({
      costModelId: 'from Store',
      destination: '3',
      amount: 42,
      cost: expect.closeTo(84.28648, 4),
    }),
  ]);
  expect(rowOf(final, 'Galway')).toMatchObject({ inFlow: 116, outFlow: 116, flowCost: 174, productionAmount: 0 });
  expect(rowOf(final, 'Store')).toMatchObject({ inFlow: 0, outFlow: 158, productionAmount: 158, productionPenalty: 0 });
  expect(rowOf(final, '4')).toMatchObject({ inFlow: 116, outFlow: 0, consumptionAmount: 116 });
});

test.each([
  [200, 825, ['P>W 30 beer', 'P>B 20 beer', 'W>A 30 beer']],
  [300, 880, ['P>A 30 beer', 'P>B 20 beer']],
])('a warehouse with a fixed cost of %i', async (fixedCost, objective, flows) => {
  const warehouse = node('W', {
    flow: { unitDimensionCosts: rate(1.5, 'weight'), FixedDimensionCosts: [{ fixedCost }] },
  });
  const lanes = [{ id: 'P-W', source: 'P', destination: 'W', unitDimensionCosts: rate(0.1, 'distance', 'weight') }];
  const model = network([plant(), warehouse, needs('A', 30), needs('B', 20)], lanes, ['beer'], {
    dimensions: MEASURED,
    costModels: [costModel('P', 0.2), costModel('W', 0.2)],
  });
  const final = await solve(
    { model },
    { roads: givenRoads(model, { 'P-W': 100, 'P-A': 120, 'P-B': 40, 'W-A': 20, 'W-B': 90 }) },
  );
  expect([final.objective, flowsOf(final), final.optimalityGap, final.lowerBound]).toEqual([
    expect.closeTo(objective, 3),
    flows,
    0,
    final.objective,
  ]);
  expect([final.nodeProductFlows.length, final.progress.stopReason]).toEqual([4, 5]);
});

test('sources and limits', async () => {
  const [free, single, capped, barred] = [1, 2, 3, 4].map(twoSources);
  single.nodes[2].maximumSources = 1;
  capped.laneRates[0].flowConstraints = hard(0, 25, 'weight');
  barred.nodes[2].allowableSources = ['S2'];
  const finals = [];
  for (const model of [free, single, capped, barred]) finals.push(await solve({ model }));
  expect(finals.map((it) => [it.objective, ...flowsOf(it), rowOf(it, 'C').consumptionPenalty])).toEqual([
    [140, 'S1>C 60 beer', 'S2>C 40 beer', 0],
    [2060, 'S1>C 60 beer', 2000],
    [895, 'S1>C 25 beer', 'S2>C 60 beer', 750],
    [2120, 'S2>C 60 beer', 2000],
  ]);
});

test('a transform and a conversion', async () => {
  const beer = {
    productId: 'beer',
    productRatio: 3,
    unitDimensionCosts: rate(1, 'weight'),
    fixedDimensionCosts: [{ fixedCost: 25 }],
  };
  const inputItems = [
    { productId: 'malt', productRatio: 2 },
    { productId: 'water', productRatio: 1 },
  ];
  const brewery = node('P', {
    production: [
      { productId: 'malt', unitDimensionCosts: rate(2) },
      { productId: 'water', unitDimensionCosts: rate(0.5) },
    ],
    productTransforms: [{ productTransformId: 'brew', inputItems, outputItems: [beer] }],
  });
  const pub = node('C', { consumption: [entry('beer', range(3, 3, 1e6, 'pallets'))] });
  const model = network(
    [brewery, pub],
    [lane('P', 'C', 0, { unitDimensionCosts: rate(4, 'pallets') })],
    ['malt', 'water', 'beer'],
  );
  model.productGroups[2].productSpecification = [
    { baseDimension: 'weight', targetDimension: ['pallets'], targetPerBase: [0.05] },
  ];
  const final = await solve({ model });
  const near = (value: number) => expect.closeTo(value, 4);
  expect([final.objective, final.assignments]).toMatchObject([near(187), [{ amount: near(60), cost: near(12) }]]);
  expect(final.nodeProductTransformAssignments).toMatchObject([
    {
      nodeId: 'P',
      productTransformId: 'brew',
      inputItems: [{ amount: near(40) }, { amount: near(20) }],
      outputItems: [{ amount: near(60), cost: near(60), fixedCost: 25, penaltyCost: 0 }],
    },
  ]);
  expect(final.nodeProductFlows.map((it: any) => `${it.nodeId} ${it.productId}`)).toEqual([
    'P malt',
    'P water',
    'P beer',
    'C malt',
    'C water',
    'C beer',
  ]);
});

test('a lane carries the products in both of its lists, and a cheap limited one fills first', async () => {
  const products = ['ale', 'beer', 'cider'];
  const nodes = [
    node('P', { production: products.map((it) => entry(it)) }),
    node('C', { consumption: products.map((it) => entry(it, range(10, 10, 100))) }),
  ];
  const lanes = [
    lane('P', 'C', 1, {
      id: 'cheap',
      productIds: ['ale', 'beer'],
      productGroupIds: ['all beer', 'all cider'],
      flowConstraints: hard(0, 4),
    }),
    lane('P', 'C', 5, { id: 'dear', productGroupIds: ['all beer', 'all ale'] }),
  ];
  expect(flowsOf(await solve({ model: network(nodes, lanes, products) }))).toEqual([
    'P>C 4 beer',
    'P>C 10 ale',
    'P>C 6 beer',
  ]);
});

test('a later specification chains on, and a dimension that none reaches counts for nothing', async () => {
  const model = twoSources();
  model.dimensions.userDimensions.push({ id: 'loads', units: '' }, { id: 'litres', units: '' });
  model.productGroups[0].productSpecification = [
    { baseDimension: 'weight', targetDimension: ['pallets'], targetPerBase: [0.5] },
    { baseDimension: 'pallets', targetDimension: ['loads'], targetPerBase: [0.25] },
  ];
  model.laneRates[0].unitDimensionCosts = [
    { dimensionIds: ['loads', 'pallets'], dimensionCoefficients: [2, 4], costPerUnit: 1 },
    ...rate(99, 'litres'),
  ];
  model.nodes[0].production[0].FixedDimensionCosts = [{ dimensionIds: ['litres'], fixedCost: 1e4 }];
  expect((await solve({ model })).objective).toBe(60 * (2 * 0.125 * 4 * 0.5) + 80);
});

test("a plant's minimum is pushed on a customer where that is cheaper than missing it", async () => {
  const model = twoSources();
  model.nodes[1].production = [{ ...entry('beer', range(500, 500, 1000)), FixedDimensionCosts: [{ fixedCost: 7 }] }];
  expect((await solve({ model })).objective).toBe(7 + 1000 + 400 * 50);
});

test('revenue is earned as far as the plants can supply it', async () => {
  const model = twoSources();
  model.nodes[2].consumption = [{ productId: 'beer', unitDimensionCosts: rate(-3) }];
  model.nodes[1].production[0].FixedDimensionCosts = [{ fixedCost: 61 }];
  expect(await solve({ model })).toMatchObject({ objective: -120, lowerBound: -120, optimalityGap: 0 });
});

test('a range with no penalty binds nothing, and gets a warning when it is missed', async () => {
  const model = twoSources();
  model.nodes[0].production = [entry('beer', range(0, 60, 0))];
  expect(await solve({ model })).toMatchObject({
    objective: 100,
    warnings: [
      'model.nodes[0].production[0].dimensionRanges[0] ("S1"): is missed by 40, as its flowPenalty of 0 binds nothing',
    ],
  });
});

test('an arc with no road is dropped only if it needs one', async () => {
  const model = { ...twoSources(), dimensions: MEASURED };
  model.laneRates[0].unitDimensionCosts = rate(1, 'time');
  const final = await solve({ model }, { roads: givenRoads(model, {}) });
  expect([flowsOf(final), final.warnings]).toEqual([
    ['S2>C 60 beer'],
    ['model.laneRates[0] ("S1-C"): has no road from "S1" to "C", so that arc is dropped'],
  ]);
});

test('without a map, distances are estimated, and demand that nothing reaches pays its penalty', async () => {
  const dimensions = { ...MEASURED, distanceConfig: { id: 'distance', measurementUnit: 'MILES' } };
  const model = network(
    [plant(), { ...needs('A', 2), geocode: { longitude: 1, latitude: 0 } }, needs('B', 3)],
    [lane('P', 'A', 1)],
    ['beer'],
    { dimensions },
  );
  const final = await solve({ model });
  expect([final.objective, final.warnings]).toEqual([2 + 3e6, [expect.stringMatching(/no road map/)]]);
  expect(final.assignments).toMatchObject([
    { distance: expect.closeTo((111.195 * 1.3) / 1.609344, 2), duration: expect.closeTo((111.195 * 1.3) / 30, 3) },
  ]);
});

const pointOf = (name: string) => ({ longitude: name.charCodeAt(0), latitude: 0 });
test.each([
  [
    ['abcd', 'abce'],
    ['abc', 'cd', 'ce'],
    [
      [0, 1],
      [0, 2],
    ],
  ],
  [
    ['abcd', 'bc', 'xcd'],
    ['ab', 'bc', 'cd', 'xc'],
    [[0, 1, 2], [1], [3, 2]],
  ],
  [
    ['abc', 'cba', 'zz'],
    ['abc', 'cba', 'zz'],
    [[0], [1], [2]],
  ],
])('paths %j share pieces', (paths, pieces, routes) => {
  const shared = sharePieces(paths.map((path) => path.split('').map(pointOf)));
  expect([
    shared.pieces.map((piece) => String.fromCharCode(...piece.map(({ longitude }) => longitude))),
    shared.routes,
  ]).toEqual([pieces, routes]);
});

test("geometry follows the map's roads, and only if it is asked for", async () => {
  const { at, data } = sketch('A B C D\n    E', ['ABCD CE']);
  const nodes = [
    { ...plant(), geocode: at.A },
    { ...needs('D', 1), geocode: at.D },
    { ...needs('E', 1), geocode: at.E },
  ];
  const model = network(nodes, [], ['beer'], { dimensions: MEASURED, costModels: [costModel('P', 1)] });
  const context = { roads: await roadsOf(data) };
  const { objective, routes, geometrySequence } = await solve({ model, geometryOutput: 'Aggregate' }, context);
  expect([objective, geometrySequence.map(({ x }: any) => x.length)]).toEqual([expect.closeTo(1.1, 2), [3, 2, 2]]);
  expect(routes).toEqual([
    { fromId: 'P', toId: 'D', geometrySequence: [0, 1] },
    { fromId: 'P', toId: 'E', geometrySequence: [0, 2] },
  ]);
  expect(await solve({ model }, context)).toMatchObject({ routes: [], geometrySequence: [] });
});
