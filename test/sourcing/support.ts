import { lastValueFrom, toArray } from 'rxjs';
import { describeFault } from '../../src/base/errors.js';
import type { RunContext } from '../../src/models/model.js';
import { sourcing } from '../../src/models/sourcing/index.js';
import { contextWith } from '../support/solve.js';

export const overTheWire = (request: any) =>
  sourcing.request.decode(sourcing.request.encode(sourcing.request.fromJson(request)));

export function updates(request: any, context: Partial<RunContext> = {}): Promise<any[]> {
  return lastValueFrom(sourcing.solve(overTheWire(request), contextWith(context)).pipe(toArray()));
}

/** Every message of a run, in full precision. */
export const stream = async (...run: Parameters<typeof updates>) =>
  (await updates(...run)).map(({ response }) => response);
export const solve = async (...run: Parameters<typeof updates>) => (await stream(...run)).at(-1);

export async function findings(request: any, context: Partial<RunContext> = {}) {
  const { errors, warnings } = await sourcing.validate(sourcing.request.fromJson(request), contextWith(context));
  return { errors: errors.map(describeFault), warnings: warnings.map(describeFault) };
}

export const range = (minRange: number, maxRange: number | string, flowPenalty = 1e6, dimensionId = 'weight') => ({
  dimensionId,
  minRange,
  maxRange,
  flowPenalty,
});
export const entry = (productId: string, ...dimensionRanges: object[]) => ({ productId, dimensionRanges });
export const node = (id: string, rest = {}) => ({ id, geocode: { longitude: 0, latitude: 0 }, ...rest });
export const rate = (costPerUnit: number, ...dimensionIds: string[]) => [{ dimensionIds, costPerUnit }];
export const lane = (source: string, destination: string, cost: number, rest = {}) => ({
  id: `${source}-${destination}`,
  source,
  destination,
  unitDimensionCosts: rate(cost),
  ...rest,
});
export const hard = (flowMin: number, flowMax: number | string, ...dimensionIds: string[]) => [
  { dimensionIds, flowMin, flowMax },
];

export function network(nodes: object[], laneRates: object[], products = ['beer'], rest = {}): any {
  return {
    dimensions: { userDimensions: ['weight', 'pallets'].map((id) => ({ id, units: id })) },
    productGroups: products.map((productId) => ({ productId, productGroupId: `all ${productId}` })),
    nodes,
    laneRates,
    ...rest,
  };
}

/** S1 and S2 each make up to 60, and C needs 100. Their lanes cost 1 and 2. */
export function twoSources(): any {
  const sources = ['S1', 'S2'].map((id) => node(id, { production: [entry('beer', range(0, 60, 1000))] }));
  return network(
    [...sources, node('C', { consumption: [entry('beer', range(100, 100, 50))] })],
    [lane('S1', 'C', 1), lane('S2', 'C', 2)],
  );
}

export const flowsOf = ({ assignments }: any) =>
  assignments.map(
    ({ source, destination, productId, amount }: any) =>
      `${source}>${destination} ${Number(amount.toFixed(4))} ${productId}`,
  );

/** Roads on which the legs are as given, in km, by the ids' positions in the model. A km takes a minute. */
export function givenRoads(model: any, kilometres: Record<string, number>): any {
  const legs = (from: readonly number[], to: readonly number[], scale: number) =>
    Float64Array.from(
      from.flatMap((a) => to.map((b) => scale * (kilometres[`${model.nodes[a].id}-${model.nodes[b].id}`] ?? Infinity))),
    );
  return {
    profiles: ['car'],
    table: async (_: unknown, from: number[], to: number[]) => ({
      metres: legs(from, to, 1000),
      seconds: legs(from, to, 60),
      strays: [],
    }),
  };
}
