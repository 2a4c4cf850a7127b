import { Random } from '../../../engine/random.js';
import { valueOf } from '../network.js';
import { Assayer } from './assayer.js';
import { driversOf, type Drivers } from './caps.js';
import { brokenChoices, conflictOf, runawayOf } from './diagnosis.js';
import { solveFlows, type Opening } from './flows.js';
import type { Solver, Status } from './highs.js';
import type { Ledger } from './ledger.js';
import { Master } from './master.js';
import type { Errand, Impasse } from './messages.js';
import { MixedProgram } from './mixed.js';
import { cull, descend } from './openings.js';
import { Program } from './program.js';
import { Allotter } from './sources.js';

/** Up to this many links from a gate to a column, the exact search is quick enough to go straight to. */
const FEW_LINKS = 6000;
/** Beyond this many, it gets links only to the columns that have been used. */
const MANY_LINKS = 60_000;
/** The master is dense, and no smaller than the whole with more gates than this. */
const MOST_MASTER_GATES = 600;
const TRIALS = { brief: 15, full: 150 };
/** A reserve that is a guess grows by this factor, this many times at most. */
const GROWTH = { factor: 1000, times: 3 };

/** Tells the ledger of every plan and bound, until it is over or no more can be proven. */
export function search(solver: Solver, { network, seed, start }: Errand, ledger: Ledger): Impasse | undefined {
  const drivers = driversOf(network);
  const program = new Program(network, drivers);
  if (start) ledger.offer(start);
  return drivers.isSafe
    ? searchWithin(solver, program, ledger, seed)
    : searchByGuess(solver, program, drivers, ledger, seed);
}

/** Caps the flows well above those that are cheapest with no caps or fixed costs, and raises the caps if a plan strains them. */
function searchByGuess(
  solver: Solver,
  uncapped: Program,
  drivers: Drivers,
  ledger: Ledger,
  seed: number,
): Impasse | undefined {
  const { network, gates, costs } = uncapped;
  const free = solveFlows(
    solver,
    uncapped,
    new Float64Array(gates.length).fill(1),
    new Float64Array(costs.length).fill(Infinity),
  );
  if (free.status === 'infeasible') return conflictOf(solver, uncapped);
  const amounts = uncapped.amountsOf(free.values);
  // A hard limit may force a source on a node, and so leave it none for the direction that earns.
  const isOpenEnded =
    network.choices.length === 0 || (network.limits.length === 0 && brokenChoices(network, amounts).length === 0);
  if (free.status === 'unbounded' && isOpenEnded) return runawayOf(amounts);
  if (free.status === 'optimal') ledger.raise(free.objective);
  const intakes = network.stocks.map(({ supplies }) => valueOf(supplies, amounts));
  const largest = free.status === 'optimal' ? [...intakes, ...amounts].reduce((a, b) => Math.max(a, b), 0) : 0;
  const needed = drivers.needs.reduce((sum, need) => sum + need, drivers.reserve);
  let reserve = 2 * Math.max(1, largest, needed);
  let isStrained = true;
  for (let times = 0; times <= GROWTH.times; times++, reserve *= GROWTH.factor) {
    const program = new Program(network, { ...drivers, reserve });
    const before = ledger.cost;
    ledger.suspendBound();
    const impasse = searchWithin(solver, program, ledger, seed);
    if (impasse && (ledger.amounts || times === GROWTH.times)) return ledger.amounts ? giveUp() : impasse;
    if (impasse) continue;
    if (ledger.isOver && !ledger.isProven) return undefined;
    isStrained = ledger.amounts === undefined || (ledger.cost < before && program.strainsCaps(ledger.amounts));
    // Where only the choices stand between the model and endless gain, a fixed cost could hide that gain at small caps.
    if (isStrained || (free.status === 'unbounded' && times < GROWTH.times - 1)) continue;
    ledger.confirmBound();
    return undefined;
  }
  return giveUp();

  function giveUp(): Impasse | undefined {
    return isStrained && free.status === 'unbounded' && ledger.amounts ? runawayOf(ledger.amounts) : undefined;
  }
}

function searchWithin(solver: Solver, program: Program, ledger: Ledger, seed: number): Impasse | undefined {
  const { gates, choices, network } = program;
  const assayer = new Assayer(solver, program, ledger);
  const allotter = new Allotter(assayer, new Random(seed));
  const allOpen = assayer.assay(new Float64Array(gates.length).fill(1));
  if (allOpen.cost === Infinity) return conflictOf(solver, program);
  if (choices.length > 0) allotter.round(allOpen);
  if (choices.length > 0 && !ledger.isOver) allotter.mend(allOpen);
  cull(assayer);
  descend(assayer, TRIALS.brief);
  if (choices.length > 0 && !ledger.isOver) allotter.mend(assayer.best!);

  const links = [...gates.map(({ columns }) => columns), ...choices.flatMap(({ sources }) => sources)].reduce(
    (sum, { length }) => sum + length,
    0,
  );
  if (links > FEW_LINKS) {
    const master = gates.length > 0 && gates.length <= MOST_MASTER_GATES ? new Master(assayer) : undefined;
    descend(assayer, TRIALS.full);
    if (choices.length > 0 && !ledger.isOver) allotter.mend(assayer.best!);
    if (master) roundShares(assayer, master.relax());
    master?.branch(seed);
    if (choices.length > 0 && !ledger.isOver) allotter.refine(assayer.best!);
  }
  if (ledger.isOver) return undefined;
  const status = searchExactly(assayer, allotter, seed, links > MANY_LINKS);
  if (status !== 'infeasible' || ledger.amounts) return undefined;
  return { cause: 'choices', choices: brokenChoices(network, program.amountsOf(allOpen.values)) };
}

function roundShares(assayer: Assayer, shares: Opening): void {
  for (const least of [0.5, 0.3, 0.1]) {
    const rounded = shares.map((share) => +(share >= least));
    if (!assayer.hasTried(rounded) && !assayer.ledger.isOver) assayer.assay(rounded);
  }
  descend(assayer, TRIALS.full);
}

function searchExactly(assayer: Assayer, allotter: Allotter, seed: number, isLarge: boolean): Status {
  const { solver, program, ledger, wasUsed } = assayer;
  const mixed = new MixedProgram(program, { isLinked: (column) => !isLarge || wasUsed[column] === 1 });
  if (!mixed.hasSwitches) return 'optimal';
  const start = program.choices.length > 0 ? allotter.best : assayer.best;
  const settings = { random_seed: seed, mip_rel_gap: 5e-8, mip_feasibility_tolerance: 1e-8 };
  let [counted, last]: [number, Float64Array | undefined] = [0, undefined];
  const { status, bound } = solver.solveMixed(mixed.data, settings, start && mixed.startFrom(start.values), {
    onPlan: (values) => ledger.offer(program.amountsOf(mixed.valuesOf((last = values)))),
    onProgress(rising, nodes) {
      ledger.iterations += nodes - counted;
      counted = nodes;
      ledger.raise(Math.min(rising, ledger.cost));
      return ledger.isOver;
    },
  });
  if (last) allotter.settle(mixed.blockedBy(last));
  if (status !== 'infeasible') ledger.raise(Math.min(bound, ledger.cost));
  return status;
}
