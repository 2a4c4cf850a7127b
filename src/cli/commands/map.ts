import type { Command } from 'commander';
import { flag } from '../flags.js';
import type { MapFlags } from '../map-building.js';

const EXAMPLES = `
Examples:
  dray map build region.osm.pbf --out region.draymap
  dray map build region.osm.pbf --out region.draymap --profiles van,tall-van.json`;

export function addMap(program: Command): void {
  const profiles = flag('--profiles <list>', 'kinds of vehicle, by name or as .json files; the first is the usual one');
  program
    .command('map')
    .description('work with road maps')
    .addHelpText('after', EXAMPLES)
    .command('build')
    .description('prepare a road map once, so that it loads at once')
    .argument('<file>', 'OpenStreetMap data: .osm.pbf, .osm or .osm.gz')
    .addOption(flag('--out <file>', 'where to write the prepared map').makeOptionMandatory())
    .addOption(profiles.default('car,van,lorry,bicycle'))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: MapFlags) => (await import('../map-building.js')).buildMapFile(file, flags));
}
