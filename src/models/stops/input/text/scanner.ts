import { protectNumber } from './long-numbers.js';

const [QUOTE, STAR, COMMA, MINUS, SLASH, ZERO, NINE, OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] =
  Array.from('"*,-/09[\\]{}', (character) => character.charCodeAt(0));
const NUMBER = /[\d.eE+-]+/y;
const LINE_COMMENT = /[^\r\n]*/y;

/** The size of a top-level field. */
export interface Extent {
  entries: number;
  /** The values in lists that are themselves entries of a list. */
  cells: number;
}

/**
 * One quick pass that makes the text fit for `JSON.parse`, and sizes what that would build. It builds nothing itself,
 * and leaves most faults of syntax for the parser to find.
 */
export class Scanner {
  readonly extents = new Map<string, Extent>();
  /** For each open object its keys so far, and undefined for each open list. */
  private readonly open: (Set<string> | undefined)[] = [];
  private readonly pieces: string[] = [];
  private copied = 0;
  private extent: Extent = { entries: 0, cells: 0 };
  private isKeyNext = false;
  private isInRow = false;
  /** The depth of the object whose `custom_data` is being passed, or 0. */
  private customDepth = 0;

  constructor(
    private readonly text: string,
    private readonly maxNesting: number,
  ) {}

  /** The text without its comments. Undefined if it repeats a key or nests too deeply. */
  plainJson(): string | undefined {
    const { text } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO ? code <= NINE : code === MINUS) {
        if (this.customDepth > 0) at = this.passNumber(at);
      } else if (code === COMMA) {
        this.passComma();
      } else if (code === QUOTE) {
        const end = this.endOfString(at);
        if (this.isKeyNext && !this.addKey(text.slice(at + 1, end))) return undefined;
        at = end;
      } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
        if (this.open.length === this.maxNesting) return undefined;
        this.enter(code === OPEN_OBJECT);
      } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
        this.leave();
      } else if (code === SLASH) {
        at = this.passComment(at);
      }
    }
    return this.pieces.join('') + text.slice(this.copied);
  }

  private enter(isObject: boolean): void {
    this.open.push(isObject ? new Set() : undefined);
    this.isKeyNext = isObject;
    this.noteDepth();
    this.count();
  }

  private leave(): void {
    if (this.open.length === this.customDepth) this.customDepth = 0;
    this.open.pop();
    this.isKeyNext = false;
    this.noteDepth();
  }

  private noteDepth(): void {
    const { open } = this;
    this.isInRow = open.length > 2 && open.at(-1) === undefined && open.at(-2) === undefined;
  }

  private passComma(): void {
    this.count();
    if (this.isInRow) return;
    this.isKeyNext = this.open.at(-1) !== undefined;
    if (this.open.length === this.customDepth) this.customDepth = 0;
  }

  private count(): void {
    if (this.isInRow) this.extent.cells++;
    else if (this.open.length === 2) this.extent.entries++;
  }

  /** False if the object has it already. */
  private addKey(written: string): boolean {
    const key = written.includes('\\') ? unescaped(written) : written;
    const keys = this.open.at(-1)!;
    if (keys.has(key)) return false;
    keys.add(key);
    this.isKeyNext = false;
    if (this.open.length === 1) this.extents.set(key, (this.extent = { entries: 0, cells: 0 }));
    if (this.customDepth === 0 && key === 'custom_data') this.customDepth = this.open.length;
    return true;
  }

  private endOfString(start: number): number {
    const { text } = this;
    let at = start + 1;
    while (at < text.length && text.charCodeAt(at) !== QUOTE) at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
    return at;
  }

  // These two give the place of the last character that they passed.

  private passNumber(start: number): number {
    const end = this.endOf(NUMBER, start);
    const standIn = this.isKeyNext ? undefined : protectNumber(this.text.slice(start, end));
    if (standIn !== undefined) this.replace(start, end, standIn);
    return end - 1;
  }

  private passComment(start: number): number {
    const kind = this.text.charCodeAt(start + 1);
    if (kind !== SLASH && kind !== STAR) return start;
    const end = kind === SLASH ? this.endOf(LINE_COMMENT, start) : this.text.indexOf('*/', start + 2) + 2;
    if (end < start + 2) return this.text.length;
    this.replace(start, end, ' ');
    return end - 1;
  }

  private endOf(pattern: RegExp, start: number): number {
    pattern.lastIndex = start;
    pattern.test(this.text);
    return pattern.lastIndex;
  }

  private replace(start: number, end: number, standIn: string): void {
    this.pieces.push(this.text.slice(this.copied, start), standIn);
    this.copied = end;
  }
}

function unescaped(written: string): string {
  try {
    return JSON.parse(`"${written}"`) as string;
  } catch {
    return written;
  }
}
