import { NONE } from '../../../engine/problem.js';
import { isObject } from '../../../schema/from-json.js';
import type { Place } from '../../place.js';
import type { Durations } from '../model.js';
import type { Cast } from './cast.js';
import { record } from './fields/record.js';
import { period, time } from './fields/times.js';
import { listOf, mapped, positive, references, type Found, type Reader, type Reference } from './fields/values.js';
import type { Matrices } from './matrices.js';

type Frame = Durations['frames'][number];

interface Table {
  readonly durations: Durations | undefined;
  readonly vehicleIds: Found<Reference[]> | undefined;
  readonly place: Place;
}

/** By vehicle, from any of the three forms of `duration_matrix`. */
export function readDurations(given: Found<unknown>, cast: Cast, matrices: Matrices): (Durations | undefined)[] {
  const { value: raw, place } = given;
  const forAll = (durations: Durations | undefined): (Durations | undefined)[] =>
    cast.vehicles.entries.map(() => durations);
  if (isObject(raw)) {
    const table = tableReader(matrices)(raw, place);
    table?.vehicleIds?.place.error('is allowed only where duration_matrix is a list of such objects');
    return forAll(table?.durations);
  }
  if (Array.isArray(raw) && isObject(raw[0])) return shareOut(listOf(tableReader(matrices))(raw, place)!, place, cast);
  const usual = matrices.travel(raw, place);
  return forAll(usual && { usual, frames: [] });
}

function shareOut(tables: readonly Table[], list: Place, cast: Cast): (Durations | undefined)[] {
  const owned = new Map<number, Table>();
  for (const table of tables) {
    if (!table.vehicleIds) table.place.at('vehicle_ids').error('is required');
    for (const reference of table.vehicleIds?.value ?? []) {
      const vehicle = cast.vehicles.positionOf(reference);
      const first = owned.get(vehicle);
      if (first) reference.place.error(`must have one matrix only, but ${first.place.path} names it too`, reference.id);
      else if (vehicle !== NONE) owned.set(vehicle, table);
    }
  }
  return cast.vehicles.entries.map(({ id }, vehicle) => {
    if (!owned.has(vehicle)) list.about(id).error('must name every vehicle in some vehicle_ids, but not this one');
    return owned.get(vehicle)?.durations;
  });
}

function tableReader(matrices: Matrices): Reader<Table> {
  const fields = {
    default_matrix: matrices.travel,
    matrix_time_frames: mapped(listOf(frameReader(matrices)), inOrder),
    vehicle_ids: references,
  };
  return mapped(record(fields, { required: ['default_matrix'] }), (draft, place) => {
    const usual = draft.default_matrix?.value;
    const durations = usual && { usual, frames: draft.matrix_time_frames?.value ?? [] };
    return { durations, vehicleIds: draft.vehicle_ids, place };
  });
}

function frameReader(matrices: Matrices): Reader<{ frame: Frame; place: Place }> {
  const fields = { start_time: time, end_time: time, matrix: matrices.travel, scaling_factor: positive };
  return mapped(record(fields, { required: ['start_time', 'end_time'] }), (draft, place) => {
    const { matrix, scaling_factor: factor } = draft;
    if (!matrix === !factor) place.error(`must have a matrix or a scaling_factor${matrix ? ', but not both' : ''}`);
    const span = period(draft.start_time?.value, draft.end_time);
    const pace = matrix?.value ? { matrix: matrix.value } : { factor: factor?.value ?? 1 };
    return span && { frame: { ...span, ...pace }, place };
  });
}

function inOrder(given: readonly { frame: Frame; place: Place }[]): Frame[] {
  const sorted = given.toSorted((a, b) => a.frame.start - b.frame.start);
  let latest = sorted[0];
  for (const next of sorted.slice(1)) {
    if (next.frame.start < latest.frame.end) next.place.error(`must not overlap ${latest.place.path}`);
    if (next.frame.end > latest.frame.end) latest = next;
  }
  return sorted.map(({ frame }) => frame);
}
