import type { Field, Layout, Message } from '../schema/layout.js';
import { Tokens } from './text-format-tokens.js';
import type { TextFile } from './text.js';

const NAME = /^[A-Za-z_]\w*$/;
const CLOSERS: Readonly<Record<string, string>> = { '{': '}', '<': '>' };
const BOOLEANS = new Map([
  ...['true', 'True', 't', '1'].map((word) => [word, true] as const),
  ...['false', 'False', 'f', '0'].map((word) => [word, false] as const),
]);

/** A field that the schema lacks has no declaration, and is read by its looks. */
type Declaration = Field | undefined;

/**
 * Turns protobuf's text format into the JSON of the same message, so that `fromJson` judges names and types for both.
 * (The parser in @bufbuild/protobuf stops at the first unknown name, and does not say where.)
 */
export function parseTextFormat(file: TextFile, fields: Layout['byName'], maxNesting: number): Message {
  file.requireUnicode();
  return new Parser(file, maxNesting).readFields(fields, '', 1);
}

class Parser {
  private readonly tokens: Tokens;

  constructor(
    private readonly file: TextFile,
    private readonly maxNesting: number,
  ) {
    this.tokens = new Tokens(file);
  }

  readFields(fields: Layout['byName'] | undefined, closer: string, depth: number): Message {
    const { tokens } = this;
    const message: Message = Object.create(null);
    while (!tokens.accept(closer)) {
      const start = tokens.offset;
      const name = tokens.word();
      if (name === undefined) throw tokens.error(`expected a field name${closer && ` or "${closer}"`}`);
      if (!NAME.test(name)) throw this.file.errorAt(start, 'expected a field name', name);

      const field = fields?.get(name);
      if (field && !field.repeated && name in message) {
        throw this.file.errorAt(start, 'this field may appear only once in a message', name);
      }
      if (!tokens.accept(':') && !(tokens.peek() in CLOSERS) && tokens.peek() !== '[') {
        throw tokens.error(`expected ":" or "{" after ${name}`);
      }
      if (field?.repeated) this.readElements(field, (message[name] ??= []) as unknown[], depth);
      else message[name] = tokens.peek() === '[' ? this.readElements(field, [], depth) : this.readValue(field, depth);
      if (!tokens.accept(',')) tokens.accept(';');
    }
    return message;
  }

  /** One element, or any number in square brackets. */
  private readElements(field: Declaration, list: unknown[], depth: number): unknown[] {
    const { tokens } = this;
    if (!tokens.accept('[')) {
      list.push(this.readValue(field, depth));
    } else if (!tokens.accept(']')) {
      do list.push(this.readValue(field, depth));
      while (tokens.accept(','));
      if (!tokens.accept(']')) throw tokens.error('expected "," or "]"');
    }
    return list;
  }

  private readValue(field: Declaration, depth: number): unknown {
    const { tokens } = this;
    const opener = tokens.peek();
    if (opener in CLOSERS) {
      if (depth >= this.maxNesting) {
        throw tokens.error(`is past the limit on nesting, ${this.maxNesting} levels`, 'exhausted');
      }
      tokens.accept(opener);
      return this.readFields(field?.message?.byName, CLOSERS[opener], depth + 1);
    }
    const string = tokens.string();
    if (string !== undefined) return string;
    if (field?.type === 'string') throw tokens.error('expected a string in quotes');

    const sign = tokens.accept('-') ? '-' : '';
    const word = tokens.word();
    if (word === undefined) throw tokens.error('expected a value');
    const scalar = field?.type === 'bool' ? BOOLEANS.get(sign + word) : numberIn(sign, word);
    return scalar ?? sign + word;
  }
}

/** Undefined for a number that overflows too, which then goes on as text and is refused with its path. */
function numberIn(sign: string, word: string): number | undefined {
  const factor = sign === '' ? 1 : -1;
  if (/^inf(inity)?$/i.test(word)) return factor * Infinity;
  if (/^nan$/i.test(word)) return NaN;
  let magnitude = NaN;
  if (/^0[0-7]+$/.test(word)) magnitude = parseInt(word, 8);
  else if (/^0x[\da-f]+$/i.test(word)) magnitude = Number(word);
  else if (/^(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?f?$/i.test(word)) magnitude = parseFloat(word);
  return Number.isFinite(magnitude) ? factor * magnitude : undefined;
}
