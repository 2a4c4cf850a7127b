import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { fromBufferPromise, type Entry, type ZipFile } from 'yauzl';
import { DrayError } from '../../../base/errors.js';
import { fileError } from '../../text.js';

const MIB = 2 ** 20;
export const MAX_UNPACKED_BYTES = 256 * MIB;
export const MAX_PARTS = 10_000;
const MAX_DEPTH = 64;
/** The parser holds a tag or a text whole, and Excel allows a cell 32,767 characters. */
const MAX_TOKEN_LENGTH = 4 * MIB;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements go by their names less any prefix. `text` is all that an element with no children holds. */
export interface XmlVisitor {
  open?(name: string, attributes: Attributes, parent: string | undefined): void;
  close?(name: string, text: string, parent: string | undefined): void;
}

/** The XML parts of a workbook. They are unpacked only when asked for, as streams, and within one budget. */
export class Archive {
  private unpacked = 0;

  private constructor(
    readonly name: string,
    private readonly zip: ZipFile,
    private readonly parts: ReadonlyMap<string, Entry>,
  ) {}

  static async open(bytes: Uint8Array, name: string): Promise<Archive> {
    try {
      const zip = await fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
      if (zip.entryCount > MAX_PARTS) throw limitError(name, `${MAX_PARTS} parts`);
      const parts = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) parts.set(entry.fileName.toLowerCase(), entry);
      return new Archive(name, zip, parts);
    } catch (error) {
      throw error instanceof DrayError ? error : damageError(name, 'it is cut short, or is no zip archive');
    }
  }

  has(path: string): boolean {
    return this.parts.has(path.toLowerCase());
  }

  async walk(path: string, visitor: XmlVisitor): Promise<void> {
    const entry = this.parts.get(path.toLowerCase());
    if (entry === undefined) throw damageError(this.name, `it lacks ${path}`);
    // yauzl fails a stream that runs past the size declared, so that size can be trusted.
    this.unpacked += entry.uncompressedSize;
    if (this.unpacked > MAX_UNPACKED_BYTES) throw unpackedError(this.name);
    try {
      await this.parse(entry, visitor);
    } catch (error) {
      throw error instanceof DrayError ? error : damageError(this.name, `${path}: ${(error as Error).message}`);
    }
  }

  private async parse(entry: Entry, visitor: XmlVisitor): Promise<void> {
    const parser = new SaxesParser();
    const open: string[] = [];
    let text = '';
    let lastTagAt = 0;
    parser.on('doctype', () => parser.fail('a workbook has no DOCTYPE'));
    parser.on('text', (more) => (text += more));
    parser.on('cdata', (more) => (text += more));
    parser.on('opentag', (tag) => {
      const name = tag.name.slice(tag.name.indexOf(':') + 1);
      visitor.open?.(name, tag.attributes, open.at(-1));
      if (open.push(name) > MAX_DEPTH) throw limitError(this.name, `${MAX_DEPTH} levels of XML`);
      [text, lastTagAt] = ['', parser.position];
    });
    parser.on('closetag', () => {
      const name = open.pop()!;
      visitor.close?.(name, text, open.at(-1));
    });

    const decoder = new TextDecoder('utf-8', { fatal: true });
    let [checksum, length] = [0, 0];
    for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      const piece = decoder.decode(chunk, { stream: true });
      parser.write(piece);
      length += piece.length;
      if (length - lastTagAt > MAX_TOKEN_LENGTH) throw limitError(this.name, `${MAX_TOKEN_LENGTH / MIB} MiB in a cell`);
    }
    parser.close();
    if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
  }
}

export function damageError(name: string, cause: string): DrayError {
  return fileError(name, `is a damaged workbook (${cause}); save it again as .xlsx or CSV`);
}

export function limitError(name: string, limit: string): DrayError {
  return fileError(name, `is past the limit on a workbook, ${limit}`, undefined, 'exhausted');
}

export function unpackedError(name: string): DrayError {
  return limitError(name, `${MAX_UNPACKED_BYTES / MIB} MiB once unpacked`);
}
