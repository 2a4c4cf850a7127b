import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './process.js';

/** Two drops on a 3-4-5 triangle, and a fixed cost of 50. */
export const TINY_COST = 62;
export const CRATES_PER_VAN = 10;

export function tiny() {
  return JSON.parse(readFileSync(join(ROOT, 'examples/tiny.json'), 'utf8'));
}

/** The tiny request's van and prices, with drops of one crate scattered round the depot, and vans to spare. */
export function scattered(drops: number, options: object = {}) {
  const { model } = tiny();
  let state = drops;
  const coordinate = () => ((state = (state * 48_271) % 2_147_483_647) % 201) - 100;
  const ids = Array.from({ length: drops }, (_, index) => `${index}`);
  const attributes = [{ dimensionId: 'crates', quantity: -1 }];
  return {
    options,
    model: {
      ...model,
      locations: [model.locations[0], ...ids.map((id) => ({ id, point: { x: coordinate(), y: coordinate() } }))],
      jobs: ids.map((id) => ({ id, penalty: 1000, dropoffTask: { taskId: id, locationId: id, attributes } })),
      vehicles: ids.slice(0, drops / CRATES_PER_VAN + 3).map((id) => ({ ...model.vehicles[0], id: `van-${id}` })),
    },
  };
}

/** A request that searches for longer than any test waits. */
export function endless(options: object = {}) {
  return scattered(40, { timeLimitSeconds: 50, ...options });
}

export const withoutVehicles = () => ({ model: { ...tiny().model, vehicles: [] } });

export function withShortMatrix() {
  const matrix = { locationIds: ['depot', 'cafe', 'school'], values: [0, 3, 5, 3, 0, 4, 5, 4] };
  return { model: { ...tiny().model, transitGenerators: [{ id: 'straight', matrix }] } };
}
