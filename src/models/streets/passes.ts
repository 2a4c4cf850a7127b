import { remembered } from '../../base/memo.js';
import {
  Configuration_eCollectionSide as CollectionSide,
  Configuration_eDrivingSide as DrivingSide,
  type Configuration,
  type Model,
} from '../../gen/dray/streets/v1/streets.js';
import { BACKWARD, FORWARD, type Direction } from '../../roads/blocks/blocks.js';
import type { Kerb } from '../../roads/blocks/kerb.js';
import type { Register } from './register.js';

/** The collections that one vehicle serves in one drive along a block: the engine's job. */
export interface Pass {
  readonly site: number;
  /** One for each direction that it may take. */
  readonly services: readonly Service[];
  readonly quantity: number;
  readonly stopTime: number;
}

export interface Service {
  readonly direction: Direction;
  /** In the order that they are driven past. */
  readonly collections: readonly number[];
}

type Kerbs = readonly (Kerb | undefined)[];

/** Every collection that has a kerb is in exactly one. */
export function findPasses({ collections, configuration }: Model, { sites }: Register, kerbs: Kerbs): Pass[] {
  const groups = new Map<string, number[]>();
  kerbs.forEach((kerb, collection) => {
    const site = sites.indexOf(collections[collection].offloadSiteId);
    if (kerb) remembered(groups, `${kerb.block.id} ${site}`, () => []).push(collection);
  });
  return [...groups.values()]
    .flatMap((group) => divide(group, kerbs, configuration))
    .map(({ members, directions }) => ({
      site: sites.indexOf(collections[members[0]].offloadSiteId),
      services: directions.map((direction) => ({ direction, collections: inOrderDriven(members, kerbs, direction) })),
      quantity: members.reduce((sum, member) => sum + collections[member].quantity, 0),
      stopTime: members.reduce((sum, member) => sum + collections[member].stopTime, 0),
    }));
}

/** `group` is on one block, and bound for one site. */
function divide(
  group: readonly number[],
  kerbs: Kerbs,
  { collectionSide, drivingSide }: Configuration,
): { members: readonly number[]; directions: readonly Direction[] }[] {
  if (kerbs[group[0]]!.block.states.length === 1) return [{ members: group, directions: [FORWARD] }];
  const sided = group.filter((member) => kerbs[member]!.side !== undefined);
  if (collectionSide === CollectionSide.BOTH || sided.length === 0)
    return [{ members: group, directions: [FORWARD, BACKWARD] }];
  const forwardSide = drivingSide === DrivingSide.LEFT ? 'left' : 'right';
  const isForwardBusier = 2 * sided.filter((member) => kerbs[member]!.side === forwardSide).length >= sided.length;
  const directionOf = (member: number): Direction => {
    const { side } = kerbs[member]!;
    return (side === undefined ? isForwardBusier : side === forwardSide) ? FORWARD : BACKWARD;
  };
  return ([FORWARD, BACKWARD] as const)
    .map((direction) => ({
      members: group.filter((member) => directionOf(member) === direction),
      directions: [direction],
    }))
    .filter(({ members }) => members.length > 0);
}

function inOrderDriven(members: readonly number[], kerbs: Kerbs, direction: Direction): number[] {
  const sign = direction === FORWARD ? 1 : -1;
  return members.toSorted((a, b) => sign * (kerbs[a]!.piece - kerbs[b]!.piece || kerbs[a]!.share - kerbs[b]!.share));
}
