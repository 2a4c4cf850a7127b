import type { Schema } from '../schema/schema.js';

type DeepPartial<T> = T extends readonly (infer Item)[]
  ? readonly DeepPartial<Item>[]
  : T extends object
    ? { readonly [Key in keyof T]?: DeepPartial<T[Key]> }
    : T;

/** A message as a program gives it: a plain object with just the fields that it needs, or bytes already encoded. */
export type Input<Message> = DeepPartial<Message> | Uint8Array;

export interface SolveControls {
  /** Once aborted, the search ends and the stream goes on to its final message. */
  readonly stopSignal?: AbortSignal;
  /** How long after that the final message is waited for, before the stream fails as `unavailable`. By default 30. */
  readonly stopGraceSeconds?: number;
}

/** An object is read as strictly as JSON is, since a misspelt key would silently lose a constraint. */
export function encodeInput<Message extends object>(schema: Schema<Message>, input: Input<Message>): Uint8Array {
  return input instanceof Uint8Array ? input : schema.encode(schema.fromJson(input));
}
