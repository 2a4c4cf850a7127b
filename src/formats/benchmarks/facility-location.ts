// OR-Library's capacitated facility location format, a run of numbers: `m n`; each site's capacity and fixed cost; and each
// customer's demand, with the cost of supplying all of it from each site.
import type { Node, SolveRequest } from '../../gen/dray/sourcing/v1/sourcing.js';
import { enforceLimits } from '../../models/limits.js';
import type { ModelLimits } from '../../models/model.js';
import type { TextFile } from '../text.js';
import { Row } from './rows.js';

const [PRODUCT, DIMENSION] = ['goods', 'units'];
const NOWHERE = { longitude: 0, latitude: 0 };
const PLACEHOLDER = /^capacity\b/i;

/** Whether its first line has two whole numbers, and its second a capacity and a cost. */
export function isFacilityLocation({ text }: TextFile): boolean {
  return /^\s*(#.*\s+)*\d+[ \t;]+\d+[ \t;]*\n\s*(#.*\s+)*([\d.,]+|capacity)[ \t;]+[\d.,]+[ \t;]*\n/i.test(
    text.slice(0, 8192),
  );
}

export function readFacilityLocation(file: TextFile, limits: ModelLimits): SolveRequest {
  const [head, ...rows] = file.lines().map((line) => {
    if (PLACEHOLDER.test(line.text))
      throw file.error(line, `put a number in place of each word "capacity", as by sed 's/capacity/8000/'`);
    return new Row(file, line);
  });
  const [sites, customers] = ['sites', 'customers'].map((noun, column) =>
    head.wholeNumber(column, `the number of ${noun}`, 1),
  );
  enforceLimits(limits, [{ limit: 'maxFlows', path: file.name, amount: sites * customers }]);
  const numbers = rows.flatMap((row) =>
    row.values.map((_, column) => row.amount(column, 'a capacity, demand or cost')),
  );
  const expected = 2 * sites + customers * (sites + 1);
  if (numbers.length !== expected)
    throw head.error(`expected ${expected} more numbers for ${sites} sites and ${customers} customers`, numbers.length);
  const demandAt = (customer: number): number => 2 * sites + customer * (sites + 1);
  const laneRates = Array.from({ length: sites * customers }, (_, lane) => {
    const [customer, site] = [Math.floor(lane / sites), lane % sites];
    const costPerUnit = numbers[demandAt(customer) + 1 + site] / (numbers[demandAt(customer)] || Infinity);
    const [source, destination] = [`site-${site + 1}`, `customer-${customer + 1}`];
    const unitDimensionCosts = [{ dimensionIds: [], dimensionCoefficients: [], costPerUnit }];
    return {
      id: `${site + 1}-${customer + 1}`,
      source,
      destination,
      productIds: [],
      productGroupIds: [],
      unitDimensionCosts,
      flowConstraints: [],
    };
  });
  // One unit short or over must cost more than opening any site and moving that unit by way of all of them.
  const dearestUnit = laneRates.reduce(
    (most, { unitDimensionCosts: [{ costPerUnit }] }) => Math.max(most, costPerUnit),
    1,
  );
  const dearestSite = numbers.slice(0, 2 * sites).reduce((most, cost, at) => Math.max(most, (at % 2) * cost), 0);
  const flowPenalty = dearestSite + sites * dearestUnit;
  const entry = (minRange: number, maxRange: number, fixedCosts: number[]): Node['production'] => [
    {
      productId: PRODUCT,
      dimensionRanges: [{ dimensionId: DIMENSION, minRange, maxRange, flowPenalty }],
      FixedDimensionCosts: fixedCosts.map((fixedCost) => ({ dimensionIds: [], fixedCost })),
      unitDimensionCosts: [],
    },
  ];
  const plain = {
    geocode: NOWHERE,
    production: [],
    consumption: [],
    productFlows: [],
    allowableSources: [],
    flowConstraints: [],
    productTransforms: [],
  };
  const nodes = [
    ...Array.from({ length: sites }, (_, i) => ({
      ...plain,
      id: `site-${i + 1}`,
      production: entry(0, numbers[2 * i], [numbers[2 * i + 1]]),
    })),
    ...Array.from({ length: customers }, (_, i) => ({
      ...plain,
      id: `customer-${i + 1}`,
      consumption: entry(numbers[demandAt(i)], numbers[demandAt(i)], []),
    })),
  ];
  const productGroups = [{ productId: PRODUCT, productGroupId: PRODUCT, productSpecification: [] }];
  return {
    model: {
      dimensions: { userDimensions: [{ id: DIMENSION, units: DIMENSION }] },
      nodes,
      laneRates,
      costModels: [],
      productGroups,
    },
  };
}
