// Writes the supply network of a made-up brewer on an island the shape of a long oval.
import { randomFrom, write } from './writing.mjs';

const PENALTY = 10_000;
const random = randomFrom(77);
const at = (east, north) => ({ longitude: Number((-30 + east).toFixed(3)), latitude: Number((50 + north).toFixed(3)) });
const range = (dimensionId, minRange, maxRange) => [{ dimensionId, minRange, maxRange, flowPenalty: PENALTY }];
const costing = (costPerUnit, ...dimensionIds) => [{ dimensionIds, costPerUnit }];
const fixed = (fixedCost) => [{ fixedCost }];

const farms = [
  {
    id: 'malt-house',
    geocode: at(0.2, 0.1),
    production: [{ productId: 'malt', unitDimensionCosts: costing(300, 'tonnes') }],
  },
];
const breweries = [
  ['west-brewery', at(-1.9, -0.5), 1500],
  ['east-brewery', at(2.1, 0.6), 1100],
].map(([id, geocode, most]) => ({
  id,
  geocode,
  productTransforms: [
    ['lager', 6],
    ['stout', 4],
  ].map(([productId, productRatio]) => ({
    productTransformId: `brew-${productId}`,
    inputItems: [{ productId: 'malt', productRatio: 1 }],
    outputItems: [
      {
        productId,
        productRatio,
        dimensionRanges: range('tonnes', 0, most),
        fixedDimensionCosts: fixed(6000),
        unitDimensionCosts: costing(40, 'tonnes'),
      },
    ],
  })),
}));
const warehouses = [
  [-2.4, 0.4],
  [-1.3, -1],
  [-1.1, 0.8],
  [-0.3, -0.2],
  [0.6, 1],
  [0.9, -0.9],
  [1.7, 0],
  [2.6, -0.3],
].map(([east, north], i) => ({
  id: `warehouse-${i + 1}`,
  geocode: at(east, north),
  flow: {
    dimensionRanges: range('pallets', 0, 1100),
    FixedDimensionCosts: fixed(4000 + 500 * (i % 3)),
    unitDimensionCosts: costing(3, 'pallets'),
  },
}));
const towns = Array.from({ length: 120 }, (_, i) => {
  const [angle, reach, size] = [2 * Math.PI * random(), Math.sqrt(random()), 4 + 40 * random() ** 3];
  const demand = (productId, tonnes) => ({
    productId,
    dimensionRanges: range('tonnes', Math.ceil(tonnes), Math.ceil(tonnes)),
  });
  return {
    id: `town-${i + 1}`,
    geocode: at(3.2 * reach * Math.cos(angle), 1.4 * reach * Math.sin(angle)),
    consumption: [demand('lager', size), demand('stout', size / 3)],
    maximumSources: 1,
  };
});
const lanes = (sources, destinations, group, rate) =>
  sources.flatMap(({ id: source }) =>
    destinations.map(({ id }) => ({
      id: `${source} to ${id}`,
      source,
      destination: id,
      productGroupIds: [group],
      unitDimensionCosts: costing(rate, 'km'),
    })),
  );
const product = (productId, productGroupId, pallets) => ({
  productId,
  productGroupId,
  productSpecification: [{ baseDimension: 'tonnes', targetDimension: ['pallets'], targetPerBase: [pallets] }],
});

write('network.json', {
  dimensions: {
    distanceConfig: { id: 'km', measurementUnit: 'KILOMETRES' },
    userDimensions: [
      { id: 'tonnes', units: 't' },
      { id: 'pallets', units: 'pallets' },
    ],
  },
  productGroups: [product('malt', 'grain', 1), product('lager', 'beer', 1.25), product('stout', 'beer', 1.5)],
  nodes: [...farms, ...breweries, ...warehouses, ...towns],
  laneRates: [...lanes(farms, breweries, 'grain', 0.08), ...lanes(breweries, warehouses, 'beer', 0.1)],
  costModels: warehouses.map(({ id }) => ({
    id,
    source: id,
    productGroupIds: ['beer'],
    unitDimensionCosts: costing(0.35, 'km', 'pallets'),
  })),
});
