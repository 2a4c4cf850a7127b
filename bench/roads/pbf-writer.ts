import { deflateSync } from 'node:zlib';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';

type Tags = Readonly<Record<string, string>>;

export interface OsmNode {
  readonly id: number;
  readonly longitude: number;
  readonly latitude: number;
  readonly tags?: Tags;
}

export interface OsmWay {
  readonly id: number;
  readonly nodes: readonly number[];
  readonly tags: Tags;
}

export interface OsmRelation {
  readonly id: number;
  readonly members: readonly { readonly type: 'node' | 'way'; readonly id: number; readonly role: string }[];
  readonly tags: Tags;
}

export interface OsmData {
  readonly nodes: OsmNode[];
  readonly ways: OsmWay[];
  readonly relations: OsmRelation[];
}

/** An OpenStreetMap PBF file with a block for each batch. The numbers are the fields of the format's messages. */
export function* encodePbf(batches: Iterable<OsmData>): Generator<Uint8Array> {
  const features = ['OsmSchema-V0.6', 'DenseNodes'].map((name): Part => [4, Buffer.from(name)]);
  yield blob('OSMHeader', message(features));
  for (const batch of batches) yield blob('OSMData', block(batch));
}

type Part = readonly [field: number, value: number | Uint8Array];

function block({ nodes, ways, relations }: OsmData): Uint8Array {
  const strings = new Map([['', 0]]);
  const indexOf = (text: string): number => strings.get(text) ?? strings.set(text, strings.size).size - 1;
  const head = ({ id, tags }: OsmWay | OsmRelation): Part[] => [
    [1, id],
    [2, packed(Object.keys(tags).map(indexOf))],
    [3, packed(Object.values(tags).map(indexOf))],
  ];
  const dense = message([
    [1, deltas(nodes.map(({ id }) => id))],
    [8, deltas(nodes.map(({ latitude }) => Math.round(latitude * 1e7)))],
    [9, deltas(nodes.map(({ longitude }) => Math.round(longitude * 1e7)))],
    [10, packed(nodes.flatMap(({ tags = {} }) => [...Object.entries(tags).flat().map(indexOf), 0]))],
  ]);
  const members = ({ members: list }: OsmRelation): Part[] => [
    [8, packed(list.map(({ role }) => indexOf(role)))],
    [9, deltas(list.map(({ id }) => id))],
    [10, packed(list.map(({ type }) => (type === 'node' ? 0 : 1)))],
  ];
  const groups = [
    message([[2, dense]]),
    message(ways.map((way) => [3, message([...head(way), [8, deltas(way.nodes)]])])),
    message(relations.map((relation) => [4, message([...head(relation), ...members(relation)])])),
  ];
  const table = message([...strings.keys()].map((text) => [1, Buffer.from(text)]));
  return message([[1, table], ...groups.map((group): Part => [2, group])]);
}

function blob(type: string, content: Uint8Array): Uint8Array {
  const body = message([
    [2, content.length],
    [3, deflateSync(content)],
  ]);
  const header = message([
    [1, Buffer.from(type)],
    [3, body.length],
  ]);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(header.length);
  return Buffer.concat([length, header, body]);
}

function message(parts: readonly Part[]): Uint8Array {
  const writer = new BinaryWriter();
  for (const [field, value] of parts) {
    if (typeof value === 'number') writer.tag(field, WireType.Varint).int64(value);
    else writer.tag(field, WireType.LengthDelimited).bytes(value);
  }
  return writer.finish();
}

function packed(values: readonly number[]): Uint8Array {
  return values.reduce((writer, value) => writer.uint32(value), new BinaryWriter()).finish();
}

function deltas(values: readonly number[]): Uint8Array {
  return values.reduce((writer, value, i) => writer.sint64(value - (values[i - 1] ?? 0)), new BinaryWriter()).finish();
}
