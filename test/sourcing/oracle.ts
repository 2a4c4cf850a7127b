// The cheapest plan by enumeration: a plain linear program, with no caps, for each choice of fixed costs and sources.
import { createRequire } from 'node:module';

const highs = await createRequire(import.meta.url)('highs')();

/** By variable. */
type Sum = Record<string, number>;
type Amounts = [product: string, sum: Sum][];

const add = (...parts: [Sum, number][]): Sum => {
  const total: Sum = {};
  for (const [sum, factor] of parts)
    for (const [name, coef] of Object.entries(sum)) total[name] = (total[name] ?? 0) + factor * coef;
  return total;
};
const text = (sum: Sum) =>
  ['0 nil', ...Object.entries(sum).map(([name, coef]) => `${coef < 0 ? '-' : '+'} ${Math.abs(coef)} ${name}`)].join(
    ' ',
  );
const subsets = <T>(items: T[]): T[][] =>
  items.reduce((all: T[][], item) => [...all, ...all.map((it) => [...it, item])], [[]]);

/** Infinity if no plan keeps the hard limits, and -Infinity if there is no cheapest. The model measures no roads. */
export function enumerate(model: any): number {
  const products: string[] = model.productGroups.map((it: any) => it.productId);
  const kappa = (product: string, dimension: string) => {
    const [spec] = model.productGroups[products.indexOf(product)].productSpecification ?? [];
    return !spec || spec.baseDimension === dimension
      ? 1
      : (spec.targetPerBase[spec.targetDimension.indexOf(dimension)] ?? 0);
  };
  const unit = (costs: any[] = [], product: string) =>
    costs.reduce(
      (sum, it) =>
        sum + it.dimensionIds.reduce((cost: number, id: string) => cost * kappa(product, id), it.costPerUnit),
      0,
    );
  const rows: string[] = [];
  const charges: { cost: number; sum: Sum }[] = [];
  let [objective, count]: [Sum, number] = [{}, 0];
  const variable = (cost = 0): Sum => {
    objective[`v${++count}`] = cost;
    return { [`v${count}`]: 1 };
  };
  const weigh = (amounts: Amounts, weight: (product: string) => number) =>
    add(...amounts.map(([product, sum]): [Sum, number] => [sum, weight(product)]));
  const block = (it: any, amounts: Amounts) => {
    objective = add([objective, 1], [weigh(amounts, (product) => unit(it.unitDimensionCosts, product)), 1]);
    for (const { dimensionId, minRange, maxRange, flowPenalty } of it.dimensionRanges ?? []) {
      const measure = weigh(amounts, (product) => kappa(product, dimensionId));
      rows.push(
        `${text(add([measure, 1], [variable(flowPenalty), 1]))} >= ${minRange}`,
        `${text(add([measure, 1], [variable(flowPenalty), -1]))} <= ${maxRange}`,
      );
    }
    for (const { dimensionIds = [], fixedCost: cost } of it.FixedDimensionCosts ?? it.fixedDimensionCosts ?? []) {
      charges.push({
        cost,
        sum: weigh(amounts, (product) => (dimensionIds.length === 0 ? 1 : kappa(product, dimensionIds[0]))),
      });
    }
  };

  const isAllowed = ({ source, to }: any) => !to.allowableSources || to.allowableSources.includes(source);
  const arcs = [
    ...model.laneRates.flatMap((owner: any) =>
      (owner.productIds ?? products).map((product: string) => ({
        owner,
        source: owner.source,
        to: model.nodes.find(({ id }: any) => id === owner.destination),
        product,
      })),
    ),
    ...model.costModels.flatMap((owner: any) =>
      model.nodes.flatMap((to: any) =>
        to.id === owner.source
          ? []
          : (to.consumption ?? []).map(({ productId: product }: any) => ({ owner, source: owner.source, to, product })),
      ),
    ),
  ]
    .filter(isAllowed)
    .map((arc) => ({ ...arc, sum: variable(unit(arc.owner.unitDimensionCosts, arc.product)) }));
  const carried = (isIn: (arc: any) => boolean): Amounts => arcs.filter(isIn).map(({ product, sum }) => [product, sum]);
  for (const holder of [...model.laneRates, ...model.costModels, ...model.nodes]) {
    for (const { dimensionIds, flowMin, flowMax } of holder.flowConstraints ?? []) {
      const measure = text(
        weigh(
          carried((arc) => arc.owner === holder || arc.to === holder),
          (product) => kappa(product, dimensionIds[0]),
        ),
      );
      rows.push(`${measure} >= ${flowMin}`, `${measure} <= ${flowMax}`);
    }
  }

  let bans: string[][] = [[]];
  for (const node of model.nodes) {
    const entries = (list: any[] = [], sumOf: (it: any) => Sum): Amounts =>
      list.map((it) => {
        const amount: Amounts[number] = [it.productId, sumOf(it)];
        block(it, [amount]);
        return amount;
      });
    const [inflow, outflow] = [carried(({ to }) => to === node), carried(({ source }) => source === node.id)];
    const [produced, consumed] = [node.production, node.consumption].map((list) => entries(list, () => variable()));
    const [made, used]: Amounts[] = [[], []];
    for (const { inputItems, outputItems } of node.productTransforms ?? []) {
      const runs = variable();
      used.push(...entries(inputItems, (it) => add([runs, it.productRatio])));
      made.push(...entries(outputItems, (it) => add([runs, it.productRatio])));
    }
    const only = (product: string, ...lists: Amounts[]) => weigh(lists.flat(), (it) => +(it === product));
    for (const product of products)
      rows.push(
        `${text(add([only(product, inflow, produced, made), 1], [only(product, outflow, consumed, used), -1]))} = 0`,
      );
    entries(node.productFlows, ({ productId }) => only(productId, inflow, produced, made));
    if (node.flow) block(node.flow, [...inflow, ...produced]);
    const sources = [...new Set(arcs.filter(({ to }) => to === node).map(({ source }) => source))];
    if (!(node.maximumSources < sources.length)) continue;
    const banOf = (kept: string[]) =>
      `${text(
        weigh(
          carried(({ to, source }) => to === node && !kept.includes(source)),
          () => 1,
        ),
      )} = 0`;
    bans = bans.flatMap((earlier) =>
      subsets(sources)
        .filter(({ length }) => length === node.maximumSources)
        .map((kept) => [...earlier, banOf(kept)]),
    );
  }

  let least = Infinity;
  for (const paid of subsets(charges)) {
    const shut = charges.filter((it) => !paid.includes(it)).map(({ sum }) => `${text(sum)} = 0`);
    for (const banned of bans) {
      const program = `Minimize\n ${text(objective)}\nSubject To\n${[...rows, ...shut, ...banned].join('\n')}\nEnd`;
      const { Status, ObjectiveValue } = highs.solve(program, { output_flag: false, presolve: 'off' });
      if (Status === 'Unbounded') return -Infinity;
      if (Status === 'Optimal')
        least = Math.min(
          least,
          paid.reduce((sum, { cost }) => sum + cost, ObjectiveValue),
        );
    }
  }
  return least;
}
