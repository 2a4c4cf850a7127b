import { constants, isUtf8 } from 'node:buffer';
import { DrayError, type ErrorCode, type Fault } from '../base/errors.js';
import { lineAndColumn } from '../base/line-and-column.js';
import { showValue } from '../schema/trail.js';

const SNIFFED_BYTES = 4096;
/** Even a binary request with long ids has more control codes than this. */
const MAX_STRAY_SHARE = 0.02;
const END_OF_FILE_MARK = 0x1a;
const OPENING_BRACE = 0x7b;
/** What a decoder puts for bytes that it cannot read. */
const REPLACEMENT = '\uFFFD';
const LEGACY_ENCODING = 'windows-1252';
/** What the five bytes that Windows-1252 does not use are read as. */
const UNASSIGNED = /[\u0080-\u009f]/g;

/** How files begin that are neither text nor protobuf, and what to say about each. */
const UNREADABLE: readonly (readonly [string, string])[] = [
  ['1f8b', 'is compressed with gzip; unpack it first'],
  ['504b0304', 'is a zip archive or a spreadsheet; give the request itself'],
  ['d0cf11e0', 'is an old Excel or Word file; give the request itself'],
  ['fffe0000', 'is in UTF-32; save it as UTF-8'],
  ['0000feff', 'is in UTF-32; save it as UTF-8'],
];

/** A line that is not blank, without the blanks round it. */
export interface Line {
  /** From 1. */
  readonly number: number;
  readonly text: string;
}

/** A file's text, with no byte-order mark and LF for every line end. Its errors name the file and the place. */
export class TextFile {
  constructor(
    readonly name: string,
    readonly text: string,
    private readonly isWellEncoded = true,
  ) {}

  /** Lines that begin with `#` are comments, and are left out. */
  lines(): Line[] {
    return this.text
      .split('\n')
      .map((text, index) => ({ number: index + 1, text: withoutPadding(text) }))
      .filter(({ text }) => text !== '' && !text.startsWith('#'));
  }

  /** For formats that hold ids, which a character that could not be read would silently change. */
  requireUnicode(): void {
    if (this.isWellEncoded) return;
    throw this.errorAt(this.text.indexOf(REPLACEMENT), 'holds a character that cannot be read; save the file as UTF-8');
  }

  /** About one line, or the whole file. */
  error(line: Line | undefined, message: string, value?: string | number): DrayError {
    return fileError(line ? `${this.name}:${line.number}` : this.name, message, value);
  }

  errorAt(offset: number, message: string, value?: string, code?: ErrorCode): DrayError {
    return fileError(`${this.name}:${lineAndColumn(this.text, offset)}`, message, value, code);
  }
}

/** A spreadsheet fills each line out with separators. */
function withoutPadding(line: string): string {
  let end = line.length;
  while (end > 0 && '; \t'.includes(line[end - 1])) end--;
  return line.slice(0, end).trim();
}

export function fileError(path: string, message: string, value?: unknown, code: ErrorCode = 'invalid'): DrayError {
  return new DrayError(code, [{ path, message, ...(value !== undefined && { value: showValue(value) }) }]);
}

/** The one place where bytes become text. Undefined if they are not text. */
export function decodeText(bytes: Uint8Array, name: string): TextFile | undefined {
  const unreadable = UNREADABLE.find(([start]) => signatureOf(bytes).startsWith(start));
  if (unreadable) throw fileError(name, unreadable[1]);

  const encoding = encodingOf(bytes);
  if (encoding === undefined) return undefined;
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    throw fileError(name, `is past the limit on text, ${constants.MAX_STRING_LENGTH} bytes`, undefined, 'exhausted');
  }
  const text = decode(bytes, encoding).replaceAll(/\r\n?/g, '\n');
  const hasEndMark = text.charCodeAt(text.length - 1) === END_OF_FILE_MARK;
  const isWellEncoded = encoding === 'utf-8' ? isUtf8(bytes) : !text.includes(REPLACEMENT);
  return new TextFile(name, hasEndMark ? text.slice(0, -1) : text, isWellEncoded);
}

/** No file says which code page it is in, so this shows the user what Windows-1252 made of one word. */
export function codePageWarning(bytes: Uint8Array, name: string): Fault | undefined {
  if (isUtf8(bytes) || encodingOf(bytes) !== LEGACY_ENCODING) return undefined;
  const first = bytes.findIndex((byte) => byte >= 0x80);
  const near = decode(bytes.subarray(Math.max(0, first - 20), first + 20), LEGACY_ENCODING);
  const word = showValue(/\p{L}*\P{ASCII}\p{L}*/u.exec(near)?.[0]);
  return { path: name, message: `is not Unicode, and is read as Windows-1252; if ${word} is wrong, save it as UTF-8` };
}

function encodingOf(bytes: Uint8Array): string | undefined {
  const marked = markedEncoding(signatureOf(bytes));
  if (marked) return marked;
  const unmarked = unmarkedEncoding(bytes);
  return unmarked === 'utf-8' && isLegacy(bytes) ? LEGACY_ENCODING : unmarked;
}

function signatureOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.subarray(0, 4)).toString('hex');
}

/** Text that is partly UTF-8 is damaged, or pasted together, and no one encoding would read all of it. */
function isLegacy(bytes: Uint8Array): boolean {
  if (bytes.length > constants.MAX_STRING_LENGTH) return false;
  return !isUtf8(bytes) && !/[^\p{ASCII}\uFFFD]/u.test(decode(bytes, 'utf-8'));
}

function decode(bytes: Uint8Array, encoding: string): string {
  const decoder = new TextDecoder(encoding);
  if (encoding !== LEGACY_ENCODING) return decoder.decode(bytes);
  // Unless it is streaming, Node takes Windows-1252 for Latin-1, and loses € and the curly quotes.
  return decoder.decode(bytes, { stream: true }).replaceAll(UNASSIGNED, REPLACEMENT);
}

/** For bytes that `decodeText` turned down: if they are text but for a few control codes, an error at the first. */
export function strayControlError(bytes: Uint8Array, name: string): DrayError | undefined {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const controls = head.filter(isControl);
  if (controls.length > head.length * MAX_STRAY_SHARE) return undefined;
  const before = new TextDecoder().decode(head.subarray(0, head.findIndex(isControl)));
  const control = String.fromCharCode(controls[0]);
  return new TextFile(name, before).errorAt(before.length, 'text must not hold a control character', control);
}

function markedEncoding(signature: string): string | undefined {
  if (signature.startsWith('efbbbf')) return 'utf-8';
  if (signature.startsWith('fffe')) return 'utf-16le';
  return signature.startsWith('feff') ? 'utf-16be' : undefined;
}

/** A binary request can begin with a line feed and a brace, but its tags and lengths soon include control codes. */
function unmarkedEncoding(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 16);
  const isWide = (zeroAt: number): boolean =>
    head.length === 16 && head.every((byte, i) => (i % 2 === zeroAt ? byte === 0 : !isControl(byte)));
  if (isWide(1)) return 'utf-16le';
  if (isWide(0)) return 'utf-16be';
  const body = bytes.at(-1) === END_OF_FILE_MARK ? bytes.subarray(0, -1) : bytes;
  return bytes[0] === OPENING_BRACE || !body.subarray(0, SNIFFED_BYTES).some(isControl) ? 'utf-8' : undefined;
}

function isControl(byte: number): boolean {
  return byte < 0x09 || (byte > 0x0d && byte < 0x20);
}
