import { remembered } from '../../base/memo.js';
import type { Position } from '../../roads/geometry.js';

/** A point of some paths, and what lies before and after it. `undefined` stands for a path's start or end. */
interface Joint {
  readonly position: Position;
  readonly before: Set<Joint | undefined>;
  readonly after: Set<Joint | undefined>;
  /** By the second point of each piece that begins here: its number. */
  readonly pieces: Map<Joint, number>;
}

/** Cuts paths wherever any of them starts, ends, joins or parts. Each directed piece is kept once, in order of first use. */
export function sharePieces(paths: readonly (readonly Position[])[]): { pieces: Position[][]; routes: number[][] } {
  const joints = new Map<string, Joint>();
  const jointAt = (position: Position): Joint =>
    remembered(joints, `${Math.fround(position.longitude)} ${Math.fround(position.latitude)}`, () => ({
      position,
      before: new Set(),
      after: new Set(),
      pieces: new Map(),
    }));
  const chains = paths.map((path) => {
    const chain = path.map(jointAt).filter((joint, at, all) => joint !== all[at - 1]);
    chain.forEach((joint, at) => {
      joint.before.add(chain[at - 1]);
      joint.after.add(chain[at + 1]);
    });
    return chain.length > 1 ? chain : [chain[0], chain[0]];
  });
  const pieces: Position[][] = [];
  const routes = chains.map((chain) => {
    const cuts = [...chain.keys()].filter((at) => at === 0 || at === chain.length - 1 || isCut(chain[at]));
    return cuts.slice(1).map((last, i) => {
      const own = chain.slice(cuts[i], last + 1);
      return remembered(own[0].pieces, own[1], () => pieces.push(own.map(({ position }) => position)) - 1);
    });
  });
  return { pieces, routes };
}

/** Paths that only pass each other, going opposite ways along one road, neither join nor part. */
function isCut({ before, after }: Joint): boolean {
  const isTwoWay = before.size === 2 && after.size === 2 && [...before].every((joint) => after.has(joint));
  return before.has(undefined) || after.has(undefined) || (!isTwoWay && before.size + after.size > 2);
}
