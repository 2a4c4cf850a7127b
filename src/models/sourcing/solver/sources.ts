// Makes flows keep each node's limit on sources.
import type { Random } from '../../../engine/random.js';
import { gapOf, LEAST_AMOUNT } from '../costing.js';
import type { Choice } from '../network.js';
import type { Assay, Assayer } from './assayer.js';
import { boundsAt, solveFlows, type Opening } from './flows.js';
import type { Solution } from './highs.js';
import { MixedProgram } from './mixed.js';

/** How many nodes a neighbourhood frees, and how many further sources each is offered. */
const FREED = { nodes: 100, sources: 2 };
const NEIGHBOURHOOD = {
  mip_rel_gap: 1e-4,
  mip_max_nodes: 20,
  mip_allow_restart: false,
  mip_heuristic_run_feasibility_jump: false,
};
/** The search ends this close to the flows that may split, or once so many steps have each closed less than that share. */
const CLOSE = 1e-4;
const PATIENCE = 2;
const LEAST_GAIN = 0.1;

/** Its columns. */
type Source = readonly number[];

/** Flows that keep the choices. */
export interface Allotment {
  readonly cost: number;
  readonly values: Float64Array;
}

export class Allotter {
  best: Allotment | undefined;

  constructor(
    private readonly assayer: Assayer,
    private readonly random: Random,
  ) {}

  /** Keeps each node's largest sources. */
  round({ values }: Assay): Allotment | undefined {
    const isBlocked = new Uint8Array(values.length);
    for (const choice of this.assayer.program.choices) block(isBlocked, bySize(choice, values).slice(choice.most));
    return this.settle(isBlocked);
  }

  /** The cheapest flows in the columns that are not blocked, which must keep the choices. */
  settle(isBlocked: Uint8Array): Allotment | undefined {
    const { program, ledger } = this.assayer;
    const { status, values } = this.flows(new Float64Array(program.gates.length).fill(1), isBlocked);
    return status === 'optimal' ? this.note(ledger.offer(program.amountsOf(values)), values) : undefined;
  }

  private note(cost: number, values: Float64Array): Allotment {
    if (cost < (this.best?.cost ?? Infinity)) this.best = { cost, values };
    return { cost, values };
  }

  /** Has the solver choose for just the nodes that the opening's cheapest flows split, which are few. */
  mend(assay: Assay): Allotment | undefined {
    const isSplit = (choice: number): boolean => isSplitIn(this.assayer.program.choices[choice], assay.values);
    const split = [...this.assayer.program.choices.keys()].filter(isSplit);
    const offers = new Map(split.map((choice) => [choice, this.assayer.program.choices[choice].sources]));
    return (
      (split.length <= FREED.nodes && this.choose(assay.opening, assay.values, offers, undefined)) || this.round(assay)
    );
  }

  /** Again and again frees the nodes that are off their cheapest source, and some that could change source for little. */
  refine(assay: Assay): void {
    const { program, ledger } = this.assayer;
    const { choices, caps } = program;
    const upper = boundsAt(program, assay.opening);
    const reduced = program.matrix.reducedCosts(program.costs, this.flows(assay.opening).duals);
    const priceOf = (columns: Source): number =>
      columns.reduce((least, it) => (upper[it] > 0 ? Math.min(least, reduced[it] * caps[it]) : least), Infinity);
    const ranked = choices.map(({ sources }) => sources.toSorted((a, b) => priceOf(a) - priceOf(b) || 0));
    let current = this.mend(assay);
    for (
      let failures = 0;
      current && failures < PATIENCE && gapOf(current.cost, assay.cost) > CLOSE && !ledger.isOver;
    ) {
      const { values, cost } = current;
      const held = choices.map((choice) => usedSources(choice, values));
      const keys = choices.map(({ most }, i) => {
        const isAstray =
          held[i].length === 0 ||
          held[i].some((source) => priceOf(source) > LEAST_AMOUNT) ||
          isSplitIn(choices[i], assay.values);
        return isAstray ? -this.random.next() : priceOf(ranked[i][most]) * (0.3 + this.random.next());
      });
      const freed = [...choices.keys()].sort((a, b) => keys[a] - keys[b] || 0).slice(0, FREED.nodes);
      const offers = new Map(
        freed.map((i) => [i, [...held[i], ...ranked[i].slice(0, choices[i].most + FREED.sources)]]),
      );
      const next = this.choose(assay.opening, values, offers, values);
      if (!next || next.cost - assay.cost > (1 - LEAST_GAIN) * (cost - assay.cost)) failures++;
      if (next && next.cost < cost) current = next;
    }
  }

  /** The nodes that are offered nothing keep the sources that they have in `values`. */
  private choose(
    opening: Opening,
    values: Float64Array,
    offers: ReadonlyMap<number, readonly Source[]>,
    start: Float64Array | undefined,
  ): Allotment | undefined {
    const { solver, program } = this.assayer;
    const isBlocked = Uint8Array.from(boundsAt(program, opening), (most) => +(most === 0));
    const held = new Float64Array(values.length).fill(NaN);
    program.choices.forEach((choice, index) => {
      const allowed = offers.get(index) ?? usedSources(choice, values);
      block(
        isBlocked,
        choice.sources.filter((source) => !allowed.includes(source)),
      );
      // What ends at a customer may as well stay as it is, which leaves the solver next to nothing to carry along.
      for (const column of offers.has(index) ? [] : allowed.flat())
        if (program.isFinal(column)) held[column] = values[column];
    });
    const mixed = new MixedProgram(program, { opening, isBlocked, held });
    if (!mixed.hasSwitches) return this.settle(isBlocked);
    let found: Float64Array | undefined;
    const settings = { ...NEIGHBOURHOOD, random_seed: this.random.below(2 ** 31) };
    solver.solveMixed(mixed.data, settings, start && mixed.startFrom(start), {
      onPlan: (plan) => (found = plan),
      onProgress: () => false,
    });
    return found && this.settle(mixed.blockedBy(found));
  }

  private flows(opening: Opening, isBlocked?: Uint8Array): Solution {
    const { solver, program, ledger } = this.assayer;
    ledger.iterations++;
    return solveFlows(solver, program, opening, boundsAt(program, opening, isBlocked));
  }
}

function bySize({ sources }: Choice, values: Float64Array): Source[] {
  return sources.toSorted((a, b) => amountOn(b, values) - amountOn(a, values));
}

function isSplitIn(choice: Choice, values: Float64Array): boolean {
  return usedSources(choice, values).length > choice.most;
}

function usedSources({ sources }: Choice, values: Float64Array): Source[] {
  return sources.filter((source) => amountOn(source, values) >= LEAST_AMOUNT);
}

function amountOn(columns: Source, values: Float64Array): number {
  return columns.reduce((sum, column) => sum + values[column], 0);
}

function block(isBlocked: Uint8Array, sources: readonly Source[]): void {
  for (const columns of sources) for (const column of columns) isBlocked[column] = 1;
}
