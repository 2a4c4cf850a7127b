import { drive, type Day, type Settings } from './oracle-route.js';
import { keepsFixedStops, price, softCapacities } from './oracle.js';

/** The least objective of any plan that breaks no rule, by trying every order of every choice of stops. */
export function optimumOf(input: any, settings: Settings): number {
  const idle: Day[] = input.vehicles.map((_: any, vehicle: number) => drive(input, settings, vehicle, []));
  const choices = idle.map((_, vehicle) => routesOf(input, settings, idle, vehicle));
  const best = (days: Day[]): number => {
    if (days.length === idle.length) return price(input, settings, days).value;
    const taken = days.flatMap(({ stops }) => stops).filter((stop) => input.stops.includes(stop));
    const free = choices[days.length].filter(({ stops }) => !stops.some((stop) => taken.includes(stop)));
    return Math.min(...free.map((day) => best([...days, day])));
  };
  return best([]);
}

/** Of the routes that are alike to the rest of a plan, in their stops and in what they overload, the cheapest. */
function routesOf(input: any, settings: Settings, idle: Day[], vehicle: number): Day[] {
  const alternates: string[] = input.vehicles[vehicle].alternate_stops ?? [];
  const ids: string[] = [...input.stops.map(({ id }: any) => id), ...alternates];
  const cheapest = new Map<string, { day: Day; value: number }>();
  const extend = (route: string[]) => {
    const day = drive(input, settings, vehicle, route);
    if (day.broken.has('alternate_stops')) return;
    if (day.broken.size === 0 && keepsFixedStops(input, settings, vehicle, route)) {
      const key = [route.toSorted(), softCapacities(settings).map(({ name }) => day.overloadOf(name) > 0)].join();
      const { value } = price(input, settings, idle.with(vehicle, day));
      if (value < (cheapest.get(key)?.value ?? Infinity)) cheapest.set(key, { day, value });
    }
    for (const id of ids) if (!route.includes(id)) extend([...route, id]);
  };
  extend([]);
  return [...cheapest.values()].map(({ day }) => day);
}
