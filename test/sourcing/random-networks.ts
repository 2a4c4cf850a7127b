import { Random } from '../../src/engine/random.js';
import { hard, lane, network, node, range, rate } from './support.js';

/** Two plants, two warehouses and three customers. A third of them are plain; the rest may have every feature. */
export function randomNetwork(seed: number): any {
  const random = new Random(seed);
  const pick = <T>(...items: T[]) => items[random.below(items.length)];
  const oddity = pick(0, 0.08, 0.2);
  const isOdd = () => random.chance(oddity);
  const dimension = () => pick('weight', 'weight', 'pallets');
  const price = () =>
    rate(isOdd() && random.chance(0.3) ? -1 - random.below(9) : random.below(8), ...pick([], [dimension()]));
  const constraints = () => (isOdd() ? hard(pick(0, 0, 6), pick(8, 30, 1e9), dimension()) : undefined);
  let [charges, choices] = [4, 2];
  const fixed = (chance: number) =>
    random.chance(chance) && charges-- > 0
      ? [{ dimensionIds: pick([], [dimension()]), fixedCost: 10 * random.below(20) }]
      : [];
  const block = (chance: number) => ({
    dimensionRanges: random.chance(0.6)
      ? [range(isOdd() ? 15 + random.below(40) : 0, 55 + random.below(30), pick(0, 3, 40, 1e4), dimension())]
      : [],
    unitDimensionCosts: price(),
    FixedDimensionCosts: fixed(chance),
  });
  const some = (chance: number, make: () => object) =>
    ['a', 'b'].filter(() => random.chance(chance)).map((productId) => ({ productId, ...make() }));
  const demand = () => {
    const least = 5 + random.below(30);
    const revenue = isOdd() ? rate(-20) : [];
    return {
      dimensionRanges: [range(least, pick(least, least + 9, 1e9), pick(12, 30, 1e4), dimension())],
      unitDimensionCosts: revenue,
      FixedDimensionCosts: fixed(oddity),
    };
  };
  const item = (productId: string) => {
    const { FixedDimensionCosts: fixedDimensionCosts, ...rest } = block(0.2);
    return { productId, productRatio: 1 + random.below(4), fixedDimensionCosts, ...rest };
  };
  const transforms = () =>
    isOdd()
      ? [{ productTransformId: 't', inputItems: [item('a')], outputItems: pick([item('b')], [item('b'), item('c')]) }]
      : [];
  const limit = () => (random.chance(0.4) && choices-- > 0 ? pick(1, 1, 2) : undefined);
  const extras = () => ({
    productTransforms: transforms(),
    flowConstraints: constraints(),
    productFlows: some(oddity, () => block(0.3)),
  });
  const nodes = [
    ...['W1', 'W2'].map((id) =>
      node(id, {
        flow: block(0.9),
        consumption: some(oddity, demand),
        production: some(oddity / 2, () => block(0.3)),
        maximumSources: isOdd() ? limit() : undefined,
        ...extras(),
      }),
    ),
    ...['P1', 'P2'].map((id) =>
      node(id, {
        production: [
          { productId: 'a', ...block(0.4) },
          ...some(0.6, () => block(0.2)).filter(({ productId }) => productId === 'b'),
        ],
        ...extras(),
      }),
    ),
    ...['C1', 'C2', 'C3'].map((id) =>
      node(id, {
        consumption: [...some(0.8, demand), { productId: 'c', unitDimensionCosts: rate(1) }],
        maximumSources: limit(),
        allowableSources: isOdd() ? ['W1', 'P1'] : undefined,
        ...extras(),
      }),
    ),
  ];
  const links = [
    'P1 W1',
    'P1 W2',
    'P2 W1',
    'P2 W2',
    'P1 C1',
    ...['W1 W2', 'W2 W1', 'C1 C2', 'P1 W1'].filter(() => random.chance(2 * oddity)),
  ];
  const lanes = links.map((link, i) =>
    lane(...(link.split(' ') as [string, string]), 0, {
      id: `lane ${i}`,
      unitDimensionCosts: price(),
      productIds: isOdd() ? ['a'] : undefined,
      flowConstraints: constraints(),
    }),
  );
  const costModels = ['W1', 'W2'].map((source) => ({
    id: source,
    source,
    unitDimensionCosts: price(),
    flowConstraints: constraints(),
  }));
  const model = network(nodes, lanes, ['a', 'b', 'c'], { costModels });
  model.productGroups[0].productSpecification = [
    { baseDimension: 'weight', targetDimension: ['pallets'], targetPerBase: [pick(0.25, 2)] },
  ];
  model.productGroups[1].productSpecification = pick(
    [],
    [{ baseDimension: 'weight', targetDimension: [], targetPerBase: [] }],
  );
  return model;
}
