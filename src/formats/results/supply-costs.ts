import type { SolutionResponse, SolutionResponse_NodeFlow as NodeFlow } from '../../gen/dray/sourcing/v1/sourcing.js';

/** A sourcing plan's objective by kind, less the kinds that cost nothing. */
export function supplyCosts({
  assignments,
  nodeFlows,
  nodeProductTransformAssignments,
}: SolutionResponse): { name: string; value: number }[] {
  const items = nodeProductTransformAssignments.flatMap(({ inputItems, outputItems }) => [
    ...inputItems,
    ...outputItems,
  ]);
  const sum = <Row>(rows: readonly Row[], valueOf: (row: Row) => number): number =>
    rows.reduce((total, row) => total + valueOf(row), 0);
  const atNodes = (valueOf: (node: NodeFlow) => number): number => sum(nodeFlows, valueOf);
  return [
    { name: 'Transport by lanes', value: sum(assignments, (it) => (it.laneRateId === undefined ? 0 : it.cost)) },
    { name: 'Transport by cost models', value: sum(assignments, (it) => (it.laneRateId === undefined ? it.cost : 0)) },
    {
      name: 'Fixed costs',
      value: atNodes((it) => it.fixedCost + it.productFixedCost) + sum(items, (it) => it.fixedCost),
    },
    { name: 'Production', value: atNodes((it) => it.productionCost) },
    { name: 'Transforms', value: sum(items, (it) => it.cost) },
    { name: 'Handling, with its penalties', value: atNodes((it) => it.flowCost + it.productFlowCost) },
    { name: 'Consumption', value: atNodes((it) => it.consumptionCost) },
    {
      name: 'Other penalties',
      value: atNodes((it) => it.productionPenalty + it.consumptionPenalty) + sum(items, (it) => it.penaltyCost),
    },
  ].filter(({ value }) => value !== 0);
}
