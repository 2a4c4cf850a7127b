import { createReadStream } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { withMapFile } from '../map-file.js';
import { Unreadable, type OsmSink } from './elements.js';
import { readPbf } from './pbf.js';
import { encodingOf, readXml } from './xml.js';

const SNIFFED_BYTES = 512;
/** By how they begin. */
const ARCHIVES = Object.entries({
  BZh: 'bzip2',
  'PK\x03\x04': 'zip',
  '\xfd7zXZ': 'xz',
  '\x28\xb5\x2f\xfd': 'Zstandard',
});

/** Streams a file to a sink, telling PBF, XML and gzipped XML apart by content. `onProgress` is told the share done. */
export function readOsm(path: string, sink: OsmSink, onProgress: (share: number) => void = () => {}): Promise<void> {
  return withMapFile(path, async (file, size) => {
    const onBytes = (bytes: number): void => onProgress(bytes / size);
    const kind = await kindOf(file);
    if (kind === 'pbf') return readPbf(file, sink, onBytes);
    const stored = createReadStream(path, { highWaterMark: 256 * 1024 });
    // A failure reaches the loop that reads the last stream, so the callback has nothing to do.
    const text = kind === 'xml' ? stored : pipeline(stored, createGunzip(), () => {});
    stored.on('data', () => onBytes(stored.bytesRead));
    await readXml(text, sink).catch((error: NodeJS.ErrnoException) => {
      throw error.code?.startsWith('Z_') ? new Unreadable(`is damaged or cut short (gzip: ${error.message})`) : error;
    });
  });
}

async function kindOf(file: FileHandle): Promise<'pbf' | 'xml' | 'gzip'> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(SNIFFED_BYTES), 0, SNIFFED_BYTES, 0);
  const head = buffer.subarray(0, bytesRead);
  const text = head.toString('latin1');
  if (text.startsWith('\0\0') && text.includes('OSMHeader')) return 'pbf';
  if (text.startsWith('\x1f\x8b')) return 'gzip';
  if (/^\s*</.test(new TextDecoder(encodingOf(head)).decode(head))) return 'xml';
  const archive = ARCHIVES.find(([start]) => text.startsWith(start));
  if (archive) throw new Unreadable(`is packed with ${archive[1]}; unpack it first`);
  throw new Unreadable('is not a map: expected OpenStreetMap data as PBF, XML or gzipped XML');
}
