import { remembered } from '../../base/memo.js';
import { NONE } from '../../engine/problem.js';
import type { FlowDimensionalConstraint, Model, Node } from '../../gen/dray/sourcing/v1/sourcing.js';
import type { Place } from '../place.js';
import type { BlockFields } from './check-terms.js';
import {
  addTerm,
  combine,
  noTerms,
  type Block,
  type Choice,
  type Limit,
  type Network,
  type Stock,
  type Terms,
} from './network.js';
import type { Amount, Rates } from './rates.js';
import type { Register } from './register.js';
import type { MeasuredArc } from './survey.js';

/** One product at one node, with the block of each of its entries. */
export interface Holding {
  readonly product: number;
  readonly inflow: Terms;
  readonly outflow: Terms;
  readonly made: Terms;
  readonly used: Terms;
  produced?: Terms;
  consumed?: Terms;
  readonly blocks: Partial<Record<EntryField, number>>;
}

export interface Site {
  /** By product. */
  readonly holdings: Map<number, Holding>;
  /** Its block, if it has one. */
  flow?: number;
  /** Each with its column and the blocks of its items. */
  readonly transforms: { readonly column: number; readonly inputItems: number[]; readonly outputItems: number[] }[];
}

/** A network, and what its numbers stand for. */
export interface Compiled {
  readonly network: Network;
  /** The first columns. */
  readonly flows: readonly { readonly arc: MeasuredArc; readonly product: number }[];
  /** By node. */
  readonly sites: readonly Site[];
  /** Where each of the network's things is in the request. */
  readonly places: Readonly<Record<'columns' | 'blocks' | 'limits' | 'choices', (index: number) => Place>>;
}

const ENTRY_FIELDS = ['production', 'consumption', 'productFlows'] as const;
type EntryField = (typeof ENTRY_FIELDS)[number];

export function compile(
  place: Place,
  model: Model,
  register: Register,
  rates: Rates,
  arcs: readonly MeasuredArc[],
): Compiled {
  return new Compiler(place, model, register, rates, arcs).compiled();
}

class Compiler {
  private readonly flows: Compiled['flows'];
  private readonly sites: Site[];
  private readonly stocks: Stock[] = [];
  private readonly blocks: Block[] = [];
  private readonly limits: Limit[] = [];
  private readonly choices: Choice[] = [];
  /** Those of the columns begin after the flows. */
  private readonly places: Record<keyof Compiled['places'], Place[]> = {
    columns: [],
    blocks: [],
    limits: [],
    choices: [],
  };

  constructor(
    private readonly place: Place,
    private readonly model: Model,
    private readonly register: Register,
    private readonly rates: Rates,
    arcs: readonly MeasuredArc[],
  ) {
    this.flows = arcs.flatMap((arc) => arc.products.map((product) => ({ arc, product })));
    this.sites = model.nodes.map(() => ({ holdings: new Map(), transforms: [] }));
  }

  compiled(): Compiled {
    const { flows, sites, stocks, blocks, limits, choices, places, model, place } = this;
    const byRates = new Map<object, number[]>();
    flows.forEach(({ arc, product }, column) => {
      addTerm(this.holding(arc.from, product).outflow, column, 1);
      addTerm(this.holding(arc.to, product).inflow, column, 1);
      if (arc.rates.flowConstraints.length > 0) remembered(byRates, arc.rates, () => []).push(column);
    });
    for (const field of ['laneRates', 'costModels'] as const) {
      model[field].forEach((rates, index) =>
        this.addLimits(place.at(field, index, rates.id), rates.flowConstraints, byRates.get(rates) ?? []),
      );
    }
    model.nodes.forEach((node, index) => this.addNode(place.at('nodes', index, node.id), node, index));
    const arcCosts = new Float64Array(flows.length + places.columns.length);
    flows.forEach(
      ({ arc, product }, column) =>
        (arcCosts[column] = this.rates.unitCost(arc.rates.unitDimensionCosts, product, arc)),
    );
    const transforms = sites.flatMap((site) =>
      site.transforms.map(({ outputItems }) => ({ outputs: outputItems.length })),
    );
    const placeOfArc = ({ lane, costModel }: MeasuredArc): Place =>
      lane === NONE
        ? place.at('costModels', costModel, model.costModels[costModel].id)
        : place.at('laneRates', lane, model.laneRates[lane].id);
    return {
      network: { arcCosts, stocks, transforms, blocks, limits, choices },
      flows,
      sites,
      places: {
        columns: (column) =>
          column < flows.length ? placeOfArc(flows[column].arc) : places.columns[column - flows.length],
        blocks: (block) => places.blocks[block],
        limits: (limit) => places.limits[limit],
        choices: (choice) => places.choices[choice],
      },
    };
  }

  private addNode(place: Place, node: Node, index: number): void {
    const site = this.sites[index];
    this.addTransforms(place, node, index);
    const entries = new Map<Holding, Partial<Record<EntryField, { at: Place; entry: BlockFields }>>>();
    for (const field of ENTRY_FIELDS) {
      node[field].forEach((entry, i) => {
        const holding = this.holding(index, this.register.products.indexOf(entry.productId));
        entries.set(holding, { ...entries.get(holding), [field]: { at: place.at(field, i), entry } });
      });
    }
    const inflows: Amount[] = [];
    for (const holding of site.holdings.values()) {
      const own = entries.get(holding) ?? {};
      const { supplies, uses, balancesItself } = this.balance(holding, own.production?.at, own.consumption?.at);
      const { product, produced, consumed } = holding;
      // What arrives also leaves, and each arc that leaves can be bounded by its own demand.
      const throughput = combine([
        [uses, 1],
        [consumed, 1],
      ]);
      for (const [field, terms] of [
        ['production', produced],
        ['consumption', consumed],
        ['productFlows', throughput],
      ] as const) {
        if (own[field])
          holding.blocks[field] = this.addBlock(own[field].at, own[field].entry, [{ product, terms: terms! }]);
      }
      inflows.push({
        product,
        terms:
          holding.made.columns.length > 0
            ? combine([
                [holding.inflow, 1],
                [produced, 1],
              ])
            : throughput,
      });
      this.stocks.push({
        supplies,
        uses,
        produced,
        consumed,
        balancesItself,
        demand: holding.blocks.consumption ?? NONE,
      });
    }
    if (node.flow) site.flow = this.addBlock(place.at('flow'), node.flow, inflows);
    const incoming = [...site.holdings.values()].flatMap(({ inflow }) => inflow.columns);
    this.addLimits(place, node.flowConstraints, incoming);
    this.addChoice(place.at('maximumSources'), node.maximumSources ?? NONE, incoming);
  }

  private addTransforms(place: Place, { productTransforms }: Node, node: number): void {
    productTransforms.forEach((transform, index) => {
      const at = place.at('productTransforms', index, transform.productTransformId);
      const column = this.addColumn(at);
      const [inputItems, outputItems] = (['inputItems', 'outputItems'] as const).map((field) =>
        transform[field].map((item, i) => {
          const product = this.register.products.indexOf(item.productId);
          addTerm(this.holding(node, product)[field === 'inputItems' ? 'used' : 'made'], column, item.productRatio);
          return this.addBlock(at.at(field, i), item, [
            { product, terms: { columns: [column], coefs: [item.productRatio] } },
          ]);
        }),
      );
      this.sites[node].transforms.push({ column, inputItems, outputItems });
    });
  }

  /** Sets what the holding produces and consumes. A plain customer or plant needs no column for that, nor a row. */
  private balance(
    holding: Holding,
    production: Place | undefined,
    consumption: Place | undefined,
  ): Pick<Stock, 'supplies' | 'uses' | 'balancesItself'> {
    const supplies = combine([
      [holding.inflow, 1],
      [holding.made, 1],
    ]);
    const uses = combine([
      [holding.outflow, 1],
      [holding.used, 1],
    ]);
    const isSink = consumption !== undefined && uses.columns.length === 0;
    const isSource = production !== undefined && consumption === undefined && supplies.columns.length === 0;
    const ownColumn = (at: Place | undefined): Terms | undefined => at && { columns: [this.addColumn(at)], coefs: [1] };
    holding.produced = isSource ? uses : ownColumn(production);
    holding.consumed = isSink
      ? combine([
          [supplies, 1],
          [holding.produced, 1],
        ])
      : ownColumn(consumption);
    return { supplies, uses, balancesItself: isSink || isSource };
  }

  private addLimits(place: Place, constraints: readonly FlowDimensionalConstraint[], columns: number[]): void {
    constraints.forEach((constraint, index) => {
      const coefs = columns.map((column) =>
        this.rates.weight(constraint, this.flows[column].product, this.flows[column].arc),
      );
      this.limits.push({ terms: combine([[{ columns, coefs }, 1]]), min: constraint.flowMin, max: constraint.flowMax });
      this.places.limits.push(place.at('flowConstraints', index));
    });
  }

  private addChoice(place: Place, most: number, incoming: readonly number[]): void {
    if (most < 1) return;
    const sources = new Map<number, number[]>();
    for (const column of incoming) remembered(sources, this.flows[column].arc.from, () => []).push(column);
    if (sources.size <= most) return;
    this.choices.push({ most, sources: [...sources.values()] });
    this.places.choices.push(place);
  }

  private addColumn(place: Place): number {
    return this.flows.length + this.places.columns.push(place) - 1;
  }

  private addBlock(place: Place, fields: BlockFields, amounts: readonly Amount[]): number {
    this.places.blocks.push(place);
    return this.blocks.push(this.rates.block(fields, amounts)) - 1;
  }

  private holding(node: number, product: number): Holding {
    const make = (): Holding => ({
      product,
      inflow: noTerms(),
      outflow: noTerms(),
      made: noTerms(),
      used: noTerms(),
      blocks: {},
    });
    return remembered(this.sites[node].holdings, product, make);
  }
}
