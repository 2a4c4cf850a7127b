// Writes a made-up suburb in the Atlantic as a map, its bins for that map, and the same bins with the streets built in.
import { writeFileSync } from 'node:fs';
import { randomFrom, write } from './writing.mjs';

const ORIGIN = { longitude: -20.1, latitude: 45.1 };
const METRES_PER_DEGREE = { longitude: 78_490, latitude: 111_195 };
const KMH = { tertiary: 37.5, residential: 24 };
const HOUSES = { apart: 45, setBack: 9, withBin: 0.7 };

/** Each street's points, in metres east and north. Streets meet where they share one. */
// prettier-ignore
const STREETS = [
  { name: 'Shore Road', highway: 'tertiary', points: [[-260, -40], [-120, -20], [0, 0], [220, 10], [440, 0], [660, 20], [900, 90]] },
  { name: 'Chapel Street', points: [[0, 190], [220, 200], [440, 190], [660, 220]] },
  { name: 'Ridge Road', points: [[0, 390], [220, 400], [440, 410], [660, 400]] },
  { name: 'West Hill', highway: 'tertiary', points: [[0, 0], [0, 190], [0, 390]] },
  { name: 'Baker Lane', oneWay: true, points: [[220, 10], [220, 200], [220, 400]] },
  { name: 'Cooper Lane', oneWay: true, points: [[440, 410], [440, 190], [440, 0]] },
  { name: 'East Hill', points: [[660, 20], [660, 220], [660, 400]] },
  { name: 'The Crescent', points: [[220, 400], [240, 500], [290, 560], [370, 565], [425, 505], [440, 410]] },
  { name: 'Gull Close', points: [[660, 220], [770, 240], [840, 300]] },
  { name: 'Tern Close', points: [[0, 190], [-100, 210], [-170, 280]] },
  { name: 'Net Loft Way', points: [[220, 10], [230, -110], [330, -150], [430, -115], [440, 0]] },
];
const [YARD, TIP] = [STREETS[0].points[0], STREETS[0].points.at(-1)];

const random = randomFrom(2025);
const geocode = ([east, north]) => ({
  longitude: Number((ORIGIN.longitude + east / METRES_PER_DEGREE.longitude).toFixed(5)),
  latitude: Number((ORIGIN.latitude + north / METRES_PER_DEGREE.latitude).toFixed(5)),
});
const stepsOf = (points) => points.slice(1).map((to, i) => [points[i], to]);
const lengthOf = ([from, to]) => Math.hypot(to[0] - from[0], to[1] - from[1]);

function binsOn({ name, points }) {
  const houses = stepsOf(points).flatMap(([from, to]) => {
    const length = lengthOf([from, to]);
    const count = Math.floor(length / HOUSES.apart);
    const [east, north] = [0, 1].map((axis) => (to[axis] - from[axis]) / length);
    return Array.from({ length: 2 * count }, (_, i) => {
      const [along, left] = [(length * ((i >> 1) + 0.5)) / count, i % 2 ? -HOUSES.setBack : HOUSES.setBack];
      return [from[0] + along * east - left * north, from[1] + along * north + left * east];
    });
  });
  return houses
    .map((point, i) => ({
      id: `${i + 1} ${name}`,
      location: geocode(point),
      stopTime: 0.5,
      quantity: 15 + Math.floor(30 * random()),
      offloadSiteId: 'tip',
    }))
    .filter(() => random() < HOUSES.withBin);
}

function osm() {
  const ids = new Map(STREETS.flatMap(({ points }) => points).map((point) => [String(point), point]));
  const idOf = (point) => [...ids.keys()].indexOf(String(point)) + 1;
  const nodes = [...ids.values()].map((point) => {
    const { longitude, latitude } = geocode(point);
    return `  <node id="${idOf(point)}" lat="${latitude}" lon="${longitude}"/>`;
  });
  const ways = STREETS.map(({ name, highway = 'residential', oneWay, points }, i) => {
    const tags = Object.entries({ name, highway, ...(oneWay && { oneway: 'yes' }) });
    const lines = [
      points.map((point) => `<nd ref="${idOf(point)}"/>`),
      tags.map(([k, v]) => `<tag k="${k}" v="${v}"/>`),
    ];
    return `  <way id="${101 + i}">\n${lines.map((line) => `    ${line.join(' ')}\n`).join('')}  </way>`;
  });
  const head = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!-- A made-up suburb in the Atlantic. -->',
    '<osm version="0.6">',
  ];
  return [...head, ...nodes, ...ways, '</osm>\n'].join('\n');
}

/** A model's own streets meet only at their ends, so each is cut at its junctions. */
function segmentsOf({ name, highway = 'residential', oneWay, points }) {
  const isJunction = (point) =>
    STREETS.filter((street) => street.points.map(String).includes(String(point))).length > 1;
  const cuts = [...points.keys()].filter((i) => i === 0 || i === points.length - 1 || isJunction(points[i]));
  return stepsOf(cuts).map(([first, last]) => {
    const own = points.slice(first, last + 1);
    const metres = stepsOf(own).reduce((sum, step) => sum + lengthOf(step), 0);
    return { name, geometry: own.map(geocode), duration: Number(((0.06 * metres) / KMH[highway]).toFixed(2)), oneWay };
  });
}

const model = {
  configuration: {
    timeCoef: 1.5,
    timeCostCoef: 0.9,
    distanceCostCoef: 1.2,
    drivingSide: 'LEFT',
    collectionSide: 'DRIVINGSIDE_ONLY',
  },
  offloadSites: [{ id: 'tip', location: geocode(TIP), fixedOffloadTime: 5, offloadTimePerQuantity: 0.002 }],
  vehicles: [1, 2, 3].map((number) => ({
    id: `lorry-${number}`,
    startLocation: geocode(YARD),
    endLocation: geocode(YARD),
    startTime: 420,
    endTime: 485,
    capacity: 900,
  })),
  collections: STREETS.flatMap(binsOn),
};

writeFileSync(new URL('suburb.osm', import.meta.url), osm());
write('bins.json', model);
write('bin-day.json', { ...model, streets: STREETS.flatMap(segmentsOf) });
