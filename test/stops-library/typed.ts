// Only ever compiled.
import { mapRoads } from 'dray-routing';
import { runCli } from 'dray-routing/runner';
import { STOPS_FORMAT, clusterFilters, clusterOrders, clusterStart, solveStops } from 'dray-routing/stops';
import type { ClusterTurn, StopsInput } from 'dray-routing/stops';
import { lastValueFrom } from 'rxjs';
import { expectTypeOf } from 'vitest';

const input: StopsInput = { stops: [{ id: 'a', location: { lon: 7, lat: 51 } }], vehicles: [{ id: 'van', speed: 9 }] };
const routes = await clusterStart(input, {
  model: (whole) => ({ ...whole, duration_groups: null }),
  clusters: (units) => units.map((unit) => [unit]),
  firstOrder: ({ centroid }, { random }: ClusterTurn) => centroid.lon + random(),
  nextOrder: clusterOrders.nearest,
  filter: clusterFilters.or(clusterFilters.maxRadius(5000), ({ stops }) => stops.length < 3),
});
const roads = await mapRoads('region.osm.pbf');
const output = await lastValueFrom(solveStops(input, { solve: { duration: '2s' } }, { routes, roads }));
expectTypeOf(output.solutions[0].vehicles[0].route[0].stop.id).toEqualTypeOf<string>();

// @ts-expect-error There is no such option.
solveStops(input, { solve: { durtion: '2s' } });
// @ts-expect-error A stop needs a location.
solveStops({ ...input, stops: [{ id: 'a' }] });

await runCli({
  ...STOPS_FORMAT,
  solve(given, options) {
    expectTypeOf(options.check.verbosity).toEqualTypeOf<'off' | 'low' | 'medium' | 'high'>();
    return solveStops(given, options);
  },
});
