// Local search on what is open.
import { NONE } from '../../../engine/problem.js';
import type { Assay, Assayer } from './assayer.js';
import { heightOf, type Cut } from './cuts.js';

/** The share of the open gates that the first step shuts. It is halved whenever a step fails. */
const FIRST_CULL = 0.4;
/** With more swaps than this, gates are only opened or shut. */
const MOST_SWAPS = 50_000;
const LATEST_CUTS = 300;

interface Move {
  readonly shut: number;
  readonly open: number;
  /** No cut lets it cost less. */
  floor: number;
}

/** Shuts gates in droves, those that cost the most for what passes them first. */
export function cull(assayer: Assayer): void {
  const { gates } = assayer.program;
  for (let share = FIRST_CULL; assayer.best && !assayer.ledger.isOver;) {
    const { opening, values, cost } = assayer.best;
    const dearness = gates.map((gate) => gate.cost / gate.columns.reduce((sum, column) => sum + values[column], 0));
    const open = [...gates.keys()].filter((gate) => opening[gate] === 1).sort((a, b) => dearness[b] - dearness[a]);
    const shut = new Set(open.slice(0, Math.floor(share * open.length)));
    if (shut.size === 0) return;
    if (assayer.assay(opening.map((was, gate) => (shut.has(gate) ? 0 : was))).cost >= cost) share /= 2;
  }
}

/** Opens, shuts or swaps one gate at a time, always the move that the cuts leave the most hope for, until none is left. */
export function descend(assayer: Assayer, mostTrials: number): void {
  const { cuts, ledger, program } = assayer;
  const fixedCost = (gate: number): number => program.gates[gate]?.cost ?? 0;
  let [centre, moves, known]: [Assay | undefined, Move[], number] = [undefined, [], 0];
  for (let trials = 0; assayer.best && trials < mostTrials && !ledger.isOver;) {
    if (centre !== assayer.best)
      [centre, moves, known] = [assayer.best, movesFrom(assayer.best), Math.max(0, cuts.length - LATEST_CUTS)];
    const { opening, cost } = centre;
    const fixed = assayer.fixedCostOf(opening);
    const lift = (cut: Cut): void => {
      const base = heightOf(cut, opening) + fixed;
      const change = (gate: number): number => (gate === NONE ? 0 : cut.slopes[gate] + fixedCost(gate));
      for (const move of moves) move.floor = Math.max(move.floor, base + change(move.open) - change(move.shut));
      moves = moves.filter(({ floor }) => floor < cost - 1e-9 * Math.abs(cost));
    };
    while (known < cuts.length) lift(cuts[known++]);
    if (moves.length === 0) return;
    const move = moves.reduce((best, other) => (other.floor < best.floor ? other : best));
    moves = moves.filter((other) => other !== move);
    const next = opening.map((was, gate) => (gate === move.shut ? 0 : gate === move.open ? 1 : was));
    if (assayer.hasTried(next)) continue;
    assayer.assay(next);
    trials++;
  }
}

function movesFrom({ opening }: Assay): Move[] {
  const [closed, opened] = [0, 1].map((share) => [...opening.keys()].filter((gate) => opening[gate] === share));
  const moveOf = (shut: number, open: number): Move => ({ shut, open, floor: -Infinity });
  const swaps =
    closed.length * opened.length > MOST_SWAPS
      ? []
      : opened.flatMap((shut) => closed.map((open) => moveOf(shut, open)));
  return [...opened.map((gate) => moveOf(gate, NONE)), ...closed.map((gate) => moveOf(NONE, gate)), ...swaps];
}
