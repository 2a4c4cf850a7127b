// Gzipped tar archives, of plain files that stay within their folder.
import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { extract, pack } from 'tar-stream';
import { DrayError, fieldError, invalid } from '../base/errors.js';
import { MIB } from '../runs/limits.js';
import { foldersOf, innerPath } from './paths.js';

const MOST_ENTRIES = 200_000;

export interface FileHead {
  readonly path: string;
  readonly isExecutable?: boolean;
}

export interface PackedFile extends FileHead {
  readonly bytes: Uint8Array;
}

export interface Entry extends FileHead {
  readonly size: number;
  /** To be read, if at all, before the next entry is asked for. */
  readonly content: AsyncIterable<Uint8Array>;
}

export interface ArchiveLimit {
  /** What errors call the archive. */
  readonly name: string;
  readonly maxUnpackedMib: number;
}

export function isArchive(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** The same files always give the same bytes. */
export async function packFiles(files: Iterable<PackedFile> | AsyncIterable<PackedFile>): Promise<Uint8Array> {
  const tar = pack();
  const packed = buffer(tar.pipe(createGzip({ chunkSize: MIB })));
  for await (const { path: name, bytes, isExecutable } of files) {
    const header = { name, mode: isExecutable ? 0o755 : 0o644, mtime: new Date(0) };
    const content = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    await new Promise<void>((resolve, reject) =>
      tar.entry(header, content, (error) => (error ? reject(error) : resolve())),
    );
  }
  tar.finalize();
  return packed;
}

/** Gives the files in turn. It fails at the first entry that is a link, a device or outside the folder. */
export async function* entriesOf(archive: Uint8Array, { name, maxUnpackedMib }: ArchiveLimit): AsyncGenerator<Entry> {
  if (!isArchive(archive)) throw invalid(name, 'must be a tar archive that is packed with gzip');
  const tooLarge = (): DrayError =>
    fieldError(
      'exhausted',
      name,
      `unpacks to too much (maxUnpackedMib is ${maxUnpackedMib}, in ${MOST_ENTRIES} files)`,
    );
  const explain = (error: unknown): DrayError =>
    error instanceof DrayError ? error : invalid(name, `is a damaged archive: ${(error as Error).message}`);
  async function* bounded(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let size = 0;
    for await (const chunk of chunks) {
      if ((size += chunk.length) > maxUnpackedMib * MIB) throw tooLarge();
      yield chunk;
    }
  }
  async function* explained(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks;
    } catch (error) {
      throw explain(error);
    }
  }

  const tar = extract();
  pipeline(Readable.from([archive]), createGunzip({ chunkSize: MIB / 4 }), bounded, tar).catch(() => undefined);
  const paths = new PathSet(name);
  let count = 0;
  try {
    for await (const entry of tar) {
      const { type, mode, size } = entry.header;
      const path = innerPath(name, entry.header.name);
      if (++count > MOST_ENTRIES) throw tooLarge();
      if (type !== 'file' && type !== 'directory')
        throw invalid(name, `must hold only files and folders, but has a ${type}`, path);
      if (type === 'file') {
        paths.add(path);
        yield {
          path,
          size,
          isExecutable: (mode & 0o100) !== 0,
          content: explained(entry as AsyncIterable<Uint8Array>),
        };
      }
      entry.resume();
    }
  } catch (error) {
    throw explain(error);
  }
}

/** The folder must hold no links. */
export async function unpackInto(
  folder: string,
  archive: Uint8Array,
  limit: ArchiveLimit,
): Promise<(FileHead & { size: number })[]> {
  const files = [];
  for await (const { content, ...file } of entriesOf(archive, limit)) {
    const path = join(folder, file.path);
    await mkdir(dirname(path), { recursive: true });
    await pipeline(content, createWriteStream(path, { flags: 'wx', mode: file.isExecutable ? 0o755 : 0o644 }));
    files.push(file);
  }
  return files;
}

export async function unpackFiles(archive: Uint8Array, limit: ArchiveLimit): Promise<PackedFile[]> {
  const files = [];
  for await (const { path, isExecutable, content } of entriesOf(archive, limit))
    files.push({ path, isExecutable, bytes: await buffer(content) });
  return files;
}

/** Refuses paths that could not all be files at once. */
export class PathSet {
  private readonly files = new Set<string>();
  private readonly folders = new Set(['']);

  constructor(private readonly place: string) {}

  add(path: string): void {
    const folders = foldersOf(path);
    if (this.files.has(path)) throw invalid(this.place, 'has the same file twice', path);
    if (this.folders.has(path) || folders.some((folder) => this.files.has(folder)))
      throw invalid(this.place, 'has a file and a folder with the same name', path);
    this.files.add(path);
    for (const folder of folders) this.folders.add(folder);
  }
}
