import { tiny } from '../e2e/support/requests.js';

/**
 * Vans of 10 crates, at 50 each and 1 a km. The best plan costs 122: cafe and school make a 3-4-5 triangle, and the mill
 * is 5 away. With the cafe on the mill's van, it is 3 + 8 + 5 for that and 10 for the other: 126.
 */
export function corner({ mark = '' } = {}) {
  const { model } = tiny();
  const drops = [
    ['cafe', 0, 3, 4],
    ['school', 4, 3, 5],
    ['mill', 0, -5, 6],
  ] as const;
  const jobs = drops.map(([name, , , crates]) => {
    const attributes = [{ dimensionId: 'crates', quantity: -crates }];
    return { id: name + mark, penalty: 1000, dropoffTask: { taskId: name + mark, locationId: name, attributes } };
  });
  const locations = [model.locations[0], ...drops.map(([id, x, y]) => ({ id, point: { x, y } }))];
  const vehicles = ['red', 'blue'].map((name) => ({ ...model.vehicles[0], id: name + mark }));
  return { model: { ...model, locations, jobs, vehicles }, options: { maxIterations: 100 } };
}
