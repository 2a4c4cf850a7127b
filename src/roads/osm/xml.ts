import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { TICKS_PER_DEGREE } from '../geometry.js';
import { NO_TAGS, Unreadable, type Member, type OsmSink } from './elements.js';

/** No element comes near this. The parser would keep one that never ends until memory ran out. */
const MOST_CHARACTERS_BETWEEN_TAGS = 16_000_000;

export async function readXml(chunks: AsyncIterable<Buffer>, sink: OsmSink): Promise<void> {
  const reader = new XmlReader(sink);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    reader.write(decoder.decode(chunk, { stream: true }));
  }
  reader.end();
}

/** A Windows shell writes UTF-16. The tags that matter are ASCII, so any other encoding can pass for UTF-8. */
export function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? 'utf-16be' : 'utf-8';
}

class XmlReader {
  private readonly parser = new SaxesParser();
  private depth = 0;
  private lastTagAt = 0;
  private written = 0;
  private tags: Map<string, string> | undefined;
  private nodes: number[] = [];
  private members: Member[] = [];

  constructor(private readonly sink: OsmSink) {
    this.parser.on('opentag', (tag) => this.open(tag));
    this.parser.on('closetag', (tag) => this.close(tag));
    this.parser.on('error', ({ message }) => this.fail(`the XML is broken: ${message.replace(/^[\d:]+ |\.$/g, '')}`));
  }

  write(text: string): void {
    // A blank line before the declaration is against the rules, but is what pasting leaves.
    if (this.written === 0) text = text.trimStart();
    this.written += text.length;
    this.parser.write(text);
    if (this.written - this.lastTagAt > MOST_CHARACTERS_BETWEEN_TAGS) this.fail('an element never ends');
  }

  end(): void {
    if (this.depth > 0) this.fail('the file ends before </osm>, as if a download was cut short');
    this.parser.close();
  }

  private open(tag: SaxesTagPlain): void {
    const { name, attributes } = tag;
    this.lastTagAt = this.written;
    this.depth++;
    if (this.depth === 1 && name !== 'osm') this.fail(`expected <osm>, but the file holds <${name.slice(0, 40)}>`);
    if (this.depth === 2) [this.tags, this.nodes, this.members] = [undefined, [], []];
    if (this.depth !== 3) return;
    if (name === 'tag') (this.tags ??= new Map()).set(attributes.k ?? '', attributes.v ?? '');
    if (name === 'member') {
      this.members.push({ type: attributes.type ?? '', id: this.number(tag, 'ref'), role: attributes.role ?? '' });
    }
    if (name !== 'nd') return;
    this.nodes.push(this.number(tag, 'ref'));
    // Overpass can give a way's positions with it, and then lists no nodes.
    if (attributes.lat !== undefined) this.sink.node?.(this.number(tag, 'ref'), ...this.ticks(tag), NO_TAGS);
  }

  private close(tag: SaxesTagPlain): void {
    const { name, attributes } = tag;
    // An editor keeps what was deleted in the file, and marks it.
    if (this.depth-- !== 2 || attributes.action === 'delete' || attributes.visible === 'false') return;
    const { sink, tags = NO_TAGS } = this;
    if (name === 'node') sink.node?.(this.number(tag, 'id'), ...this.ticks(tag), tags);
    else if (name === 'way') sink.way?.(this.number(tag, 'id'), this.nodes, tags);
    else if (name === 'relation') sink.relation?.(this.number(tag, 'id'), this.members, tags);
  }

  private ticks(tag: SaxesTagPlain): [x: number, y: number] {
    const [longitude, latitude] = [this.number(tag, 'lon'), this.number(tag, 'lat')];
    return [Math.round(longitude * TICKS_PER_DEGREE), Math.round(latitude * TICKS_PER_DEGREE)];
  }

  private number({ name, attributes }: SaxesTagPlain, attribute: string): number {
    const text = attributes[attribute] ?? '';
    const value = text.trim() === '' ? NaN : Number(text);
    if (Number.isFinite(value)) return value;
    return this.fail(`the ${attribute} of a <${name}> must be a number; got ${JSON.stringify(text.slice(0, 40))}`);
  }

  private fail(message: string): never {
    throw new Unreadable(`cannot be read at line ${this.parser.line}: ${message}`);
  }
}
