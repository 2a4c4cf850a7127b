import type { Network } from '../network.js';
import { contract } from './contract.js';
import { WayFlag, type Usage, type Ways } from './extract.js';
import { indexSegments } from './index-segments.js';
import { findMainPart } from './main-part.js';
import { Streets } from './streets.js';
import { TurnRules } from './turn-rules.js';
import { listTurns } from './turns.js';

/** What became of a map's roads for one profile. */
export interface NetworkCounts {
  /** In the main connected part, and outside it. */
  readonly segments: number;
  readonly strandedSegments: number;
  /** Those that are obeyed, and those whose members are missing, do not join up or cannot be driven. */
  readonly restrictions: number;
  readonly skippedRestrictions: number;
}

export interface BuiltNetwork {
  readonly network: Network;
  readonly counts: NetworkCounts;
}

/** Undefined if the profile has no road that it can drive to and from. */
export function buildNetwork(ways: Ways, usage: Usage, onProgress: (share: number) => void): BuiltNetwork | undefined {
  const streets = new Streets(ways, usage);
  const rules = new TurnRules(streets);
  const turns = listTurns(streets, rules);
  const isMain = findMainPart(turns);
  // An edge may be in the main part only through a copy. Other edges take no stops, but a path from one may use them.
  const isOpen = new Uint8Array(streets.edgeWeight.length);
  isMain.forEach((is, state) => (isOpen[rules.edgeOf(state)] |= is));

  const { firstPoint, lastPoint } = streets;
  const kept = Int32Array.from(firstPoint.keys()).filter((segment) => isOpen[2 * segment] | isOpen[2 * segment + 1]);
  const indexed = kept.filter((segment) => !streets.has(2 * segment, WayFlag.ferry));
  if (indexed.length === 0) return undefined;
  const network: Network = {
    firstPoint,
    lastPoint,
    edgeWeight: streets.edgeWeight.map((weight, edge) => (isOpen[edge] === 1 ? weight : Infinity)),
    copiedEdge: Int32Array.from(rules.copies, (run) => run[run.length - 1]),
    turns,
    hierarchy: contract(turns, onProgress),
    index: indexSegments(ways.points, streets, indexed),
    indexed,
    isShunned: Uint8Array.from(firstPoint.keys(), (segment) => Number(streets.has(2 * segment, WayFlag.shunned))),
  };
  const counts = {
    segments: kept.length,
    strandedSegments: firstPoint.length - kept.length,
    restrictions: rules.applied,
    skippedRestrictions: usage.restrictions.length - rules.applied,
  };
  return { network, counts };
}
