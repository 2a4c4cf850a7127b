import { TICKS_PER_DEGREE } from '../geometry.js';
import { NO_TAGS, Unreadable, type Member, type OsmSink, type Tags } from './elements.js';
import { EMPTY, Wire } from './wire.js';

const BLOCK = { strings: 1, group: 2, granularity: 17, latitudeOffset: 19, longitudeOffset: 20 };
const GROUP = { node: 1, denseNodes: 2, way: 3, relation: 4 };
/** The fields that all three kinds of element have, and then those of each. */
const ELEMENT = { id: 1, keys: 2, values: 3 };
const NODE = { latitude: 8, longitude: 9, denseTags: 10 };
const WAY = { nodes: 8 };
const RELATION = { roles: 8, members: 9, types: 10 };
const MEMBER_TYPES = ['node', 'way', 'relation'];
const NANODEGREES_PER_TICK = 1e9 / TICKS_PER_DEGREE;

/** The contents of one `OSMData` blob. */
export class PbfBlock {
  private readonly strings: string[] = [];
  private readonly groups: Wire[] = [];
  private granularity = 100;
  private latitudeOffset = 0;
  private longitudeOffset = 0;

  constructor(bytes: Buffer) {
    for (const block = new Wire(bytes); block.hasMore;) {
      const field = block.field();
      if (field === BLOCK.strings) this.readStrings(block.nested());
      else if (field === BLOCK.group) this.groups.push(block.nested());
      else if (field === BLOCK.granularity) this.granularity = block.varint();
      else if (field === BLOCK.latitudeOffset) this.latitudeOffset = block.integer();
      else if (field === BLOCK.longitudeOffset) this.longitudeOffset = block.integer();
      else block.skip();
    }
  }

  tell({ node, way, relation }: OsmSink): void {
    for (const group of this.groups) {
      while (group.hasMore) {
        const field = group.field();
        if (field === GROUP.node && node) this.readNode(group.nested(), node);
        else if (field === GROUP.denseNodes && node) this.readDenseNodes(group.nested(), node);
        else if (field === GROUP.way && way) this.readWay(group.nested(), way);
        else if (field === GROUP.relation && relation) this.readRelation(group.nested(), relation);
        else group.skip();
      }
    }
  }

  private readStrings(table: Wire): void {
    while (table.hasMore) {
      table.field();
      this.strings.push(table.text());
    }
  }

  private readNode(message: Wire, tell: NonNullable<OsmSink['node']>): void {
    let [id, latitude, longitude, keys, values] = [NaN, NaN, NaN, EMPTY, EMPTY];
    while (message.hasMore) {
      const field = message.field();
      if (field === ELEMENT.id) id = message.zigzag();
      else if (field === NODE.latitude) latitude = message.zigzag();
      else if (field === NODE.longitude) longitude = message.zigzag();
      else if (field === ELEMENT.keys) keys = message.nested();
      else if (field === ELEMENT.values) values = message.nested();
      else message.skip();
    }
    const tags = this.tagsOf(keys, values);
    tell(id, this.ticks(longitude, this.longitudeOffset), this.ticks(latitude, this.latitudeOffset), tags);
  }

  private readDenseNodes(message: Wire, tell: NonNullable<OsmSink['node']>): void {
    let [ids, latitudes, longitudes, allTags] = [EMPTY, EMPTY, EMPTY, EMPTY];
    while (message.hasMore) {
      const field = message.field();
      if (field === ELEMENT.id) ids = message.nested();
      else if (field === NODE.latitude) latitudes = message.nested();
      else if (field === NODE.longitude) longitudes = message.nested();
      else if (field === NODE.denseTags) allTags = message.nested();
      else message.skip();
    }
    for (let id = 0, latitude = 0, longitude = 0; ids.hasMore;) {
      id += ids.zigzag();
      latitude += latitudes.zigzag();
      longitude += longitudes.zigzag();
      let tags: Map<string, string> | undefined;
      for (let key; allTags.hasMore && (key = allTags.varint()) !== 0;) {
        (tags ??= new Map()).set(this.string(key), this.string(allTags.varint()));
      }
      tell(id, this.ticks(longitude, this.longitudeOffset), this.ticks(latitude, this.latitudeOffset), tags ?? NO_TAGS);
    }
  }

  private readWay(message: Wire, tell: NonNullable<OsmSink['way']>): void {
    const { id, tags, lists } = this.readElement(message);
    tell(id, runningSums(lists[WAY.nodes] ?? EMPTY), tags);
  }

  private readRelation(message: Wire, tell: NonNullable<OsmSink['relation']>): void {
    const { id, tags, lists } = this.readElement(message);
    const [roles, types] = [lists[RELATION.roles] ?? EMPTY, lists[RELATION.types] ?? EMPTY];
    const members = runningSums(lists[RELATION.members] ?? EMPTY).map((member): Member => ({
      id: member,
      role: this.string(roles.varint()),
      type: MEMBER_TYPES[types.varint()] ?? '',
    }));
    tell(id, members, tags);
  }

  /** A way or a relation. Its packed lists are by field number. */
  private readElement(message: Wire): { id: number; tags: Tags; lists: (Wire | undefined)[] } {
    const lists: Wire[] = [];
    let id = NaN;
    while (message.hasMore) {
      const field = message.field();
      if (field === ELEMENT.id) id = message.integer();
      else if (field <= RELATION.types) lists[field] = message.nested();
      else message.skip();
    }
    return { id, tags: this.tagsOf(lists[ELEMENT.keys] ?? EMPTY, lists[ELEMENT.values] ?? EMPTY), lists };
  }

  private tagsOf(keys: Wire, values: Wire): Tags {
    const tags = new Map<string, string>();
    while (keys.hasMore) tags.set(this.string(keys.varint()), this.string(values.varint()));
    return tags;
  }

  private string(index: number): string {
    if (index < this.strings.length) return this.strings[index];
    throw new Unreadable(`it names string ${index} of ${this.strings.length}`);
  }

  private ticks(value: number, offset: number): number {
    return Math.round((offset + this.granularity * value) / NANODEGREES_PER_TICK);
  }
}

function runningSums(differences: Wire): number[] {
  const sums: number[] = [];
  for (let sum = 0; differences.hasMore;) sums.push((sum += differences.zigzag()));
  return sums;
}
