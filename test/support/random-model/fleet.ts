import { groupLimit, type Span, taskAttribute, transitRule, vehicle } from '../builders.js';
import { type Cast, type Draw, HORIZON } from './features.js';
import { timeWindow } from './windows.js';

function randomRules(draw: Draw) {
  const states = () =>
    draw.pick([{}, { useTransitState: true }, { useStandingState: false, useTransitState: true }] as const);
  const triggers = (latest: number, longest: number) =>
    Array.from({ length: draw.integer(1, 2) }, (): [number, number] => [
      draw.amount(10, latest),
      draw.amount(1, longest),
    ]);
  return [
    ...(draw.has('breaks') ? ['lunch', 'rest'] : []).map((id) => transitRule(id, triggers(350, 40), states())),
    ...(draw.has('distanceBreaks')
      ? [transitRule('fuel', triggers(120, 8), { dimensionId: 'distance', ...states() })]
      : []),
  ];
}

function randomCompartments(draw: Draw, cast: Cast) {
  const compartments = cast.compartments.map((id) => ({
    id,
    capacities: draw.some(cast.loads, 0.9).map((dimensionId) => ({ dimensionId, capacity: draw.amount(7, 16) })),
  }));
  const set = (id: string, compartmentIds: string[]) => {
    const [first, second] = compartmentIds;
    const limit = () => {
      const terms = { checkStandingState: draw.chance(0.4) };
      return draw.chance(0.6)
        ? groupLimit({ [first]: -1, [second]: 1 }, draw.amount(0, 5), terms)
        : groupLimit({ [first]: 1, [second]: 0.5 }, draw.amount(8, 16), terms);
    };
    return { id, compartmentIds, groupLimits: draw.has('groupLimits') ? [limit()] : [] };
  };
  const sets = () => [set('whole', cast.compartments), set('part', draw.shuffled(cast.compartments).slice(1))];
  return { compartments, compartmentSets: draw.has('compartments') ? sets() : [] };
}

function randomClass(draw: Draw, cast: Cast, id: string, ruleIds: string[]) {
  const coefficient = (probability: number) =>
    draw.uses('mixedFleet', probability) ? draw.pick([0.5, 1.5]) : undefined;
  const onRoads = draw.has('roadEstimate');
  const attributes: any[] = [
    {
      dimensionId: 'time',
      transitGeneratorId: onRoads ? 'roadnetwork_time' : draw.pick(['time', 'distance']),
      transitCoef: coefficient(0.5),
      taskCoef: coefficient(0.3),
      locationCoef: coefficient(0.3),
    },
    {
      dimensionId: 'distance',
      transitGeneratorId: onRoads ? draw.pick(['roadnetwork_distance', 'haversine_distance']) : 'distance',
      transitCoef: coefficient(0.2),
    },
    ...cast.loads.map((dimensionId) => ({ dimensionId, taskCoef: coefficient(0.15) })),
  ];
  for (const dimensionId of ['time', 'distance']) {
    if (draw.uses('layers', 0.6)) {
      attributes.push({ dimensionId, transitGeneratorId: 'patch', transitCoef: draw.pick([undefined, 0, 2]) });
    }
    if (draw.uses('layers', 0.3)) attributes.push({ dimensionId, transitCoef: 3, taskCoef: draw.pick([0, 2]) });
  }
  if (draw.uses('layers', 0.15) && draw.has('capacities')) {
    attributes.push({ dimensionId: 'load', transitGeneratorId: 'patch', transitCoef: 0.0625 });
  }
  const compartmentSetId = draw.uses('compartments', 0.8) ? 'whole' : undefined;
  return { id, attributes, transitRuleIds: draw.some(ruleIds, 0.7), compartmentSetId };
}

function randomCostClass(draw: Draw, cast: Cast, id: string) {
  const linear = () => (draw.uses('linearCosts', 0.6) ? draw.pick([0, 0.25, 0.5, 2]) : undefined);
  const linearTerms = () => ({ transitCostCoef: linear(), taskCostCoef: linear(), locationCostCoef: linear() });
  const attributes: any[] = [
    {
      dimensionId: 'time',
      ...linearTerms(),
      slackCostCoef: draw.has('pricedWaiting') ? draw.pick([0.25, 0.5, 1]) : undefined,
      tardyCostCoef: draw.has('softWindows') ? draw.pick([0, 0.5, 2]) : undefined,
    },
    {
      dimensionId: 'distance',
      ...linearTerms(),
      transitCostCoef: draw.has('mixedFleet') ? draw.pick([0.75, 1, 1.5]) : 1,
      tardyCostCoef: draw.uses('distanceLimits', 0.5) ? 1 : undefined,
    },
    ...cast.loads.map((dimensionId) => ({
      dimensionId,
      ...linearTerms(),
      slackCostCoef: draw.uses('loadWindows', 0.5) ? 1 : undefined,
      tardyCostCoef: draw.has('overload') ? draw.pick([0, 2, 8]) : undefined,
    })),
  ];
  if (draw.uses('layers', 0.3)) attributes.push({ dimensionId: 'distance', transitCostCoef: 2 });
  return { id, fixedCost: draw.pick([0, 20, 100]), attributes };
}

function startWindows(draw: Draw): Span[] {
  const start = draw.pick([0, 0, 30]);
  if (draw.uses('shiftWindows', 0.6)) {
    return draw.shuffled<Span>([
      [start, start + draw.amount(0, 30)],
      [draw.amount(80, 120), draw.amount(120, 250)],
    ]);
  }
  return draw.pick<Span[]>([[], [[start, start]], [[start, start + 90]], [[start, HORIZON]]]);
}

function endWindows(draw: Draw): Span[] {
  if (draw.uses('shiftWindows', 0.5)) return [timeWindow(draw, 150, 250), timeWindow(draw, 330, HORIZON)];
  return draw.uses('windows', 0.8) ? [timeWindow(draw, 0, draw.amount(HORIZON - 100, HORIZON))] : [];
}

/** All of a vehicle but its id, so that several may be alike. */
function randomVehicleFields(draw: Draw, cast: Cast, classCount: number, ruleIds: string[]) {
  const quantities = (dimensionIds: string[], most: number) =>
    dimensionIds
      .filter(() => draw.uses('shiftQuantities', 0.4))
      .map((id) => taskAttribute(id, { quantity: draw.amount(0, id === 'time' ? 15 : most) }));
  const odometer = draw.uses('shiftQuantities', 0.3) ? [taskAttribute('distance', { windows: [[5, 20]] })] : [];
  const range = draw.uses('distanceLimits', 0.4) ? [taskAttribute('distance', { windows: [[0, 220]] })] : [];
  const capacities = cast.loads.map((dimensionId) => ({ dimensionId, capacity: draw.amount(10, 30) }));
  if (draw.uses('distanceLimits', 0.6)) capacities.push({ dimensionId: 'distance', capacity: draw.amount(120, 260) });
  if (draw.uses('timeCapacity', 0.7)) capacities.push({ dimensionId: 'time', capacity: draw.amount(350, HORIZON) });
  const start = draw.pick(draw.uses('severalDepots', 0.15) ? cast.places : cast.depots);
  return {
    classId: `class${draw.integer(0, classCount - 1)}`,
    costClassId: `costs${draw.integer(0, classCount - 1)}`,
    start,
    end: draw.uses('openRoutes', 0.6) ? null : draw.pick([start, draw.pick(cast.depots)]),
    startWindows: startWindows(draw),
    endWindows: endWindows(draw),
    startAttributes: [...quantities(['time', 'distance', ...cast.loads], 3), ...odometer],
    endAttributes: [...quantities(['time', 'distance'], 3), ...range],
    capacities,
    maxDuration: draw.uses('maxDuration', 0.8) ? draw.amount(150, 400) : undefined,
    transitRuleIds: draw.some(ruleIds, 0.2),
    compartmentSetId: draw.uses('compartments', 0.3) ? 'part' : undefined,
  };
}

export function randomFleet(draw: Draw, cast: Cast) {
  const transitRules = randomRules(draw);
  const ruleIds = transitRules.map(({ id }) => id);
  const classes = draw.has('mixedFleet') ? [0, 1] : [0];
  const typeCount = draw.has('mixedFleet') ? 3 : draw.has('severalDepots') ? 2 : 1;
  const types = Array.from({ length: typeCount }, () => randomVehicleFields(draw, cast, classes.length, ruleIds));
  return {
    transitRules,
    ...randomCompartments(draw, cast),
    vehicleClasses: classes.map((index) => randomClass(draw, cast, `class${index}`, ruleIds)),
    vehicleCostClasses: classes.map((index) => randomCostClass(draw, cast, `costs${index}`)),
    vehicles: cast.vehicles.map((id, index) => vehicle(id, structuredClone(types[index % typeCount]))),
  };
}
