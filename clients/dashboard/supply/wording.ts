import { counted, figure } from '../plan/wording.js';
import { totalOf, type SupplyBoard } from './board.js';

export function nodeFacts(board: SupplyBoard, node: number): string {
  const { inward, outward } = board.traffic.value[node];
  if (outward.length > 0) return `sends ${figure(totalOf(outward))} to ${counted(outward.length, 'node')}`;
  if (inward.length > 0) return `gets ${figure(totalOf(inward))} from ${counted(inward.length, 'node')}`;
  return board.isIdle(node) ? 'idle' : 'supplies itself';
}

export function gapText(gap: number | null): string {
  if (gap === null) return 'not known';
  return gap === 0 ? 'none: optimal' : `${figure(100 * gap)}%`;
}
