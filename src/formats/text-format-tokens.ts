import { isUtf8 } from 'node:buffer';
import type { DrayError, ErrorCode } from '../base/errors.js';
import type { TextFile } from './text.js';

const BLANKS = /\s*/y;
const WORD = /[\w.+-]+/y;
const ESCAPE = /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]{1,2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([abfnrtv?\\'"]))/y;
const NAMED_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const PLAIN_TEXT: Readonly<Record<string, RegExp>> = { '"': /[^"\\\n]*/y, "'": /[^'\\\n]*/y };

/** The words, strings and punctuation of protobuf's text format. It always stands at the start of one, or the end. */
export class Tokens {
  offset = 0;

  constructor(private readonly file: TextFile) {
    this.skipBlanks();
  }

  /** The next character, or '' at the end. */
  peek(): string {
    return this.file.text.charAt(this.offset);
  }

  /** Moves past the character if it is next. */
  accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.offset++;
    this.skipBlanks();
    return true;
  }

  /** A name or a number, if one is next. */
  word(): string | undefined {
    const word = this.match(WORD)?.[0];
    this.skipBlanks();
    return word;
  }

  /** A string, if one is next. Adjacent strings are one, and escapes stand for the bytes of its UTF-8. */
  string(): string | undefined {
    const start = this.offset;
    const parts: Buffer[] = [];
    while (this.peek() in PLAIN_TEXT) this.readQuoted(parts);
    if (this.offset === start) return undefined;
    const bytes = Buffer.concat(parts);
    if (!isUtf8(bytes)) throw this.file.errorAt(start, "the string's escapes do not spell UTF-8");
    return bytes.toString();
  }

  /** An error at the next token, which it quotes. */
  error(message: string, code?: ErrorCode): DrayError {
    const { file, offset } = this;
    if (this.peek() === '') return file.errorAt(offset, `${message}, but the file ends`, undefined, code);
    return file.errorAt(offset, message, this.match(WORD)?.[0] ?? this.peek(), code);
  }

  private readQuoted(parts: Buffer[]): void {
    const start = this.offset;
    const quote = this.file.text[this.offset++];
    for (;;) {
      parts.push(Buffer.from(this.match(PLAIN_TEXT[quote])![0]));
      if (this.accept(quote)) return;
      if (this.peek() !== '\\') throw this.file.errorAt(start, 'the string has no closing quote on its line');
      parts.push(this.readEscape());
    }
  }

  private readEscape(): Buffer {
    const start = this.offset;
    const [, octal, hex, short, long, named] = this.match(ESCAPE) ?? [];
    if (named) return Buffer.of(NAMED_ESCAPES[named] ?? named.charCodeAt(0));
    const byte = octal ? parseInt(octal, 8) : parseInt(hex ?? '', 16);
    if (byte <= 0xff) return Buffer.of(byte);
    const point = parseInt(short ?? long ?? '', 16);
    if (point < 0xd800 || (point > 0xdfff && point <= 0x10ffff)) return Buffer.from(String.fromCodePoint(point));
    throw this.file.errorAt(start, String.raw`the escape is not valid; write a backslash as \\`);
  }

  private skipBlanks(): void {
    const { text } = this.file;
    for (this.match(BLANKS); this.peek() === '#'; this.match(BLANKS)) {
      const lineEnd = text.indexOf('\n', this.offset);
      this.offset = lineEnd === -1 ? text.length : lineEnd;
    }
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.file.text);
    if (match) this.offset = pattern.lastIndex;
    return match;
  }
}
