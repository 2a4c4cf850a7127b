// A prepared map is one buffer, the same on disk and in memory, in little-endian order:
//
//   0  "DRAYMAP\0"      8  version (u32)      12  CRC-32 of all from byte 16 (u32)
//   16 length (f64)     24 length of the contents (u32), and 4 spare bytes
//   32 the contents: a `RoadMap` as JSON, with each array replaced by its type, offset and length
//   then the arrays. They, and the contents, are padded to 8 bytes; offsets count from the first array.
import { crc32 } from 'node:zlib';
import type { NetworkCounts } from '../build/build-network.js';
import type { Points } from '../geometry.js';
import type { WayNames } from '../names.js';
import type { Network } from '../network.js';
import { Unreadable } from '../osm/elements.js';
import type { RoadProfile } from '../profiles/profiles.js';

export const FORMAT_VERSION = 1;
export const MAGIC = 'DRAYMAP\0';
export const HEADER_BYTES = 32;
const AT = { version: 8, checksum: 12, length: 16, contentsLength: 24 };
const ARRAY_TYPES = { Uint8Array, Int32Array, Float64Array };
/** A map may be larger than one view of it can be. */
const SLICE_BYTES = 1 << 30;

type Stored = Uint8Array | Int32Array | Float64Array;
interface ArrayPlace {
  readonly array: keyof typeof ARRAY_TYPES;
  readonly offset: number;
  readonly length: number;
}

export interface MapSummary {
  /** The name of the file that it was made from. */
  readonly source: string;
  readonly fingerprint: string;
  readonly ways: number;
  readonly brokenWays: number;
  readonly profiles: readonly { readonly profile: RoadProfile; readonly counts: NetworkCounts }[];
  /** The profiles that were asked for, but have no road. */
  readonly roadless: readonly string[];
}

export interface RoadMap {
  readonly summary: MapSummary;
  readonly points: Points;
  /** A map may lack them. */
  readonly names?: WayNames;
  /** Parallel to the summary's profiles. */
  readonly networks: readonly Network[];
}

/** `onCopied` is told of each array once it is no longer needed. */
export function packMap(map: RoadMap, onCopied: (array: Stored) => void): SharedArrayBuffer {
  const arrays: { array: Stored; offset: number }[] = [];
  let size = 0;
  const json = JSON.stringify(map, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const array = value as Stored;
    const place: ArrayPlace = { array: array[Symbol.toStringTag], offset: size, length: array.length };
    arrays.push({ array, offset: size });
    size += padded(array.byteLength);
    return place;
  });
  const contentsLength = Buffer.byteLength(json);
  const base = HEADER_BYTES + padded(contentsLength);
  const buffer = new SharedArrayBuffer(base + size);
  for (const { array, offset } of arrays) {
    new Uint8Array(buffer, base + offset, array.byteLength).set(
      new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    );
    onCopied(array);
  }
  const head = Buffer.from(buffer, 0, base);
  head.write(MAGIC);
  head.writeUInt32LE(FORMAT_VERSION, AT.version);
  head.writeDoubleLE(buffer.byteLength, AT.length);
  head.writeUInt32LE(contentsLength, AT.contentsLength);
  head.write(json, HEADER_BYTES);
  head.writeUInt32LE(checksumOf(buffer), AT.checksum);
  return buffer;
}

/** Lays views over a buffer that was packed or checked. It copies nothing. */
export function viewMap(buffer: SharedArrayBuffer): RoadMap {
  const contentsLength = Buffer.from(buffer, 0, HEADER_BYTES).readUInt32LE(AT.contentsLength);
  const base = HEADER_BYTES + padded(contentsLength);
  return JSON.parse(Buffer.from(buffer, HEADER_BYTES, contentsLength).toString(), (_, value: Partial<ArrayPlace>) => {
    if (typeof value?.array !== 'string') return value;
    const { array, offset, length } = value as ArrayPlace;
    return new (ARRAY_TYPES[array] as Uint8ArrayConstructor)(buffer, base + offset, length);
  });
}

/** For a file that begins with `MAGIC`. It is called before the rest is read. */
export function checkHeader(header: Buffer, fileSize: number): void {
  if (header.length < HEADER_BYTES) throw new Unreadable('is a prepared map that is cut short');
  const version = header.readUInt32LE(AT.version);
  if (version !== FORMAT_VERSION) {
    throw new Unreadable(
      `is a prepared map of format version ${version}, and this Dray reads version ${FORMAT_VERSION}; ` +
        'prepare it again with dray map build',
    );
  }
  const length = header.readDoubleLE(AT.length);
  if (length === fileSize) return;
  const fault = length > fileSize ? 'cut short' : 'damaged';
  throw new Unreadable(`is a prepared map that is ${fault}: it has ${fileSize} bytes, and should have ${length}`);
}

export function checkContents(buffer: SharedArrayBuffer): void {
  if (Buffer.from(buffer, 0, HEADER_BYTES).readUInt32LE(AT.checksum) === checksumOf(buffer)) return;
  throw new Unreadable('is a prepared map that is damaged: its checksum does not match');
}

export function* slicesOf(buffer: SharedArrayBuffer, from = 0): Generator<Uint8Array> {
  for (let at = from; at < buffer.byteLength; at += SLICE_BYTES) {
    yield new Uint8Array(buffer, at, Math.min(SLICE_BYTES, buffer.byteLength - at));
  }
}

function checksumOf(buffer: SharedArrayBuffer): number {
  return [...slicesOf(buffer, AT.length)].reduce((sum, slice) => crc32(slice, sum), 0);
}

function padded(bytes: number): number {
  return 8 * Math.ceil(bytes / 8);
}
