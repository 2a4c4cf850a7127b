import type { RoadSource } from '../roads/source.js';

/** The same roads, but measuring nothing twice. One model asks for the same legs whatever plan it evaluates. */
export function rememberingRoads(roads: RoadSource): RoadSource {
  const tables = new Map<string, Awaited<ReturnType<RoadSource['table']>>>();
  const paths = new Map<string, ReturnType<NonNullable<RoadSource['paths']>>>();
  const tracers = new Map<string, ReturnType<RoadSource['tracer']>>();
  return {
    profiles: roads.profiles,
    maxSnapMetres: roads.maxSnapMetres,
    async table(sites, sources, destinations, isOver) {
      const key = JSON.stringify([sites, sources, destinations]);
      if (!tables.get(key)) tables.set(key, await roads.table(sites, sources, destinations, isOver));
      return tables.get(key);
    },
    paths:
      roads.paths &&
      ((sites, isOver) => {
        const key = JSON.stringify(sites);
        if (!paths.get(key)) paths.set(key, roads.paths!(sites, isOver));
        return paths.get(key);
      }),
    streets: roads.streets?.bind(roads),
    tracer(sites) {
      const key = JSON.stringify(sites);
      if (!tracers.has(key)) tracers.set(key, roads.tracer(sites));
      return tracers.get(key)!;
    },
  };
}
