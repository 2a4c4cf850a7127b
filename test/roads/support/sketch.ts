// Maps drawn as text. A letter is a node, and a digit is a position of its own. Characters and lines are 100 m apart.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { OsmData } from '../../../bench/roads/pbf-writer.js';
import { prepareMap } from '../../../src/roads/build/prepare.js';
import { MapSource } from '../../../src/roads/map-source.js';
import { BUILT_IN_PROFILES } from '../../../src/roads/profiles/profiles.js';
import { scratchFolder } from '../../e2e/support/process.js';

export const DEGREES_PER_STEP = 100 / ((6_371_000 * Math.PI) / 180);
/** A car drives it at 10 m/s: 0.75 of 48 km/h. */
const STREET = { highway: 'tertiary', maxspeed: '48' };

const folder = scratchFolder();
let files = 0;

export function fileOf(content: string | Uint8Array, name = `${++files}.osm`) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export function toXml({ nodes, ways, relations }: OsmData) {
  const tagged = (tags = {}) =>
    Object.entries<string>(tags)
      .map(([k, v]) => `<tag k="${k}" v="${v.replaceAll('"', '&quot;')}"/>`)
      .join('');
  const member = ({ type, id, role }: any) => `<member type="${type}" ref="${id}" role="${role}"/>`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<osm version="0.6">',
    ...nodes.map(
      (it) =>
        `<node id="${it.id}" lat="${it.latitude.toFixed(7)}" lon="${it.longitude.toFixed(7)}">${tagged(it.tags)}</node>`,
    ),
    ...ways.map(
      (it) => `<way id="${it.id}">${it.nodes.map((ref) => `<nd ref="${ref}"/>`).join('')}${tagged(it.tags)}</way>`,
    ),
    ...relations.map((it) => `<relation id="${it.id}">${it.members.map(member).join('')}${tagged(it.tags)}</relation>`),
    '</osm>',
  ].join('\n');
}

/**
 * `ways` names each way by its nodes, with tags to add to a street's; a string lists plain ones. A restriction reads
 * "kind from via… to", then any other tags. A tag that is undefined is left out.
 */
export function sketch(picture: string, ways: (string | Record<string, object>)[], { tags = {}, bans = [] }: any = {}) {
  const at: Record<string, { longitude: number; latitude: number }> = {};
  picture.split('\n').forEach((line, y) => {
    for (const { 0: name, index: x } of line.matchAll(/\w/g)) {
      at[name] = { longitude: 10 + x * DEGREES_PER_STEP, latitude: -y * DEGREES_PER_STEP };
    }
  });
  const named = ways.flatMap((it) =>
    typeof it === 'string' ? it.split(' ').map((name) => [name, {}] as const) : Object.entries(it),
  );
  const nodeId = (name: string) => 2 ** 33 + name.charCodeAt(0);
  const member = (name: string, role: string) =>
    name.length === 1
      ? ({ type: 'node', id: nodeId(name), role } as const)
      : ({ type: 'way', id: 1 + named.findIndex(([way]) => way === name), role } as const);
  const data: OsmData = {
    nodes: Object.keys(at)
      .filter((name) => /\D/.test(name))
      .map((name) => ({ id: nodeId(name), ...at[name], tags: tags[name] })),
    ways: named.map(([name, own], i) => ({
      id: 1 + i,
      nodes: name.split('').map(nodeId),
      tags: JSON.parse(JSON.stringify({ ...STREET, ...own })),
    })),
    relations: bans.map((ban: any, i: number) => {
      const [text, others] = [ban].flat();
      const [restriction, from, ...rest] = text.split(' ');
      const members = [
        member(from, 'from'),
        member(rest.pop(), 'to'),
        ...rest.map((via: string) => member(via, 'via')),
      ];
      return { id: 1 + i, members, tags: JSON.parse(JSON.stringify({ type: 'restriction', restriction, ...others })) };
    }),
  };
  return { at, data };
}

export async function roadsOf(data: OsmData, profiles = BUILT_IN_PROFILES, maxSnapMetres = 500) {
  return new MapSource(await prepareMap(fileOf(toXml(data)), profiles), maxSnapMetres);
}

/** Gives a function that drives between two of a sketch's positions, and names the nodes passed. */
export async function drive(...args: Parameters<typeof sketch>) {
  const { at, data } = sketch(...args);
  const roads = await roadsOf(data);
  const nameOf = ({ longitude, latitude }: any) =>
    Object.keys(at).find(
      (name) => /\D/.test(name) && Math.hypot(at[name].longitude - longitude, at[name].latitude - latitude) < 1e-6,
    );
  return async (from: string | number, to: string | number, profile = 'car') => {
    const sites = { profile, positions: [at[from], at[to]] };
    const { seconds, metres, strays } = (await roads.table(sites, [0], [1], () => false))!;
    const tracer = roads.tracer(sites);
    tracer.draw([[0, 1]], () => false).subscribe();
    const via = tracer.shape({ from: 0, to: 1 })!.map(nameOf).join('');
    return { via, seconds: Math.round(seconds[0]), metres: Math.round(metres[0]), strays };
  };
}
