import { enforceLimits } from '../../limits.js';
import type { ModelLimits } from '../../model.js';
import { figure, quote } from '../../wording.js';
import type { Cast } from './cast.js';
import type { Amounts } from './fields/common.js';
import type { Entry } from './fields/top.js';
import type { Found } from './fields/values.js';
import type { VehicleDraft } from './fields/vehicle.js';

const NO_AMOUNTS: Amounts = new Map();

/** The things that vehicles have a capacity for. */
export class Resources {
  readonly names: readonly string[];
  /** Whether a faulty capacity may have hidden a name. */
  private readonly isInDoubt: boolean;
  private readonly known = new Set<string>();
  /** Those that share a default share its list. */
  private readonly lists = new Map<Amounts, readonly number[]>();

  constructor(
    private readonly cast: Cast,
    limits: ModelLimits,
  ) {
    const capacities = new Set(cast.vehicles.entries.map(({ draft }) => draft.capacity));
    for (const capacity of capacities) for (const name of capacity?.value?.keys() ?? []) this.known.add(name);
    enforceLimits(limits, [{ limit: 'maxCapacityDimensions', path: 'vehicles', amount: this.known.size }]);
    this.names = [...this.known];
    this.isInDoubt = [...capacities].some((capacity) => capacity && !capacity.value);
  }

  isUnknown(name: string): boolean {
    return !this.known.has(name) && !this.isInDoubt;
  }

  /** By resource. */
  listOf(given: Found<Amounts> | undefined): readonly number[] {
    const amounts = given?.value ?? NO_AMOUNTS;
    let list = this.lists.get(amounts);
    if (!list) this.lists.set(amounts, (list = this.names.map((name) => amounts.get(name)?.value ?? 0)));
    return list;
  }

  check(): void {
    const { stops, vehicles } = this.cast;
    for (const quantity of new Set(stops.entries.map(({ draft }) => draft.quantity))) {
      for (const [name, { value, place }] of quantity?.value ?? []) {
        if (value && this.isUnknown(name)) place.error(`needs a vehicle with a capacity for ${quote(name)}`, value);
      }
    }
    const levels = new Set<unknown>();
    for (const vehicle of vehicles.entries) {
      // A default that is too long to be sound is gone through only once.
      const level = vehicle.draft.start_level?.value;
      if (level && (level.size <= this.names.length || !levels.has(level))) checkLevels(vehicle, level);
      levels.add(level);
    }
  }

  /** Reports each resource that no vehicle could ever move, since none has anything to unload or any room to load. */
  checkUse(): void {
    const { stops, vehicles } = this.cast;
    const holds = vehicles.entries.map(({ draft }) => [draft.capacity, draft.start_level].map((it) => this.listOf(it)));
    const isFaulty = (it?: Found<Amounts>): boolean =>
      it !== undefined && (!it.value || [...it.value.values()].some(({ value }) => value === undefined));
    const given = new Set(vehicles.entries.flatMap(({ draft }) => [draft.capacity, draft.start_level]));
    if ([...given].some(isFaulty)) return;

    this.names.forEach((name, resource) => {
      const firstThat = (sign: number): Found<number> | undefined =>
        stops.entries
          .find(({ draft }) => Math.sign(this.listOf(draft.quantity)[resource]) === sign)
          ?.draft.quantity?.value?.get(name);
      const [unloading, loading] = [firstThat(1), firstThat(-1)];
      const subject = `every stop with a quantity of ${quote(name)}`;
      if (unloading && !loading && holds.every(([, level]) => level[resource] === 0)) {
        const advice = 'give the vehicles a start_level, or make the quantities negative, which loads';
        unloading.place.error(`${subject} unloads it, but every vehicle starts empty: ${advice}`, unloading.value);
      } else if (loading && !unloading && holds.every(([capacity, level]) => level[resource] === capacity[resource])) {
        const advice = 'lower a start_level, or make the quantities positive, which unloads';
        loading.place.error(`${subject} loads it, but every vehicle starts full: ${advice}`, loading.value);
      }
    });
  }
}

function checkLevels({ id, draft: { capacity } }: Entry<VehicleDraft>, levels: Amounts): void {
  if (capacity && !capacity.value) return;
  for (const [name, { value: level, place }] of levels) {
    const room = capacity?.value?.get(name);
    if (!level) continue;
    if (!room) place.about(id).error(`needs the vehicle to have a capacity for ${quote(name)}`, level);
    else if (level > (room.value ?? Infinity)) {
      place.about(id).error(`must not be above the vehicle's capacity, ${figure(room.value!)}`, level);
    }
  }
}
