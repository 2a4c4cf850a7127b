/** How one kind of vehicle drives one value of `highway`. */
export interface RoadClass {
  /** In km/h: the limit that is assumed where the map has none. */
  readonly limit: number;
  /** The share of the limit that is kept up on average. */
  readonly pace: number;
  /** Closed unless a tag for one of the vehicle's modes opens it. */
  readonly needsPermit?: boolean;
}

/** All that decides where a kind of vehicle may go, and how fast. It is plain data, and is stored with a prepared map. */
export interface RoadProfile {
  readonly name: string;
  /** OpenStreetMap's names for it, the most particular first. */
  readonly modes: readonly string[];
  /** In km/h. It counts as the limit wherever that is higher. */
  readonly topSpeed: number;
  /** In metres and tonnes. */
  readonly height: number;
  readonly width: number;
  readonly length: number;
  readonly weight: number;
  readonly roads: Readonly<Record<string, RoadClass>>;
  /** The values of `barrier` that it gets past where no tag says either way. */
  readonly passes: readonly string[];
  /** What a right angle at a junction takes, what turning round does, and the wait for a ferry. */
  readonly turnSeconds: number;
  readonly uTurnSeconds: number;
  readonly boardingSeconds: number;
}

export const PROFILE_NAME = /^[\w-]{1,40}$/;

const MOTOR_ROADS: RoadProfile['roads'] = {
  motorway: { limit: 120, pace: 0.9 },
  motorway_link: { limit: 80, pace: 0.75 },
  trunk: { limit: 90, pace: 0.85 },
  trunk_link: { limit: 60, pace: 0.75 },
  primary: { limit: 70, pace: 0.8 },
  primary_link: { limit: 50, pace: 0.75 },
  secondary: { limit: 60, pace: 0.8 },
  secondary_link: { limit: 50, pace: 0.75 },
  tertiary: { limit: 50, pace: 0.75 },
  tertiary_link: { limit: 40, pace: 0.75 },
  unclassified: { limit: 45, pace: 0.65 },
  residential: { limit: 40, pace: 0.6 },
  road: { limit: 40, pace: 0.6 },
  living_street: { limit: 15, pace: 0.6 },
  service: { limit: 25, pace: 0.55 },
  track: { limit: 25, pace: 0.5, needsPermit: true },
  pedestrian: { limit: 10, pace: 0.6, needsPermit: true },
};

const RIDDEN = { limit: 18, pace: 0.9 };
const SHARED = { limit: 18, pace: 0.55, needsPermit: true };
const CYCLE_ROADS: RoadProfile['roads'] = {
  ...Object.fromEntries(
    Object.keys(MOTOR_ROADS).map((name) => [name, { ...RIDDEN, needsPermit: name.startsWith('motorway') }]),
  ),
  cycleway: { limit: 18, pace: 1 },
  service: { limit: 18, pace: 0.8 },
  track: { limit: 18, pace: 0.6 },
  path: { limit: 18, pace: 0.6 },
  footway: SHARED,
  pedestrian: SHARED,
  bridleway: SHARED,
};

const GATES = ['gate', 'lift_gate', 'swing_gate', 'sliding_gate', 'bump_gate', 'sally_port'];
const OPENINGS = ['no', 'entrance', 'arch', 'kerb', 'cattle_grid', 'toll_booth', 'border_control', 'height_restrictor'];
const CAR_STOPS = [
  'bollard',
  'block',
  'planter',
  'chain',
  'cycle_barrier',
  'bus_trap',
  'sump_buster',
  'jersey_barrier',
];

const CAR: RoadProfile = {
  name: 'car',
  modes: ['motorcar', 'motor_vehicle', 'vehicle'],
  topSpeed: 130,
  height: 1.6,
  width: 1.8,
  length: 4.5,
  weight: 1.8,
  roads: MOTOR_ROADS,
  passes: [...GATES, ...OPENINGS],
  turnSeconds: 4,
  uTurnSeconds: 120,
  boardingSeconds: 600,
};

const VAN: RoadProfile = {
  ...CAR,
  name: 'van',
  modes: ['goods', ...CAR.modes],
  topSpeed: 110,
  height: 2.6,
  width: 2,
  length: 6,
  weight: 3.5,
  turnSeconds: 5,
};

const LORRY: RoadProfile = {
  ...CAR,
  name: 'lorry',
  modes: ['hgv', ...VAN.modes],
  topSpeed: 90,
  height: 4,
  width: 2.55,
  length: 12,
  weight: 26,
  turnSeconds: 9,
  uTurnSeconds: 240,
};

const BICYCLE: RoadProfile = {
  name: 'bicycle',
  modes: ['bicycle', 'vehicle'],
  topSpeed: 18,
  height: 1.6,
  width: 0.7,
  length: 1.8,
  weight: 0.1,
  roads: CYCLE_ROADS,
  passes: [...GATES, ...OPENINGS, ...CAR_STOPS],
  turnSeconds: 2,
  uTurnSeconds: 10,
  boardingSeconds: 600,
};

/** The first is used where none is named. */
export const BUILT_IN_PROFILES: readonly RoadProfile[] = [CAR, VAN, LORRY, BICYCLE];
