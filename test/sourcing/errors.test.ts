import { expect, test } from 'vitest';
import { DEFAULT_MODEL_LIMITS } from '../../src/models/model.js';
import { entry, findings, hard, lane, node, range, rate, solve, twoSources } from './support.js';

function changed(changes: Record<string, unknown>) {
  const model = twoSources();
  model.dimensions.timeConfig = { id: 'time', measurementUnit: 'HOURS' };
  for (const [path, value] of Object.entries(changes)) {
    const steps = path.split('.');
    steps.slice(0, -1).reduce((holder, step) => holder[step], model)[steps.at(-1)!] = value;
  }
  return { model };
}

const item = (productId: string, productRatio = 1) => [{ productId, productRatio }];
const transform = (rest: object) => ({
  productTransformId: 'T',
  inputItems: item('beer'),
  outputItems: item('beer'),
  ...rest,
});
const spec = (baseDimension: string, targetDimension: string[], targetPerBase: number[]) => ({
  baseDimension,
  targetDimension,
  targetPerBase,
});
const RANGE = 'nodes.0.production.0.dimensionRanges.0';

test.each([
  [
    'laneRates.0.source',
    'X',
    'model.laneRates[0].source ("S1-C"): must name a node of the model, but this id is unknown; got "X"',
  ],
  ['laneRates.0.destination', 'S1', 'model.laneRates[0].destination ("S1-C"): must not be its source'],
  ['laneRates.1.id', 'S1-C', 'model.laneRates[1].id ("S1-C"): must be unique'],
  ['laneRates.0.productIds', ['gin'], 'productIds[0] ("S1-C"): must name a product'],
  ['laneRates.0.productGroupIds', ['gin'], 'productGroupIds[0] ("S1-C"): must name a product group'],
  ['costModels', [{ id: 'M', source: 'X' }], 'model.costModels[0].source ("M"): must name a node'],
  ['nodes.3', node('C'), 'model.nodes[3].id ("C"): must be unique'],
  ['nodes.2.consumption', [], 'model.nodes: must have a node that consumes'],
  [
    'nodes.2.consumption.1',
    entry('beer'),
    'model.nodes[2].consumption[1].productId ("C"): must not be in consumption twice; got "beer"',
  ],
  [
    'nodes.2.productFlows',
    [entry('gin')],
    'productId ("C"): must name a product, but productGroups puts this one in no group; got "gin"',
  ],
  ['nodes.2.allowableSources', ['X'], 'model.nodes[2].allowableSources[0] ("C"): must name a node'],
  ['nodes.2.geocode.latitude', 95, 'model.nodes[2].geocode.latitude ("C"): is out of range'],
  ['nodes.2.geocode', undefined, 'model.nodes[2].geocode ("C"): is required'],
  [
    'productGroups.1',
    { productId: 'beer', productGroupId: 'other' },
    'model.productGroups[1].productId ("beer"): must be declared just once',
  ],
  ['nodes.0.productTransforms', [transform({ inputItems: [] })], 'productTransforms[0].inputItems ("T"): is empty'],
  [
    'nodes.0.productTransforms',
    [transform({ outputItems: item('beer', 0) })],
    'outputItems[0].productRatio ("T"): must be above 0',
  ],
  [
    'nodes.0.productTransforms',
    [transform({}), transform({})],
    'productTransforms[1].productTransformId ("T"): must be unique',
  ],
  [
    'laneRates.0.unitDimensionCosts',
    rate(1, 'weight', 'pallets', 'weight'),
    'dimensionIds ("S1-C"): must not have more than 2 user dimensions',
  ],
  ['laneRates.0.unitDimensionCosts', rate(1, 'distance'), 'dimensionIds[0] ("S1-C"): must name a dimension'],
  [
    'laneRates.0.unitDimensionCosts.0.dimensionCoefficients',
    [1],
    'dimensionCoefficients ("S1-C"): must be empty, or have as many entries',
  ],
  ['laneRates.0.unitDimensionCosts.0.costPerUnit', 'NaN', 'costPerUnit ("S1-C"): must be a finite number'],
  ['laneRates.0.flowConstraints', hard(5, 4), 'flowMin ("S1-C"): must not be above flowMax, which is 4'],
  [
    'nodes.0.flow',
    { unitDimensionCosts: rate(1, 'time') },
    'dimensionIds[0] ("S1"): must name a user dimension, as only an arc has a time',
  ],
  [
    'nodes.0.flow',
    { FixedDimensionCosts: [{ fixedCost: -1 }] },
    'FixedDimensionCosts[0].fixedCost ("S1"): must not be negative',
  ],
  [RANGE, range(61, 60), 'minRange ("S1"): must not be above maxRange, which is 60'],
  [RANGE, range(0, 60, -1), 'flowPenalty ("S1"): must not be negative'],
  [RANGE, range(0, 'NaN'), 'maxRange ("S1"): must be a finite number'],
  [RANGE, range(1e13, 1e14), 'minRange ("S1"): must not be above 1e12'],
  [
    'dimensions.timeConfig.measurementUnit',
    'MILES',
    'measurementUnit ("time"): must be one of SECONDS, MINUTES, HOURS, DAYS',
  ],
  ['dimensions.timeConfig.id', 'weight', 'model.dimensions.timeConfig.id ("weight"): must be unique'],
  [
    'productGroups.0.productSpecification',
    [spec('weight', ['pallets'], [])],
    'targetPerBase ("beer"): must have as many entries',
  ],
  [
    'productGroups.0.productSpecification',
    [spec('weight', [], []), spec('pallets', [], [])],
    '[1].baseDimension ("beer"): must be a dimension that an earlier',
  ],
  [
    'productGroups.0.productSpecification',
    [spec('weight', ['pallets'], [2]), spec('pallets', ['weight'], [2])],
    '("beer"): conflicts: a unit would make 4 of it, but makes 1 already',
  ],
])('%s as %j is refused', async (path, value, message) => {
  expect((await findings(changed({ [path]: value }))).errors).toEqual([expect.stringContaining(message)]);
});

test('a model must produce, must be found, and must be within the limits', async () => {
  await expect(solve(changed({ 'nodes.0.production': [], 'nodes.1.production': [] }))).rejects.toThrow(
    'must have a node that produces',
  );
  await expect(solve({ modelID: 'gone' })).rejects.toMatchObject({ code: 'not-found' });
  const limits = { ...DEFAULT_MODEL_LIMITS, maxFlows: 2 };
  await expect(solve(changed({ costModels: [{ id: 'M', source: 'S1' }] }), { limits })).rejects.toThrow(
    'is past the limit maxFlows',
  );
});

test('constraints that cannot hold are named, with those in their way', async () => {
  const request = changed({
    'laneRates.0.flowConstraints': hard(0, 10),
    'laneRates.1.flowConstraints': hard(0, 10),
    'nodes.2.flowConstraints': [{ dimensionIds: ['weight'], dimensionCoefficients: [0.5], flowMin: 15, flowMax: 99 }],
  });
  await expect(solve(request)).rejects.toThrow(
    'model: has hard constraints that cannot all hold\nmodel.nodes[2].flowConstraints[0] ("C"): cannot hold: flowMin is 15, but it reaches only 10, given ' +
      'model.laneRates[0].flowConstraints[0] ("S1-C"), model.laneRates[1].flowConstraints[0] ("S2-C")',
  );
});

test('so is a limit on sources that they cannot keep', async () => {
  const request = changed({
    'laneRates.0.flowConstraints': hard(1, 10),
    'laneRates.1.flowConstraints': hard(1, 10),
    'nodes.2.maximumSources': 1,
  });
  await expect(solve(request)).rejects.toThrow(
    /need more sources than are allowed, as by model.nodes\[2\].maximumSources \("C"\)/,
  );
});

test('an unbounded objective says where the money is made', async () => {
  const request = changed({
    'nodes.3': node('W'),
    'laneRates.2': lane('C', 'W', 1),
    'laneRates.3': lane('W', 'C', -2),
  });
  await expect(solve(request)).rejects.toThrow(
    /unbounded objective: it earns without end by way of model.laneRates\[2\] \("C-W"\), model.laneRates\[3\] \("W-C"\)\./,
  );
});

test('ids are only text, and bounds may be infinite or vast', async () => {
  const id = 'x >= 1\nEnd\\ "é"';
  const request = changed({
    'nodes.0.id': id,
    'laneRates.0.source': id,
    [RANGE]: range(0, 'Infinity', 3e38),
    'laneRates.0.flowConstraints': hard(-3e38, 3e38),
    'nodes.2.consumption.0.dimensionRanges.0.flowPenalty': 3e38,
  });
  expect(await solve(request)).toMatchObject({ objective: 100, optimalityGap: 0, assignments: [{ source: id }] });
});
