import { remembered } from '../../../base/memo.js';

/** A value with a number that it shares with all values of the same content. */
export interface Interned<Value> {
  readonly serial: number;
  readonly value: Value;
}

export class Interner<Value> {
  private readonly byContent = new Map<string, Interned<Value>>();

  /** `content` is whatever tells one value from another, as JSON would spell it. */
  intern(value: Value, content: unknown = value): Interned<Value> {
    return remembered(this.byContent, JSON.stringify(content), () => ({ serial: this.byContent.size, value }));
  }
}
