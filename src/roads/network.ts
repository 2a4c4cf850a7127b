// The shape of a prepared road network.
//
// A segment is a stretch of a way between junctions. Edge `2 s` drives segment `s` in the order of its points, and
// edge `2 s + 1` drives it backwards. The graph that is searched has a state for each edge, and for each copy of one
// that a restriction needs; its arcs are the turns. To be in a state is to be at the start of its edge.

export const segmentOf = (edge: number): number => edge >> 1;
export const reverseOf = (edge: number): number => edge ^ 1;

/** The arcs of `v` are `start[v]` up to `start[v + 1]`. */
export interface Arcs {
  readonly start: Int32Array;
  readonly other: Int32Array;
  readonly weight: Float64Array;
}

export interface Shortcuts extends Arcs {
  /** The rank that an arc skips, or NONE if it is a turn. */
  readonly middle: Int32Array;
}

/** A contraction hierarchy. Some best path between any two states only climbs in rank, and then only descends. */
export interface Hierarchy {
  readonly rankOf: Int32Array;
  readonly stateAt: Int32Array;
  /** By rank: the arcs to higher ranks, and those from them. */
  readonly up: Shortcuts;
  readonly down: Shortcuts;
}

/** One profile's roads. It holds nothing but typed arrays, which can lie in a map's buffer. */
export interface Network {
  /** By segment, among the map's points. */
  readonly firstPoint: Int32Array;
  readonly lastPoint: Int32Array;
  /** By edge; Infinity if it is closed, or not in the main connected part. */
  readonly edgeWeight: Float64Array;
  /** The edge of each state that is a copy. Those states are numbered on from the edges. */
  readonly copiedEdge: Int32Array;
  /** By state. A turn's weight includes that of the edge that it is made from. */
  readonly turns: Arcs;
  readonly hierarchy: Hierarchy;
  /** A Flatbush index of the segments that a stop can be on, and the segment of each of its items. */
  readonly index: Uint8Array;
  readonly indexed: Int32Array;
  /** By segment: 1 for a motorway or a tunnel, which no address opens onto. */
  readonly isShunned: Uint8Array;
}
