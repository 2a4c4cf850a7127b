import { declareOptions, type OptionValues } from '../../base/settings/index.js';

type Spec<Type> = { readonly type: Type; readonly help: string };
type Figure<Type> = Spec<Type> & { readonly default: number; readonly least: number; readonly most?: number };

const toggle = (help: string): Spec<'boolean'> => ({ type: 'boolean', help });

function weight(fallback: number, term: string): Figure<'number'> {
  return { type: 'number', default: fallback, least: 0, most: 1e15, help: `The weight of ${term}.` };
}

function count(help: string): Figure<'integer'> {
  return { type: 'integer', default: -1, least: -1, help };
}

/** The options of the stops-and-vehicles format. */
export const STOPS_OPTIONS = declareOptions({
  model: {
    constraints: {
      disable: {
        attributes: toggle('Let any vehicle serve any stop, whatever their compatibility_attributes.'),
        capacity: toggle('Put no limit on any load.'),
        capacities: { type: 'list', help: 'Put no limit on the loads of these resources.' },
        distance_limit: toggle('Ignore max_distance.'),
        groups: toggle('Ignore stop_groups.'),
        maximum_duration: toggle('Ignore max_duration.'),
        maximum_stops: toggle('Ignore max_stops.'),
        maximum_wait_stop: toggle("Ignore the stops' max_wait."),
        maximum_wait_vehicle: toggle("Ignore the vehicles' max_wait."),
        mixing_items: toggle('Let any mixing_items be on board together.'),
        precedence: toggle('Ignore precedes and succeeds.'),
        vehicle_start_time: toggle("Ignore the vehicles' start_time."),
        vehicle_end_time: toggle("Ignore the vehicles' end_time."),
        start_time_windows: toggle('Ignore start_time_window.'),
      },
      enable: { cluster: toggle("Add a stop to a route that has stops only if no other route's centre is nearer.") },
    },
    objectives: {
      capacities: {
        type: 'string',
        default: '',
        help: 'The prices of overloads on resources whose limit is disabled, as in name=kg;factor=2;offset=50.',
      },
      min_stops: weight(1, 'the penalties for routes with too few stops'),
      early_arrival_penalty: weight(1, 'the penalties for early arrivals'),
      late_arrival_penalty: weight(1, 'the penalties for late arrivals'),
      vehicle_activation_penalty: weight(1, 'the penalties for using vehicles'),
      travel_duration: weight(0, 'each second of driving'),
      vehicles_duration: weight(1, "each second from a vehicle's start to its end"),
      unplanned_penalty: weight(1, 'the penalties for stops left out'),
      cluster: weight(0, "the squared metres from each stop to its route's centre"),
      stop_balance: weight(0, 'each stop on the route that has the most'),
    },
    properties: {
      disable: {
        durations: toggle("Ignore the stops' duration."),
        stop_duration_multipliers: toggle('Ignore stop_duration_multiplier.'),
        duration_groups: toggle('Ignore duration_groups.'),
        initial_solution: toggle('Ignore initial_stops, the fixed ones too.'),
      },
    },
    validate: {
      disable: {
        start_time: toggle('Allow windows although some vehicle has no start_time.'),
        resources: toggle('Allow a resource that no vehicle could ever load or unload.'),
      },
      enable: {
        matrix: toggle('Refuse a matrix with a 0 between different places, or with very unequal opposite cells.'),
        matrix_asymmetry_tolerance: {
          type: 'number',
          default: 20,
          least: 0,
          help: 'By how many percent of their mean two opposite cells may differ.',
        },
      },
    },
  },
  solve: {
    iterations: count('Stop after this many iterations; -1 for no limit.'),
    duration: { type: 'duration', default: '5s', aliases: ['limits.duration'], help: 'How long to search.' },
    parallel_runs: count('How many threads search; -1 for one to each core.'),
    start_solutions: count('How many further first plans to make, each in a random order; -1 for none.'),
    run_deterministically: toggle('Give the same plan every time, by counting iterations rather than seconds.'),
    start: {
      method: {
        type: 'string',
        default: 'standard',
        choices: ['standard', 'cluster', 'cluster_auto'],
        help: 'How to make the first plan. cluster_auto tries squares of many sizes, and keeps the best.',
      },
      depth: {
        type: 'integer',
        default: 10,
        least: 1,
        help: 'After how many clusters that do not fit a vehicle is full.',
      },
      speed: {
        type: 'number',
        default: 10,
        least: 0.001,
        help: 'The metres a second of a vehicle with no speed, in a cluster start.',
      },
      maximum_side: {
        type: 'number',
        default: 100_000,
        least: 0,
        help: 'The metres across the square that a route of a cluster start stays within.',
      },
    },
  },
  format: { disable: { progression: toggle('Leave series_data out of the statistics.') } },
  check: {
    duration: { type: 'duration', default: '30s', help: 'The most time to spend on the check.' },
    verbosity: {
      type: 'string',
      default: 'off',
      choices: ['off', 'low', 'medium', 'high'],
      help: 'How fully to explain why stops are left out.',
    },
  },
});

export type StopsOptions = OptionValues<typeof STOPS_OPTIONS>;
