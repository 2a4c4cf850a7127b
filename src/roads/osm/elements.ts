export type Tags = ReadonlyMap<string, string>;
export const NO_TAGS: Tags = new Map();

export interface Member {
  readonly type: string;
  readonly id: number;
  readonly role: string;
}

/** Hears of a file's elements in the order that they come. A reader skips the kinds that it has no method for. */
export interface OsmSink {
  /** The coordinates are in ticks. */
  readonly node?: (id: number, x: number, y: number, tags: Tags) => void;
  readonly way?: (id: number, nodes: readonly number[], tags: Tags) => void;
  readonly relation?: (id: number, members: readonly Member[], tags: Tags) => void;
}

/** What is wrong with a file, in words that can follow its name. */
export class Unreadable extends Error {}
