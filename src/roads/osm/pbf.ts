import type { FileHandle } from 'node:fs/promises';
import { inflateSync } from 'node:zlib';
import { Unreadable, type OsmSink } from './elements.js';
import { PbfBlock } from './pbf-block.js';
import { Wire } from './wire.js';

/** The format's own bounds. */
const LARGEST = { header: 64 * 1024, blob: 32 * 1024 * 1024 };
const LENGTH_BYTES = 4;
const HEADER = { type: 1, blobSize: 3 };
const BLOB = { raw: 1, zlib: 3 };
const OTHER_COMPRESSIONS = new Map([
  [4, 'LZMA'],
  [5, 'bzip2'],
  [6, 'LZ4'],
  [7, 'Zstandard'],
]);
const REQUIRED_FEATURE = 4;
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes'];

/** Reads a file one blob at a time. `onProgress` is told how many bytes are done. */
export async function readPbf(file: FileHandle, sink: OsmSink, onProgress: (bytes: number) => void): Promise<void> {
  const { size } = await file.stat();
  let position = 0;
  const take = async (length: number, most: number): Promise<Buffer> => {
    if (length > most) throw new Unreadable(`it claims ${length} bytes, and the format allows ${most}`);
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
    if (bytesRead < length) throw new Unreadable('the file ends in the middle of it, as if a download was cut short');
    position += length;
    return buffer;
  };

  while (position < size) {
    const start = position;
    try {
      const headerSize = (await take(LENGTH_BYTES, LENGTH_BYTES)).readUInt32BE();
      const { type, blobSize } = readHeader(await take(headerSize, LARGEST.header));
      const blob = await take(blobSize, LARGEST.blob);
      if (type === 'OSMHeader') checkFeatures(unpack(blob));
      else if (type === 'OSMData') new PbfBlock(unpack(blob)).tell(sink);
      else throw new Unreadable(`its type is ${JSON.stringify(type.slice(0, 40))}, not OSMHeader or OSMData`);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      throw new Unreadable(`has a block at byte ${start} that cannot be read: ${error.message}`);
    }
    onProgress(position);
  }
}

function readHeader(bytes: Buffer): { type: string; blobSize: number } {
  const found = { type: '', blobSize: 0 };
  for (const header = new Wire(bytes); header.hasMore;) {
    const field = header.field();
    if (field === HEADER.type) found.type = header.text();
    else if (field === HEADER.blobSize) found.blobSize = header.varint();
    else header.skip();
  }
  return found;
}

function unpack(bytes: Buffer): Buffer {
  for (const blob = new Wire(bytes); blob.hasMore; blob.skip()) {
    const field = blob.field();
    if (field === BLOB.raw) return blob.bytes();
    if (field === BLOB.zlib) return inflate(blob.bytes());
    const compression = OTHER_COMPRESSIONS.get(field);
    if (compression) throw new Unreadable(`it is packed with ${compression}; rewrite the file with zlib (osmium cat)`);
  }
  throw new Unreadable('it holds no data');
}

function inflate(bytes: Buffer): Buffer {
  try {
    return inflateSync(bytes, { maxOutputLength: LARGEST.blob, chunkSize: 256 * 1024 });
  } catch (error) {
    throw new Unreadable(`it does not unpack (${(error as Error).message})`);
  }
}

function checkFeatures(bytes: Buffer): void {
  for (const header = new Wire(bytes); header.hasMore;) {
    if (header.field() !== REQUIRED_FEATURE) {
      header.skip();
      continue;
    }
    const feature = header.text();
    if (KNOWN_FEATURES.includes(feature)) continue;
    throw new Unreadable(
      `it needs the feature ${JSON.stringify(feature.slice(0, 40))}, which a plain extract does not`,
    );
  }
}
