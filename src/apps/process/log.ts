import { StringDecoder } from 'node:string_decoder';
import type { Note } from '../../runs/store/history.js';

const MASK = '***';
const LONGEST_LINE = 4000;
/** The first lines are stored as they come. Of the rest, only the last are kept, since they say why it ended. */
const HEAD = { lines: 5000, characters: 1 << 20 };
const TAIL_LINES = 100;
/** A line of a longer secret that is shorter than this, such as a brace, is no secret. */
const SHORTEST_PART = 4;
/** A longer one is looked for only as JavaScript would spell it. */
const LONGEST_ESCAPED = 500;
/** Three bytes of UTF-8 in a URL. */
const ESCAPE_LENGTH = 9;

/** What a program writes, as lines for its run's log: bounded, and with its secrets masked. */
export class ProgramLog {
  private readonly secrets: readonly string[];
  /** Those that have characters which a program may escape. */
  private readonly patterns: readonly RegExp[];
  /** How much more of a line is held, so that a secret that begins before the cut is seen whole. */
  private readonly margin: number;
  private readonly channels: { decoder: StringDecoder; rest: string }[] = [];
  private unsent: Note[] = [];
  private tail: string[] = [];
  private headLines = 0;
  private headCharacters = 0;
  private laterLines = 0;

  constructor(secrets: readonly Uint8Array[]) {
    this.secrets = [...new Set(secrets.flatMap(spellingsOf))];
    this.patterns = this.secrets.filter((text) => text.length <= LONGEST_ESCAPED && /\W/.test(text)).map(escapedForms);
    this.margin = this.secrets.reduce(
      (longest, { length }) => Math.max(longest, length),
      ESCAPE_LENGTH * LONGEST_ESCAPED,
    );
  }

  /** A way in for one stream, whose lines are not mixed with another's. */
  channel(): (chunk: Uint8Array) => void {
    const channel = { decoder: new StringDecoder(), rest: '' };
    this.channels.push(channel);
    return (chunk) => {
      const lines = (channel.rest + channel.decoder.write(chunk)).split('\n');
      channel.rest = this.held(lines.pop()!);
      for (const line of lines) this.add(line);
    };
  }

  /** The lines since the last call. */
  take(): Note[] {
    return this.unsent.splice(0);
  }

  /** All that is left. */
  finish(): Note[] {
    for (const { decoder, rest } of this.channels.splice(0)) if (rest) this.add(rest + decoder.end());
    const tail = this.tail.splice(0).slice(-TAIL_LINES);
    const omitted = this.laterLines - tail.length;
    this.laterLines = 0;
    if (omitted > 0)
      this.unsent.push({ level: 'warning', message: `the log is too long; ${omitted} lines are left out here` });
    return [...this.take(), ...tail.map((line) => this.toNote(line))];
  }

  /** With one mask for secrets that overlap, and for any that `length` cuts. */
  mask(text: string, length = text.length): string {
    if (this.secrets.length === 0) return text.slice(0, length);
    const isSecret = new Uint8Array(text.length);
    for (const secret of this.secrets) {
      for (let at = text.indexOf(secret); at >= 0; at = text.indexOf(secret, at + 1))
        isSecret.fill(1, at, at + secret.length);
    }
    for (const pattern of this.patterns)
      for (const { 0: found, index } of text.matchAll(pattern)) isSecret.fill(1, index, index + found.length);
    let masked = '';
    for (let at = 0; at < Math.min(length, text.length); at++)
      masked += isSecret[at] ? (isSecret[at - 1] ? '' : MASK) : text[at];
    return masked;
  }

  private held(line: string): string {
    return line.slice(0, LONGEST_LINE + this.margin + 1);
  }

  private add(line: string): void {
    if (this.headLines < HEAD.lines && this.headCharacters < HEAD.characters) {
      this.headLines++;
      this.headCharacters += Math.min(line.length, LONGEST_LINE);
      this.unsent.push(this.toNote(this.held(line)));
    } else {
      this.laterLines++;
      if (this.tail.push(this.held(line)) > 2 * TAIL_LINES) this.tail = this.tail.slice(-TAIL_LINES);
    }
  }

  private toNote(line: string): Note {
    const text = line.replace(/\r$/, '');
    return { level: 'output', message: this.mask(text, LONGEST_LINE) + (text.length > LONGEST_LINE ? '…' : '') };
  }
}

/** As a program is likely to print it: whole or a line at a time, and plain, in JSON, in a URL or in base 64. */
function spellingsOf(secret: Uint8Array): string[] {
  const bytes = Buffer.from(secret);
  const text = bytes.toString().trim();
  const parts = text.split(/[\r\n]+/).map((line) => line.trim());
  const plain = parts.length > 1 ? parts.filter(({ length }) => length >= SHORTEST_PART) : parts;
  const encoded =
    text.length < SHORTEST_PART ? [] : [encodeURIComponent(text), bytes.toString('base64').replace(/=+$/, '')];
  return [...plain, ...plain.map((part) => JSON.stringify(part).slice(1, -1)), ...encoded].filter(Boolean);
}

/** Libraries differ in which characters they escape, so each may be plain, or as in JSON, or as in a URL. */
function escapedForms(text: string): RegExp {
  const hex = (value: number, digits: number): string =>
    value
      .toString(16)
      .padStart(digits, '0')
      .replaceAll(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  const formsOf = (character: string): string => {
    const units = character.split('').map((unit) => unit.charCodeAt(0));
    const plain = units.map((unit) => `\\u${unit.toString(16).padStart(4, '0')}`).join('');
    const json = units.map((unit) => `\\\\u${hex(unit, 4)}`).join('');
    const url = Array.from(Buffer.from(character), (byte) => `%${hex(byte, 2)}`).join('');
    return `(?:${[plain, `\\\\${plain}`, json, url, ...(character === ' ' ? ['\\+'] : [])].join('|')})`;
  };
  return new RegExp(text.replaceAll(/\W/gu, formsOf), 'g');
}
