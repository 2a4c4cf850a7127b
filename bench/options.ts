import { InvalidArgumentError, Option, type Command } from 'commander';
import { duration, wholeNumber } from '../dist/cli/flags.js';
import { ROUNDINGS } from '../dist/formats/benchmarks/instance.js';
import { DEFAULT_MODEL_LIMITS } from '../dist/models/model.js';
import { BUILT_IN_PROFILES } from '../dist/roads/profiles/profiles.js';
import { DEFAULT_JOBS } from './models/index.js';
import { PEER_IDS, type PeerId } from './solvers/peers.js';

export const seed = wholeNumber(0, 2 ** 32 - 1);

export function timed(command: Command, description: string): Command {
  return command
    .option('--time <duration>', description, duration, 10)
    .option('--seeds <list>', "the search's seeds, such as 1,2,3", (text) => text.split(',').map(seed), [1]);
}

export function selecting(command: Command): Command {
  return command
    .option('--only <pattern>', 'just the instances whose names match this regular expression', pattern)
    .option('--sizes <range>', 'just those with this many stops, such as 100-400 or 1000-', range)
    .addOption(new Option('--rounding <rule>', 'how legs are rounded, if not as is usual').choices(ROUNDINGS));
}

export function jobsOption(description = 'jobs in a generated model', fallback = DEFAULT_JOBS): Option {
  const parse = wholeNumber(1, DEFAULT_MODEL_LIMITS.maxTasks);
  return new Option('--jobs <n>', description).argParser(parse).default(fallback);
}

export function profilesOption(): Option {
  const all = BUILT_IN_PROFILES.map(({ name }) => name);
  const parse = (text: string): string => {
    if (text.split(',').every((name) => all.includes(name))) return text;
    throw new InvalidArgumentError(`Expected some of ${all.join()}.`);
  };
  return new Option('--profiles <list>', 'the kinds of vehicle to prepare for').argParser(parse).default(all.join());
}

export function peerList(text: string): PeerId[] {
  const names = text === 'none' ? [] : text.split(',');
  const peers = PEER_IDS.filter((id) => names.includes(id));
  if (peers.length === new Set(names).size) return peers;
  throw new InvalidArgumentError(`Expected none, or some of ${PEER_IDS.join(',')}.`);
}

function pattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch {
    throw new InvalidArgumentError('Expected a regular expression.');
  }
}

function range(text: string): [number, number] {
  const match = /^(\d*)-(\d*)$/.exec(text);
  const [least, most] = [Number(match?.[1]), Number(match?.[2] || Infinity)];
  if (least <= most) return [least, most];
  throw new InvalidArgumentError('Expected a range such as 100-400 or 1000-.');
}
