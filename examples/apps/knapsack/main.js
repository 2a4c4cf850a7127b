// Chooses the most valuable parcels that fit in one van. Weights are whole kilograms.
import { json } from 'node:stream/consumers';
import { parseArgs } from 'node:util';

/** @typedef {{ id: string, weight: number, value: number }} Parcel */

/** @type {Record<string, (parcels: Parcel[], room: number) => Parcel[]>} */
const METHODS = {
  greedy(parcels, room) {
    const load = [];
    for (const parcel of parcels.toSorted((a, b) => b.value / b.weight - a.value / a.weight)) {
      if (parcel.weight > room) continue;
      load.push(parcel);
      room -= parcel.weight;
    }
    return load;
  },
  exact(parcels, room) {
    const best = Array.from({ length: room + 1 }, () => ({ value: 0, load: [] }));
    for (const parcel of parcels) {
      for (let weight = room; weight >= parcel.weight; weight--) {
        const { value, load } = best[weight - parcel.weight];
        if (value + parcel.value > best[weight].value)
          best[weight] = { value: value + parcel.value, load: [...load, parcel] };
      }
    }
    return best[room].load;
  },
};

const { values: options } = parseArgs({
  options: { method: { type: 'string', default: 'greedy' }, reserve: { type: 'string', default: '0' } },
});
const { capacity, parcels } = await json(process.stdin);
const began = performance.now();
const load = METHODS[options.method](parcels, Math.floor((capacity * (100 - Number(options.reserve))) / 100));
const total = (field) => load.reduce((sum, parcel) => sum + parcel[field], 0);
console.error(`Loaded ${load.length} of ${parcels.length} parcels.`);
console.log(
  JSON.stringify({
    solution: { parcels: load.map(({ id }) => id) },
    statistics: {
      schema: 'v1',
      run: { duration: (performance.now() - began) / 1000 },
      result: { value: total('value'), custom: { weight: total('weight'), method: options.method } },
    },
  }),
);
