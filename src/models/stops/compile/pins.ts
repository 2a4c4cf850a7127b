import type { Place } from '../../place.js';
import type { GivenPlan } from '../input/rounds.js';
import type { StopsModel } from '../model.js';

/** Makes a request's routes the initial stops, of which the pinned ones are fixed along with the input's own. */
export function applyPins(root: Place, model: StopsModel, { routes, pins }: GivenPlan): StopsModel {
  if (pins.every(({ size }) => size === 0)) return model;
  const vehicles = model.vehicles.map((vehicle, index) => {
    const fixed = new Map(vehicle.initialStops.filter(({ isFixed }) => isFixed).map(({ stop, path }) => [stop, path]));
    if (String(routes[index].filter((stop) => fixed.has(stop))) !== String([...fixed.keys()])) {
      root
        .at('routes', undefined, vehicle.id)
        .error("must keep the vehicle's fixed stops in order, if any stop is pinned");
    }
    const initialStops = routes[index].map((stop) => {
      const path = fixed.get(stop) ?? pins[index].get(stop);
      return { stop, isFixed: path !== undefined, path: path ?? 'routes' };
    });
    return { ...vehicle, initialStops };
  });
  return { ...model, vehicles };
}
