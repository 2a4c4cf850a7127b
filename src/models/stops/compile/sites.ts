import { remembered } from '../../../base/memo.js';
import type { Position } from '../../../roads/geometry.js';
import type { Matrix, Point, Stop, StopsModel, Vehicle } from '../model.js';

export function startSlot({ stops }: StopsModel, vehicle: number): number {
  return stops.length + 2 * vehicle;
}

export function endSlot(model: StopsModel, vehicle: number): number {
  return startSlot(model, vehicle) + 1;
}

/** Lateness is priced on arrival. Where a window can put the start later, only the location knows that time. */
export function isPricedAtLocation({ windows, target, latePenalty }: Stop): boolean {
  return windows.length > 0 && target !== undefined && Boolean(latePenalty);
}

/**
 * The engine's locations are the slots of the format's matrices: the stops, and then each vehicle's start and end.
 * Slots that no route could tell apart all use the first of them.
 */
export class Sites {
  /** By slot. */
  readonly points: readonly (Point | undefined)[];
  readonly locationOf: readonly number[];

  constructor(private readonly model: StopsModel) {
    const { stops, vehicles } = model;
    this.points = [...stops.map(({ location }) => location), ...vehicles.flatMap(({ start, end }) => [start, end])];
    const hasMatrices = vehicles.some((vehicle) => this.matricesOf(vehicle).length > 0);
    const candidates = new Map<string, number[]>();
    this.locationOf = this.points.map((point, slot) => {
      if (slot < stops.length && (hasMatrices || isPricedAtLocation(stops[slot]))) return slot;
      const end = hasMatrices && point ? (slot - stops.length) % 2 : '';
      const others = remembered(candidates, `${point?.lon} ${point?.lat} ${end}`, () => []);
      const twin = others.find((other) => !hasMatrices || !point || this.haveSameLegs(slot, other));
      if (twin === undefined) others.push(slot);
      return twin ?? slot;
    });
  }

  /** By slot: the position of each one that serves as a location. */
  positions(): (Position | undefined)[] {
    return this.points.map((point, slot) =>
      point && this.locationOf[slot] === slot ? { longitude: point.lon, latitude: point.lat } : undefined,
    );
  }

  /** For two starts or two ends, as the first one's vehicle sees them. Only an unused vehicle drives from one to the other. */
  private haveSameLegs(slot: number, other: number): boolean {
    const { stops, vehicles } = this.model;
    const isStart = (slot - stops.length) % 2 === 0;
    return this.matricesOf(vehicles[(slot - stops.length) >> 1]).every(({ size, values }) => {
      const [bySlot, byStop] = isStart ? [size, 1] : [1, size];
      return stops.every((_, stop) => values[slot * bySlot + stop * byStop] === values[other * bySlot + stop * byStop]);
    });
  }

  private matricesOf({ durations, limit }: Vehicle): Matrix[] {
    const framed = durations?.frames.flatMap((frame) => ('matrix' in frame ? [frame.matrix] : [])) ?? [];
    return [this.model.distances, durations?.usual, limit?.measure, ...framed].filter((it) => it !== undefined);
  }
}
