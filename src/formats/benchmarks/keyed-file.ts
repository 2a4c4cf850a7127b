import { suggest } from '../../base/suggest.js';
import type { Line, TextFile } from '../text.js';
import { Row } from './rows.js';

const HEADING = /^([A-Za-z][\w-]*)\s*(:?)\s*(.*)$/s;
/** Said as often as the author likes, and never read. */
const COMMENT = 'COMMENT';
/** A key, a section or a row of numbers, known or not. */
const DATA = /^([\w-]+\s*:|\w+_\w+|[A-Z]+\s+[\d.,]+$|[\d\s.,;+-]+$)/i;

/** The keys and sections of one format. Any other is refused, since it might change the problem. */
export interface Vocabulary {
  readonly keys: readonly string[];
  readonly sections: readonly string[];
}

export interface Entry {
  readonly line: Line;
  /** What follows a key. */
  readonly value: string;
  /** What follows a section's heading. */
  readonly body: Line[];
}

/** A file of `KEY : value` lines and headed sections of numbers, as in VRPLIB and in Sartori and Buriol. */
export class KeyedFile {
  private readonly entries = new Map<string, Entry>();

  constructor(
    readonly file: TextFile,
    private readonly vocabulary: Vocabulary,
  ) {
    const lines = withoutTitle(file.lines(), vocabulary);
    const end = lines.findIndex(({ text }) => text.toUpperCase() === 'EOF');
    if (end !== -1 && end + 1 < lines.length) {
      throw file.error(lines[end + 1], 'nothing may follow EOF', lines[end + 1].text);
    }
    let section: Entry | undefined;
    for (const line of end === -1 ? lines : lines.slice(0, end)) {
      const heading = HEADING.exec(line.text);
      if (heading) section = this.open(line, heading[1].toUpperCase(), heading[3], heading[2] === ':');
      else if (section) section.body.push(line);
      else throw file.error(line, 'expected KEY : value, or the heading of a section', line.text);
    }
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  require(name: string, reason = ''): Entry {
    const entry = this.entries.get(name);
    if (entry === undefined) throw this.file.error(undefined, `has no ${name}${reason && `, which ${reason} needs`}`);
    return entry;
  }

  /** The value of a key that holds one number. */
  number(key: string): Row {
    const { line, value } = this.require(key);
    return new Row(this.file, line, value).expectColumns([key]);
  }

  /** The value of a key that holds one of a few words. */
  choice<Word extends string>(key: string, words: readonly Word[]): Word {
    const { line, value } = this.require(key);
    const word = words.find((candidate) => candidate === value.split(/\s/)[0].toUpperCase());
    if (word === undefined) throw this.file.error(line, `${key} must be one of ${words.join(', ')}`, value);
    return word;
  }

  rows(section: string): Row[] {
    return this.require(section).body.map((line) => new Row(this.file, line));
  }

  /** A section's numbers, however they are broken into lines. */
  amounts(section: string, count: number, reason: string): number[] {
    const values: number[] = [];
    for (const row of this.rows(section)) {
      for (let i = 0; i < row.values.length; i++) values.push(row.amount(i, 'a distance'));
    }
    if (values.length === count) return values;
    throw this.error(section, `must hold ${count} numbers for ${reason}`, values.length);
  }

  /** About a key or section that is there. */
  error(name: string, message: string, value?: string | number): Error {
    return this.file.error(this.require(name).line, `${name} ${message}`, value);
  }

  /** Returns the entry if it is a section. */
  private open(line: Line, name: string, value: string, hasColon: boolean): Entry | undefined {
    if (name === COMMENT) return undefined;
    const { keys, sections } = this.vocabulary;
    const isSection = sections.includes(name);
    if (!isSection && !keys.includes(name)) {
      const [kind, known] = hasColon && value !== '' ? ['key', keys] : ['section', sections];
      throw this.file.error(line, `${name} is not a ${kind} that Dray can read; ${suggest(name, known)}`);
    }
    const earlier = this.entries.get(name);
    if (earlier) throw this.file.error(line, `${name} was already given on line ${earlier.line.number}`);
    if (isSection && value !== '') throw this.file.error(line, `${name} must be alone on its line`, value);
    const entry = { line, value, body: [] };
    this.entries.set(name, entry);
    return isSection ? entry : undefined;
  }
}

/** Words above the first key are a title. Nothing that could be a misspelt key is taken for one. */
function withoutTitle(lines: Line[], { keys, sections }: Vocabulary): Line[] {
  const names = [...keys, ...sections];
  const first = lines.findIndex(({ text }) => DATA.test(text) || names.includes(text.split(/\s/, 1)[0].toUpperCase()));
  return lines.slice(Math.max(first, 0));
}
