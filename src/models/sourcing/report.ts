import { NONE } from '../../engine/problem.js';
import type {
  Model,
  SolutionResponse,
  SolutionResponse_Assignment as Assignment,
  SolutionResponse_NodeFlow as NodeFlow,
  SolutionResponse_NodeProductFlow as NodeProductFlow,
} from '../../gen/dray/sourcing/v1/sourcing.js';
import type { Compiled, Holding } from './compile.js';
import { costOfBlock, type BlockCost } from './costing.js';
import { valueOf, type Terms } from './network.js';

export type Tables = Pick<
  SolutionResponse,
  'assignments' | 'nodeFlows' | 'nodeProductFlows' | 'nodeProductTransformAssignments'
>;

const FREE: BlockCost = { unit: 0, fixed: 0, missed: 0, penalty: 0 };

export function reportTables(model: Model, compiled: Compiled, amounts: Float64Array): Tables {
  const { network, sites } = compiled;
  const costOf = (block: number | undefined): BlockCost =>
    block === undefined ? FREE : costOfBlock(network.blocks[block], amounts);
  const amountOf = (terms: Terms | undefined): number => (terms ? valueOf(terms, amounts) : 0);
  const rowOf = (
    nodeId: string,
    { product, inflow, outflow, produced, consumed, blocks }: Holding,
  ): NodeProductFlow => {
    const [production, consumption, flow] = [blocks.production, blocks.consumption, blocks.productFlows].map(costOf);
    return {
      nodeId,
      productId: model.productGroups[product].productId,
      inFlow: amountOf(inflow),
      outFlow: amountOf(outflow),
      flowCost: flow.unit + flow.penalty,
      fixedCost: production.fixed + consumption.fixed + flow.fixed,
      productionAmount: amountOf(produced),
      productionPenalty: production.penalty,
      productionCost: production.unit,
      consumptionAmount: amountOf(consumed),
      consumptionPenalty: consumption.penalty,
      consumptionCost: consumption.unit,
    };
  };
  const rows = sites.map(({ holdings }, node) =>
    [...holdings.values()].sort((a, b) => a.product - b.product).map((it) => rowOf(model.nodes[node].id, it)),
  );
  const nodeProductTransformAssignments = model.nodes.flatMap(({ id: nodeId, productTransforms }, node) =>
    productTransforms.map((transform, index) => {
      const own = sites[node].transforms[index];
      const [inputItems, outputItems] = (['inputItems', 'outputItems'] as const).map((field) =>
        transform[field].map(({ productId, productRatio }, i) => {
          const { unit, fixed, missed, penalty } = costOf(own[field][i]);
          return {
            productId,
            amount: productRatio * amounts[own.column],
            cost: unit,
            fixedCost: fixed,
            penaltyAmount: missed,
            penaltyCost: penalty,
          };
        }),
      );
      return { nodeId, productTransformId: transform.productTransformId, inputItems, outputItems };
    }),
  );
  return {
    assignments: assignmentsOf(model, compiled, amounts),
    nodeFlows: model.nodes.map(({ id }, node) => nodeFlowOf(id, rows[node], costOf(sites[node].flow))),
    nodeProductFlows: rows.flat(),
    nodeProductTransformAssignments,
  };
}

function assignmentsOf(
  { nodes, productGroups, laneRates, costModels }: Model,
  { flows, network }: Compiled,
  amounts: Float64Array,
): Assignment[] {
  const assignments: Assignment[] = [];
  flows.forEach(({ arc, product }, column) => {
    if (amounts[column] === 0) return;
    assignments.push({
      source: nodes[arc.from].id,
      destination: nodes[arc.to].id,
      productId: productGroups[product].productId,
      amount: amounts[column],
      cost: amounts[column] * network.arcCosts[column],
      ...(arc.lane === NONE ? { costModelId: costModels[arc.costModel].id } : { laneRateId: laneRates[arc.lane].id }),
      distance: arc.distance,
      duration: arc.time,
    });
  });
  return assignments;
}

function nodeFlowOf(nodeId: string, rows: readonly NodeProductFlow[], flow: BlockCost): NodeFlow {
  const sum = (field: Exclude<keyof NodeProductFlow, 'nodeId' | 'productId'>): number =>
    rows.reduce((total, row) => total + row[field], 0);
  return {
    nodeId,
    inFlow: sum('inFlow'),
    outFlow: sum('outFlow'),
    flowCost: flow.unit + flow.penalty,
    fixedCost: flow.fixed,
    productFlowCost: sum('flowCost'),
    productFixedCost: sum('fixedCost'),
    productionAmount: sum('productionAmount'),
    productionPenalty: sum('productionPenalty'),
    productionCost: sum('productionCost'),
    consumptionAmount: sum('consumptionAmount'),
    consumptionPenalty: sum('consumptionPenalty'),
    consumptionCost: sum('consumptionCost'),
  };
}
