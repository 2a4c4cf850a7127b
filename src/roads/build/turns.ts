import { NONE } from '../../engine/problem.js';
import { reverseOf, type Arcs } from '../network.js';
import { LOCAL_ENTRY, weightOf } from '../weight.js';
import { WayFlag } from './extract.js';
import type { Streets } from './streets.js';
import type { TurnRules } from './turn-rules.js';

/** A fork that bends less than this many degrees is taken without slowing. */
const GENTLE_ANGLE = 25;
const NO_EXITS = new Int32Array(0);

/** Every allowed turn, by the state that it is made from. */
export function listTurns(streets: Streets, rules: TurnRules): Arcs {
  const start = new Int32Array(rules.stateCount + 1);
  const exitsOf = (edge: number): Int32Array => (streets.edgeWeight[edge] < Infinity ? streets.after(edge) : NO_EXITS);
  let most = 0;
  for (let state = 0; state < rules.stateCount; state++) most += exitsOf(rules.edgeOf(state)).length;
  const other = new Int32Array(most);
  const weight = new Float64Array(most);
  let count = 0;
  for (let state = 0; state < rules.stateCount; state++) {
    const edge = rules.edgeOf(state);
    for (const exit of exitsOf(edge)) {
      const next = isPossible(streets, edge, exit) ? rules.next(state, exit) : NONE;
      if (next === NONE) continue;
      other[count] = next;
      weight[count++] = streets.edgeWeight[edge] + turnWeight(streets, edge, exit);
    }
    start[state + 1] = count;
  }
  return { start, other: other.subarray(0, count), weight: weight.subarray(0, count) };
}

/** A vehicle turns round at a junction or where a two-way road ends, as at a quay, but not where one merely joins the next. */
function isPossible(streets: Streets, edge: number, exit: number): boolean {
  const node = streets.headOf(edge);
  const isBarred = streets.usage.barriers.has(node);
  if (exit !== reverseOf(edge)) return !isBarred;
  const isQuay = (next: number): boolean => streets.has(next, WayFlag.ferry) && !streets.has(edge, WayFlag.ferry);
  const goesOn = (next: number): boolean =>
    next !== exit && !isQuay(next) && streets.edgeWeight[reverseOf(next)] < Infinity;
  return isBarred || streets.degree[node] > 2 || !streets.after(edge).some(goesOn);
}

function turnWeight(streets: Streets, edge: number, exit: number): number {
  const { turnSeconds, uTurnSeconds, boardingSeconds } = streets.usage.profile;
  if (exit === reverseOf(edge)) return weightOf(uTurnSeconds, 0);
  const enters = (flag: number): boolean => streets.has(exit, flag) && !streets.has(edge, flag);
  const angle = streets.degree[streets.headOf(edge)] > 2 ? Math.abs(streets.angle(edge, exit)) : 0;
  const turning = (turnSeconds * Math.max(0, angle - GENTLE_ANGLE)) / (90 - GENTLE_ANGLE);
  return (
    weightOf(turning + (enters(WayFlag.ferry) ? boardingSeconds : 0), 0) + (enters(WayFlag.local) ? LOCAL_ENTRY : 0)
  );
}
