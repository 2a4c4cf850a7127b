// Writes the examples of a made-up food wholesaler in Leeds. The seed is fixed, so the files never change.
import { randomFrom, write } from './writing.mjs';

const ORDERS = 300;
const DEPOT = { longitude: -1.497, latitude: 53.772 };
const KM_PER_DEGREE = { longitude: 65.7, latitude: 111.2 };
/** Roads are longer than the straight line by about this much. */
const DETOUR = 1.3;

/** Where orders gather: a centre, a spread in kilometres, and a share of the orders. */
const DISTRICTS = [
  { name: 'centre', longitude: -1.546, latitude: 53.798, spread: 0.8, share: 5 },
  { name: 'headingley', longitude: -1.578, latitude: 53.821, spread: 1.1, share: 3 },
  { name: 'roundhay', longitude: -1.505, latitude: 53.836, spread: 1.5, share: 2 },
  { name: 'horsforth', longitude: -1.638, latitude: 53.84, spread: 1.3, share: 2 },
  { name: 'pudsey', longitude: -1.663, latitude: 53.796, spread: 1.4, share: 2 },
  { name: 'morley', longitude: -1.601, latitude: 53.745, spread: 1.4, share: 2 },
  { name: 'garforth', longitude: -1.385, latitude: 53.792, spread: 1.5, share: 1 },
  { name: 'wakefield', longitude: -1.498, latitude: 53.683, spread: 1.8, share: 2 },
  { name: 'wetherby', longitude: -1.387, latitude: 53.928, spread: 1.2, share: 1 },
];

/** Each kind of customer: its orders' weights in kilograms, and the hours in which it may take them. */
// prettier-ignore
const CUSTOMERS = [
  { name: 'cafe', share: 4, kg: [10, 60], hours: [[7, 11], [8, 12], [14, 17]] },
  { name: 'shop', share: 4, kg: [30, 160], hours: [[8, 17], [8, 13], [12, 17]] },
  { name: 'pub', share: 2, kg: [80, 280], hours: [[9, 12], [13, 17]] },
  { name: 'school', share: 1, kg: [60, 200], hours: [[7, 10.5], [13.5, 15]] },
  { name: 'office', share: 2, kg: [5, 40], hours: [[9, 17]] },
];

const FLEET = [
  { id: 'van', count: 8, kg: 900, kmPerHour: 32, perDay: 60, perKm: 0.3 },
  { id: 'truck', count: 3, kg: 2400, kmPerHour: 26, perDay: 130, perKm: 0.55 },
  { id: 'electric', count: 3, kg: 550, kmPerHour: 32, perDay: 45, perKm: 0.1 },
];
const WAGE_PER_MINUTE = 0.25;

const random = randomFrom(2024);
const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
const pick = (items) => items[Math.floor(random() * items.length)];
const pickByShare = (items) => pick(items.flatMap((item) => Array(item.share).fill(item)));
const during = ([from, to]) => [{ start: from * 60, end: to * 60 }];

function order(number) {
  const [district, customer] = [pickByShare(DISTRICTS), pickByShare(CUSTOMERS)];
  const near = (axis) => Number((district[axis] + (normal() * district.spread) / KM_PER_DEGREE[axis]).toFixed(4));
  const [lightest, heaviest] = customer.kg;
  const kg = Math.round(lightest + (heaviest - lightest) * random() ** 2);
  const id = `${customer.name}-${number}`;
  const location = {
    id: `${district.name}-${number}`,
    geocode: { longitude: near('longitude'), latitude: near('latitude') },
  };
  const unloading = { dimensionId: 'time', quantity: 4 + Math.round(kg / 30), windows: during(pick(customer.hours)) };
  const job = {
    id,
    penalty: 1000,
    pickupTask: { taskId: `load-${id}`, locationId: 'depot', attributes: [{ dimensionId: 'weight', quantity: kg }] },
    dropoffTask: {
      taskId: `drop-${id}`,
      locationId: location.id,
      attributes: [{ dimensionId: 'weight', quantity: -kg }, unloading],
    },
  };
  return { location, job };
}

function vehicles({ id, count, kg }) {
  const atDepot = (hours) => ({ locationId: 'depot', attributes: [{ dimensionId: 'time', windows: during(hours) }] });
  return Array.from({ length: count }, (_, index) => ({
    id: `${id}-${index + 1}`,
    classId: id,
    costClassId: id,
    shift: { shiftStart: atDepot([6.5, 9]), shiftEnd: atDepot([6.5, 17.5]) },
    capacities: [{ dimensionId: 'weight', capacity: kg }],
  }));
}

function vehicleClass({ id, kmPerHour }) {
  const minutesPerKm = Number(((DETOUR * 60) / kmPerHour).toFixed(2));
  const attributes = [
    { dimensionId: 'time', transitGeneratorId: 'haversine_distance', transitCoef: minutesPerKm },
    { dimensionId: 'distance', transitGeneratorId: 'haversine_distance', transitCoef: DETOUR },
  ];
  return { id, attributes, transitRuleIds: ['lunch'] };
}

function costClass({ id, perDay, perKm }) {
  const paid = ['transitCostCoef', 'taskCostCoef', 'locationCostCoef', 'slackCostCoef'];
  const wages = Object.fromEntries(paid.map((field) => [field, WAGE_PER_MINUTE]));
  const attributes = [
    { dimensionId: 'time', ...wages },
    { dimensionId: 'distance', transitCostCoef: perKm },
  ];
  return { id, fixedCost: perDay, attributes };
}

const orders = Array.from({ length: ORDERS }, (_, index) => order(index + 1));
const model = {
  dimensions: {
    timeConfig: { id: 'time', measurementUnit: 'MINUTES', slackMax: 1440 },
    distanceConfig: { id: 'distance', measurementUnit: 'KILOMETRES' },
    capacityDimensions: [{ id: 'weight', units: 'kg' }],
  },
  vehicleClasses: FLEET.map(vehicleClass),
  vehicleCostClasses: FLEET.map(costClass),
  transitRules: [
    { id: 'lunch', dimensionId: 'time', ruleIdPrefix: 'lunch-', triggers: [{ value: 720, quantity: 30 }] },
  ],
  vehicles: FLEET.flatMap(vehicles),
  locations: [
    { id: 'depot', geocode: DEPOT, attributes: [{ dimensionId: 'time', quantity: 15 }] },
    ...orders.map(({ location }) => location),
  ],
  jobs: orders.map(({ job }) => job),
};

write('deliveries.json', model);

/** Twice a week, but never on days that follow each other. */
const spaced = ['x.x..', 'x..x.', '.x.x.', '.x..x', '..x.x'].map((week) => ({
  visitProfile: week
    .repeat(2)
    .split('')
    .map((day) => day === 'x'),
}));
const DELIVERY_PROFILES = [
  ...['ONCE_A_WEEK', 'ONCE_A_WEEK', 'EVERY_SECOND_WEEK', 'THREE_TIMES_A_WEEK'].map((frequencyType) => ({
    frequencyType,
  })),
  { frequencyType: 'CUSTOM', allowableCycles: spaced },
];
const regulars = orders.slice(0, 80);
write('delivery-days.json', {
  ...model,
  dimensions: { ...model.dimensions, weekLength: 5, periodLength: 10 },
  vehicleClasses: [vehicleClass(FLEET[0])],
  vehicleCostClasses: [costClass(FLEET[0])],
  vehicles: vehicles({ ...FLEET[0], count: 3 }).map((van) => ({ ...van, shift: [van.shift] })),
  locations: [model.locations[0], ...regulars.map(({ location }) => location)],
  jobs: regulars.map(({ job }) => ({ ...job, profile: pick(DELIVERY_PROFILES) })),
});

write('territories.json', {
  configuration: { weekLength: 5, periodLength: 20, timeCostCoef: 0.4, distanceCostCoef: 0.3 },
  territories: ['horsforth', 'roundhay', 'wakefield'].map((home) => {
    const { longitude, latitude } = DISTRICTS.find(({ name }) => name === home);
    // One of them has Friday afternoons off.
    const ends = home === 'wakefield' ? Array.from({ length: 20 }, (_, day) => (day % 5 === 4 ? 750 : 1020)) : [1020];
    return { id: home, location: { longitude, latitude }, dailyStartTime: [540], dailyEndTime: ends };
  }),
  visits: orders.slice(150).map(({ job, location }) => ({
    id: job.id,
    location: location.geocode,
    visitTime: pick([20, 30, 30, 45]),
    profile: { frequencyType: pick(['ONCE_A_WEEK', 'EVERY_SECOND_WEEK', 'EVERY_SECOND_WEEK', 'ONCE_A_MONTH']) },
  })),
});
