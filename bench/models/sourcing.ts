import { Random } from '../../dist/engine/random.js';
import { between } from './city.js';

const PENALTY = 1e6;
/** The warehouses together could pass this many times the demand. */
const SPARE_ROOM = 2.5;

/** Three plants, warehouses that cost something to open, and customers in towns who each take one warehouse. */
export function singleSourcing(customers: number, warehouses: number, seed: number): object {
  const random = new Random(seed);
  const anywhere = (): { longitude: number; latitude: number } => ({
    longitude: between(random, 7, 14),
    latitude: between(random, 48, 53),
  });
  const towns = Array.from({ length: 60 }, anywhere);
  const nearTown = (): object => {
    const { longitude, latitude } = towns[Math.floor(towns.length * random.next() ** 2)];
    return { longitude: longitude + between(random, -0.4, 0.4), latitude: latitude + between(random, -0.3, 0.3) };
  };
  const demands = Array.from({ length: customers }, () => Math.ceil(5 + 200 * random.next() ** 3));
  const total = demands.reduce((sum, demand) => sum + demand, 0);
  const range = (minRange: number, maxRange: number): object[] => [
    { dimensionId: 'weight', minRange, maxRange: Math.round(maxRange), flowPenalty: PENALTY },
  ];
  const perUnit = (dimension: string, costPerUnit: number): object[] => [{ dimensionIds: [dimension], costPerUnit }];
  const plants = [1, 2, 3].map((i) => ({
    id: `plant-${i}`,
    geocode: anywhere(),
    production: [
      {
        productId: 'goods',
        dimensionRanges: range(0, 0.45 * total),
        unitDimensionCosts: perUnit('weight', between(random, 2, 4)),
      },
    ],
  }));
  const depots = Array.from({ length: warehouses }, (_, i) => {
    const room = (between(random, 0.6, 1.4) * SPARE_ROOM * total) / warehouses;
    const FixedDimensionCosts = [
      { dimensionIds: [], fixedCost: Math.round(between(random, 0.8, 1.2) * (0.4 * total + 3 * room)) },
    ];
    return {
      id: `warehouse-${i + 1}`,
      geocode: nearTown(),
      flow: {
        dimensionRanges: range(0, room),
        FixedDimensionCosts,
        unitDimensionCosts: perUnit('weight', between(random, 1, 2)),
      },
    };
  });
  const shops = demands.map((demand, i) => ({
    id: `customer-${i + 1}`,
    geocode: nearTown(),
    consumption: [{ productId: 'goods', dimensionRanges: range(demand, demand) }],
    maximumSources: 1,
  }));
  return {
    dimensions: {
      distanceConfig: { id: 'km', measurementUnit: 'KILOMETRES' },
      userDimensions: [{ id: 'weight', units: 't' }],
    },
    productGroups: [{ productId: 'goods', productGroupId: 'goods' }],
    nodes: [...plants, ...depots, ...shops],
    laneRates: plants.flatMap(({ id: source }) =>
      depots.map(({ id }) => ({
        id: `${source} to ${id}`,
        source,
        destination: id,
        unitDimensionCosts: perUnit('km', 0.03),
      })),
    ),
    costModels: depots.map(({ id }) => ({ id, source: id, unitDimensionCosts: perUnit('km', 0.12) })),
  };
}
