import { gzipSync, inflateSync } from 'node:zlib';
import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { describe, expect, test } from 'vitest';
import { encodePbf } from '../../bench/roads/pbf-writer.js';
import { DrayError } from '../../src/base/errors.js';
import { prepareMap } from '../../src/roads/build/prepare.js';
import { MapSource } from '../../src/roads/map-source.js';
import { readOsm } from '../../src/roads/osm/read.js';
import { viewMap } from '../../src/roads/prepared/format.js';
import { BUILT_IN_PROFILES } from '../../src/roads/profiles/profiles.js';
import { Random } from '../support/random.js';
import { seeds } from '../support/seeds.js';
import { fileOf, sketch, toXml } from './support/sketch.js';

const { at, data } = sketch('a1b c\n\nd2e f', ['abc def ad be', { cf: { name: 'Triq il-Ħamrun', oneway: 'yes' } }], {
  tags: { f: { barrier: 'gate' } },
  bans: ['no_right_turn abc b be'],
});
const xml = toXml(data);
const blobs = [...encodePbf([data])].map((blob) => Buffer.from(blob));
const pbf = Buffer.concat(blobs);
const prepare = (content: string | Uint8Array) => prepareMap(fileOf(content), BUILT_IN_PROFILES.slice(0, 1));

async function elementsOf(content: string | Uint8Array) {
  const found = { nodes: [] as object[], ways: [] as object[], relations: [] as object[] };
  await readOsm(fileOf(content), {
    node: (id, x, y, tags) => found.nodes.push({ id, x, y, tags: Object.fromEntries(tags) }),
    way: (id, nodes, tags) => found.ways.push({ id, nodes, tags: Object.fromEntries(tags) }),
    relation: (id, members, tags) => found.relations.push({ id, members, tags: Object.fromEntries(tags) }),
  });
  return found;
}

const field = (number: number, bytes: Uint8Array) =>
  new BinaryWriter().tag(number, WireType.LengthDelimited).bytes(bytes).finish();

/** A data block that is stored in this field of its blob. Field 1 is for one that is not packed. */
function withBlock(block: Uint8Array, blobField = 1) {
  const blob = field(blobField, block);
  const header = new BinaryWriter()
    .raw(field(1, Buffer.from('OSMData')))
    .tag(3, WireType.Varint)
    .int32(blob.length)
    .finish();
  return Buffer.concat([blobs[0], Buffer.from([0, 0, 0, header.length]), header, blob]);
}

const block = (() => {
  const blob = new BinaryReader(blobs[1].subarray(4 + blobs[1].readUInt32BE()));
  while (blob.tag()[0] !== 3) blob.int32();
  return inflateSync(blob.bytes());
})();

test.each([
  ['PBF', pbf],
  ['PBF that is not packed', withBlock(block)],
  ['XML', xml],
  ['gzipped XML', gzipSync(xml)],
  ['XML with a byte order mark and CRLF', `\ufeff${xml.replaceAll('\n', '\r\n')}`],
  ['XML in UTF-16', Buffer.from(`\ufeff${xml}`, 'utf16le')],
  ['XML after a blank line, with single quotes', `\n${xml.replaceAll('"', "'")}`],
  ['XML from an editor', xml.replace('</osm>', '<way id="-1" action="delete"><nd ref="1"/></way><bounds/></osm>')],
])('reads %s', async (_, content) => {
  const nodes = data.nodes.map(({ id, longitude, latitude, tags = {} }) => {
    return { id, x: Math.round(longitude * 1e7), y: Math.round(latitude * 1e7) + 0, tags };
  });
  expect(JSON.parse(JSON.stringify(await elementsOf(content)))).toEqual(JSON.parse(JSON.stringify({ ...data, nodes })));
});

test("reads plain nodes, with a block's own granularity and offsets", async () => {
  const varint = (number: number) => new BinaryWriter().tag(number, WireType.Varint);
  const node = Buffer.concat(
    [varint(1).sint64(-7), varint(8).sint64(-5), varint(9).sint64(3)].map((it) => it.finish()),
  );
  const scale = [varint(17).int32(1000), varint(19).int64(-2_000_000_000), varint(20).int64(500)].map((it) =>
    it.finish(),
  );
  const { nodes } = await elementsOf(withBlock(Buffer.concat([field(2, field(1, node)), ...scale])));
  expect(nodes).toEqual([{ id: -7, x: 35, y: -20_000_050, tags: {} }]);
});

test.each([
  ['an empty file', '', /: is empty$/],
  ['a spreadsheet', 'id,lat,lon\n1,2,3', /is not a map: expected OpenStreetMap data/],
  ['a web page', '<html><body>404</body></html>', /line 1: expected <osm>, but the file holds <html>/],
  ['bzip2', 'BZh91AY&SY', /is packed with bzip2; unpack it first/],
  ['half a PBF', pbf.subarray(0, -20), /block at byte \d+ .* cut short/],
  ['a PBF packed with Zstandard', withBlock(block, 7), /packed with Zstandard/],
  ['half an XML file', xml.slice(0, 400), /line \d+: the file ends before <\/osm>/],
  ['half a gzip', gzipSync(xml).subarray(0, -30), /damaged or cut short/],
  ['a decimal comma', xml.replace(/lon="10\./, 'lon="10,'), /line 3: the lon of a <node> must be a number; got "10,/],
  ['a map of rivers', xml.replaceAll('highway', 'waterway'), /has no roads: none of its ways has a highway tag/],
  ['ways with no nodes', toXml({ ...data, nodes: [] }), /nodes are missing from every one of the 5/],
  [
    'a road with no way back',
    toXml({ ...data, ways: data.ways.slice(-1) }),
    /none of the 1 can be driven to and back from/,
  ],
])('refuses %s, and names the file', async (_, content, message) => {
  const error = await prepare(content).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'invalid', faults: [{ path: expect.stringMatching(/\d\.osm$/) }] });
  expect(error.message).toMatch(message);
});

test('a way with a missing node is counted and cut there, not bridged', async () => {
  const town = sketch('a1bxc2d\ne     f', ['abxcd aefd']);
  const map = await prepare(toXml({ ...town.data, nodes: town.data.nodes.filter((_, i) => i !== 2) }));
  expect(viewMap(map).summary).toMatchObject({ ways: 2, brokenWays: 1 });
  const table = await new MapSource(map, 500).table(
    { profile: 'car', positions: [town.at[1], town.at[2]] },
    [0],
    [1],
    () => false,
  );
  expect(table!.metres[0]).toBeCloseTo(1000, 0);
});

describe('a damaged file gives a map that works, or an error for the user', () => {
  function damaged(bytes: Uint8Array, random: Random, alphabet: Buffer) {
    const list = [...bytes];
    for (let edits = random.integer(1, 3); edits > 0; edits--) {
      const place = random.integer(0, list.length - 1);
      const copied = list.slice(random.integer(0, list.length)).slice(0, random.integer(1, 12));
      const byte = random.chance(0.5) ? random.integer(0, 255) : random.pick([...alphabet]);
      const [removed, added] = random.pick<[number, number[]]>([
        [1, [byte]],
        [1, [byte]],
        [1, [byte]],
        [0, [byte]],
        [copied.length, []],
        [0, copied],
      ]);
      list.splice(place, removed, ...added);
    }
    return Buffer.from(random.chance(0.05) ? list.slice(0, random.integer(0, list.length)) : list);
  }
  const [BINARY, TEXT] = [Buffer.from([0, 1, 2, 0x7f, 0x80, 0xff]), Buffer.from('0123456789-.e<>"&')];

  test.each([
    ['PBF framing', (random: Random) => damaged(pbf, random, BINARY)],
    ['a PBF block', (random: Random) => withBlock(damaged(block, random, BINARY))],
    ['XML', (random: Random) => damaged(Buffer.from(xml), random, TEXT)],
    ['gzip', (random: Random) => damaged(gzipSync(xml), random, BINARY)],
  ])('%s', async (_, make) => {
    let refused = 0;
    for (const seed of seeds(150)) {
      const map = await prepare(make(new Random(seed))).catch((error) => error);
      if (map instanceof Error) {
        if (!(map instanceof DrayError)) throw new Error(`seed ${seed}`, { cause: map });
        refused++;
        continue;
      }
      const sites = { profile: 'car', positions: [at[1], at[2]] };
      const table = (await new MapSource(map, 500).table(sites, [0], [1], () => false))!;
      expect(table.strays.length > 0 || Number.isFinite(table.seconds[0]), `seed ${seed}`).toBe(true);
    }
    expect(refused).toBeGreaterThan(30);
  });
});
