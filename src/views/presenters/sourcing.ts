import { DrayError } from '../../base/errors.js';
import { supplyCosts } from '../../formats/results/supply-costs.js';
import { InternalDimension_eMeasurementUnit as Unit } from '../../gen/dray/routing/v1/model.js';
import type { Model, Node, SolutionResponse, SolveRequest } from '../../gen/dray/sourcing/v1/sourcing.js';
import { registerOf, type Register } from '../../models/sourcing/register.js';
import { shortestFloat } from '../../schema/to-json.js';
import { pack, SHAPE_DEGREES, type Point } from '../path.js';
import type { PlanView, Role, Supply } from '../types.js';
import { rounded, type Presenter } from './presenter.js';

/** The scene's sites are the nodes. It has no vehicles or tasks. */
export class SourcingPresenter implements Presenter {
  readonly scene: Presenter['scene'];
  private readonly register: Register;

  constructor(readonly request: SolveRequest & { readonly model: Model }) {
    const { nodes, dimensions, productGroups } = request.model;
    const sites = nodes.map(({ id, geocode }) => ({
      name: id,
      point: [shortestFloat(geocode.longitude), shortestFloat(geocode.latitude)] as const,
    }));
    this.register = registerOf(request.model);
    this.scene = {
      model: 'sourcing',
      ground: new Set(sites.map(({ point }) => point.join())).size > 1 ? 'globe' : 'none',
      time: 'none',
      distanceUnit:
        dimensions.distanceConfig && (dimensions.distanceConfig.measurementUnit === Unit.MILES ? 'mi' : 'km'),
      measures: [],
      sites,
      vehicles: [],
      tasks: [],
      network: { products: productGroups.map(({ productId }) => productId), roles: nodes.map(roleOf) },
      canPin: false,
      pins: [],
    };
  }

  async plan(response: SolutionResponse): Promise<PlanView> {
    const { progress, objective, lowerBound, optimalityGap, history, warnings } = response;
    const known = (value: number | undefined): number | null => (Number.isFinite(value) ? value! : null);
    const supply = {
      bound: known(history.at(-1)?.lowerBound ?? lowerBound),
      gap: known(optimalityGap),
      history: history.map((it) => [it.elapsedSeconds, it.objective, known(it.lowerBound)] as const),
      links: this.linksOf(response),
      nodes: this.nodesOf(response),
    };
    return {
      cost: progress?.objective ?? objective,
      penalties: 0,
      costs: supplyCosts(response),
      routes: [],
      leftOut: [],
      warnings,
      supply,
    };
  }

  revised(): never {
    throw new DrayError('invalid', [
      { path: '', message: 'a sourcing plan cannot be changed by hand; change the model' },
    ]);
  }

  private linksOf({ assignments, routes, geometrySequence }: SolutionResponse): Supply['links'] {
    const { nodes, products } = this.register;
    const keyOf = (from: string, to: string): string => `${nodes.indexOf(from)} ${nodes.indexOf(to)}`;
    const pieces = geometrySequence.map(({ x, y }) => x.map((longitude, i): Point => [longitude, y[i]]));
    const shapes = new Map(
      routes.map((it) => [
        keyOf(it.fromId, it.toId),
        pack(
          it.geometrySequence.flatMap((piece) => pieces[piece]),
          SHAPE_DEGREES,
        ),
      ]),
    );
    const links = new Map<string, Supply['links'][number]>();
    for (const { source, destination, productId, amount, cost, distance } of assignments) {
      const key = keyOf(source, destination);
      const loads = [
        ...(links.get(key)?.loads ?? []),
        { product: products.indexOf(productId), amount: rounded(amount), cost: rounded(cost) },
      ];
      links.set(key, {
        from: nodes.indexOf(source),
        to: nodes.indexOf(destination),
        distance: rounded(distance),
        loads,
        shape: shapes.get(key),
      });
    }
    return [...links.values()];
  }

  private nodesOf({ nodeFlows, nodeProductTransformAssignments }: SolutionResponse): Supply['nodes'] {
    const nodes = nodeFlows.map((it) => ({
      produced: rounded(it.productionAmount),
      consumed: rounded(it.consumptionAmount),
      fixedCost: it.fixedCost + it.productFixedCost,
      unitCost: it.flowCost + it.productFlowCost + it.productionCost + it.consumptionCost,
      penalty: it.productionPenalty + it.consumptionPenalty,
    }));
    for (const { nodeId, inputItems, outputItems } of nodeProductTransformAssignments) {
      const node = nodes[this.register.nodes.indexOf(nodeId)];
      for (const { fixedCost, cost, penaltyCost } of [...inputItems, ...outputItems]) {
        node.fixedCost += fixedCost;
        node.unitCost += cost;
        node.penalty += penaltyCost;
      }
    }
    return nodes;
  }
}

function roleOf({ production, consumption, productTransforms }: Node): Role {
  if (production.length + productTransforms.length > 0) return 'plant';
  return consumption.length > 0 ? 'customer' : 'warehouse';
}
