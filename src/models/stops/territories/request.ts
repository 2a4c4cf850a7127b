import { NONE } from '../../../engine/problem.js';
import type { Place } from '../../place.js';
import { counted, listed, quote } from '../../wording.js';
import type { Source } from '../compile/source.js';
import { territoriesOf } from './index.js';

/** Not the run's own, so that a plan from one run is within the territories of the next. */
const SEED = 0;
const MOST_NAMED = 10;

/** By stop: its one vehicle, or NONE. Undefined unless the input asks for its stops to be clustered first. */
export function soleVehiclesOf(root: Place, { model, roster }: Source): number[] | undefined {
  if (model.vehicles.every(({ clusterCapacity }) => clusterCapacity === undefined)) return undefined;
  const units = roster.units.map(({ stops }) => stops);
  const vehicleOf = [...territoriesOf(model, units, SEED)];
  const homeless = model.stops.filter(({ isAlternate }, stop) => !isAlternate && vehicleOf[stop] === NONE);
  if (homeless.length > 0) {
    const names = listed(
      homeless.slice(0, MOST_NAMED).map(({ id }) => quote(id)),
      homeless.length,
    );
    root
      .at('cluster_capacities')
      .warn(`no cluster can take ${counted(homeless.length, 'stop')}, left unplanned: ${names}`);
  }
  return vehicleOf;
}
