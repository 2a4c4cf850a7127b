import { CRS, point } from 'leaflet';
import { unpack, type Streets } from '../contract.js';
import { ink } from '../shell/theme.js';
import type { Viewport } from './canvas-layer.js';
import { project, trace, type Line } from './lines.js';

const DEEPEST_LEVEL = 16;
const MOST_TILES_KEPT = 150;
const WIDTHS = [1.8, 1.2, 0.7];

/** By class of road. */
type Patch = readonly (readonly Line[])[];

/** Gives the roads that it has for a viewport, and calls back once it has more. */
export type StreetSource = (viewport: Viewport, onMore: () => void) => readonly Patch[];

export function fixedStreets(streets: Streets): StreetSource {
  const patches = [patchOf(streets)];
  return () => patches;
}

/** `fetchTile` is given `z/x/y`. Until all of a view's tiles have come, those of the last whole view stand in. */
export function servedStreets(fetchTile: (tile: string) => Promise<Streets>): StreetSource {
  const tiles = new Map<string, Patch | undefined>();
  let lastWhole: readonly Patch[] = [];
  let tellOfMore = (): void => undefined;
  return (viewport, onMore) => {
    tellOfMore = onMore;
    const wanted = tilesIn(viewport);
    for (const tile of wanted.filter((it) => !tiles.has(it))) {
      tiles.set(tile, undefined);
      fetchTile(tile).then(
        (streets) => tiles.set(tile, patchOf(streets)) && tellOfMore(),
        () => tiles.delete(tile),
      );
    }
    for (const tile of tiles.keys()) if (tiles.size > MOST_TILES_KEPT && !wanted.includes(tile)) tiles.delete(tile);
    const patches = wanted.map((tile) => tiles.get(tile));
    if (patches.every((patch) => patch !== undefined)) lastWhole = patches;
    return lastWhole;
  };
}

export function paintStreets(context: CanvasRenderingContext2D, viewport: Viewport, patches: readonly Patch[]): void {
  const boldness = Math.max(1, Math.log2(viewport.scale) - 12.5);
  for (let rank = WIDTHS.length - 1; rank >= 0; rank--) {
    context.strokeStyle = ink(rank === WIDTHS.length - 1 ? 'street' : 'main-street');
    context.lineWidth = WIDTHS[rank] * boldness;
    for (const patch of patches) {
      context.beginPath();
      for (const line of patch[rank]) trace(context, line, viewport);
      context.stroke();
    }
  }
}

function patchOf({ cell, classes }: Streets): Patch {
  return classes.map((paths) => paths.map((path) => project(CRS.EPSG3857, unpack(path, cell))));
}

/** At the level where a tile is 512 to 1,024 pixels wide. */
function tilesIn({ scale, left, top, width, height }: Viewport): string[] {
  const zoom = Math.log2(scale);
  const z = Math.max(0, Math.min(DEEPEST_LEVEL, Math.floor(zoom) - 1));
  const [northWest, southEast] = [point(left, top), point(left + width, top + height)].map((corner) =>
    CRS.EPSG3857.pointToLatLng(corner, zoom),
  );
  const index = (degrees: number): number => Math.max(0, Math.min(2 ** z - 1, Math.floor((degrees * 2 ** z) / 360)));
  const tiles: string[] = [];
  for (let x = index(northWest.lng + 180); x <= index(southEast.lng + 180); x++) {
    for (let y = index(southEast.lat + 90); y <= index(northWest.lat + 90); y++) tiles.push(`${z}/${x}/${y}`);
  }
  return tiles;
}
