import { location, locationAttribute, matrix } from '../builders.js';
import { Rounding } from '../wire-values.js';
import { type Cast, type Draw, HORIZON } from './features.js';
import { timeWindow, visitWindows } from './windows.js';

function attributesOf(draw: Draw, cast: Cast, isDepot: boolean) {
  const attributes = [];
  if (draw.uses('locationQuantities', 0.5)) {
    attributes.push(locationAttribute('time', { quantity: draw.amount(1, 10) }));
    if (draw.chance(0.2)) attributes.push(locationAttribute('distance', { quantity: draw.amount(1, 3) }));
  }
  if (draw.uses('locationWindows', 0.4)) {
    const opening = () =>
      isDepot ? [timeWindow(draw, draw.amount(0, 40), HORIZON - 100)] : visitWindows(draw, 0, 100);
    const leaving = () => [timeWindow(draw, draw.amount(0, isDepot ? 60 : 200), draw.amount(350, HORIZON))];
    const [arrival, departure] = [draw.chance(0.6) ? opening() : [], draw.chance(0.6) ? leaving() : []];
    attributes.push(locationAttribute('time', { arrival, departure }));
  }
  if (draw.uses('vehicleAttributes', 0.25)) {
    const quantity = draw.chance(0.7) ? draw.amount(0, 15) : undefined;
    const arrival = draw.uses('locationWindows', 0.5) ? visitWindows(draw) : [];
    attributes.push(locationAttribute('time', { vehicleId: draw.pick(cast.vehicles), quantity, arrival }));
  }
  if (draw.uses('unbalancedPairs', 0.1)) attributes.push(locationAttribute('load', { quantity: draw.amount(0, 1) }));
  return attributes;
}

/** Locations in a square of side 50, and the generators `time`, `distance` and, with layers, `patch`. */
export function randomNetwork(draw: Draw, cast: Cast) {
  const ids = [...cast.depots, ...cast.places];
  const points = ids.map(() => ({ x: draw.amount(0, 50), y: draw.amount(0, 50) }));
  const locations = ids.map((id, index) => {
    const { x, y } = points[index];
    const geocode = { longitude: Math.fround(x / 250), latitude: Math.fround(51 + y / 250) };
    return location(id, {
      point: points[index],
      geocode,
      attributes: attributesOf(draw, cast, cast.depots.includes(id)),
    });
  });

  const leg = (from: number, to: number) => {
    if (draw.uses('forbiddenLegs', 0.06)) return Infinity;
    const straight = Math.hypot(points[from].x - points[to].x, points[from].y - points[to].y);
    const length = draw.uses('nonMetric', 0.4) ? straight * draw.pick([0, 0.25, 2, 4]) : straight;
    return draw.has('fractions') ? Math.fround(length) : Math.ceil(length);
  };
  const generator = (id: string) => {
    const form = draw.pick(draw.has('forbiddenLegs') || draw.has('nonMetric') ? [0, 1] : [0, 1, 2]);
    if (form === 2) {
      // Rounding up is the only rounding that keeps the triangle inequality.
      return { id, planar: { rounding: draw.has('fractions') ? Rounding.none : Rounding.up } };
    }
    if (form === 1) return matrix(id, ids, leg);
    const transits = ids.flatMap((fromId, from) =>
      ids.flatMap((toId, to) => (from === to ? [] : [{ fromId, toId, value: leg(from, to) }])),
    );
    return { id, transitSet: { transits } };
  };
  const patch = () => {
    const transits = ids.flatMap((fromId) =>
      draw.some(ids, 0.15).map((toId) => ({ fromId, toId, value: draw.amount(0, 40) })),
    );
    return { id: 'patch', transitSet: { transits: [...transits, { fromId: ids[0], toId: ids[1], value: 9 }] } };
  };
  const rounded = () => ({ id: 'distance', planar: { rounding: draw.pick([Rounding.nearest, Rounding.down]) } });

  const distance = draw.uses('nonMetric', 0.2) ? rounded() : generator('distance');
  return { locations, transitGenerators: [generator('time'), distance, ...(draw.has('layers') ? [patch()] : [])] };
}
