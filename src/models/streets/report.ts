import { readField } from '../../engine/hubs.js';
import type {
  SolutionResponse,
  SolutionResponse_InterStop as InterStop,
  SolutionResponse_Pass as Pass,
  SolutionResponse_Segment as Segment,
  SolutionResponse_Stop as Stop,
  SolutionResponse_StopAttribute as Attribute,
} from '../../gen/dray/streets/v1/streets.js';
import { FORWARD, type Block } from '../../roads/blocks/blocks.js';
import { positionBetween, type Position } from '../../roads/geometry.js';
import { segmentOf } from '../../roads/network.js';
import { shapeOf } from '../../roads/query/shape.js';
import { METRES, SECONDS } from '../../roads/weight.js';
import type { Gauges, Halt, Journey } from './driver.js';
import type { Round } from './round.js';

/** Undefined if legs are to have no geometry. */
export type Drawing = ((from: Halt, to: Halt) => Position[]) | undefined;

export function reportMatchings(round: Round): Pick<SolutionResponse, 'matchings' | 'segments'> {
  const { kerbs } = round.survey;
  const matchings = round.model.collections.flatMap(({ id }, collection) => {
    const kerb = kerbs[collection];
    return kerb ? [{ collectionId: id, collectionPoint: kerb.position, segmentId: kerb.block.id }] : [];
  });
  const blocks = [...new Set(kerbs.flatMap((kerb) => (kerb ? [kerb.block] : [])))].sort((a, b) => a.id - b.id);
  return { matchings, segments: blocks.map((block) => reportBlock(round, block)) };
}

/** With `listsUnused`, there is one for every vehicle. */
export function reportRoutes(
  round: Round,
  journeys: readonly Journey[],
  draw: Drawing,
  listsUnused: boolean,
): Pick<SolutionResponse, 'routes' | 'passes'> {
  const journeyOf = new Map(journeys.map((journey) => [journey.vehicle, journey]));
  const passes: Pass[][] = [];
  let firstId = 0;
  const routes = round.model.vehicles.flatMap(({ id: vehicleId, startTime }, vehicle) => {
    const halts = journeyOf.get(vehicle)?.halts ?? (listsUnused ? idleHalts(round, vehicle) : undefined);
    if (halts === undefined) return [];
    const between = (from: Gauges, to: Gauges): Attribute[] => attributesOf(round, startTime, from, to);
    const stops = halts.map((halt, sequence): Stop => ({
      id: firstId + sequence,
      sequence,
      ...namesOf(round, halt),
      attributes: between(halt.arrival, halt.departure),
      location: halt.stand.position,
    }));
    const interStops = halts.slice(1).map((halt, from): InterStop => ({
      fromStopId: firstId + from,
      toStopId: firstId + from + 1,
      attributes: between(halts[from].departure, halt.arrival),
      geometry: draw && halt.path ? draw(halts[from], halt) : [],
    }));
    passes.push(passesOf(round, vehicleId, halts, firstId));
    firstId += halts.length;
    return [{ vehicleId, stops, interStops }];
  });
  return { routes, passes: passes.flat() };
}

function passesOf({ survey }: Round, vehicleId: string, halts: readonly Halt[], firstId: number): Pass[] {
  const passes: Pass[] = [];
  let trip = 0;
  halts.forEach(({ call, path }, at) => {
    if (call && 'site' in call) trip++;
    if (!call || 'site' in call) return;
    const { block, piece } = survey.kerbs[call.collection]!;
    const { call: before } = halts[at - 1];
    const from =
      before && 'collection' in before && before.direction === call.direction
        ? survey.kerbs[before.collection]
        : undefined;
    // A given order may double back, and the way round is then longer.
    const goesOn = from?.block === block && path!.edges.length === 1 + Math.abs(piece - from.piece);
    const [id, isForward] = [firstId + at, call.direction === FORWARD];
    if (goesOn) passes[passes.length - 1].lastStopId = id;
    else passes.push({ vehicleId, trip, segmentId: block.id, isForward, firstStopId: id, lastStopId: id });
  });
  return passes;
}

function idleHalts({ survey }: Round, vehicle: number): Halt[] {
  const idle = { time: 0, distance: 0, load: 0 };
  return [survey.starts[vehicle], survey.ends[vehicle]].map((stand) => ({
    call: undefined,
    stand,
    path: undefined,
    arrival: idle,
    departure: idle,
  }));
}

function namesOf({ model, survey }: Round, { call }: Halt): Pick<Stop, 'collectionId' | 'offloadSiteId' | 'segmentId'> {
  if (call === undefined) return {};
  if ('site' in call) return { offloadSiteId: model.offloadSites[call.site].id };
  return { collectionId: model.collections[call.collection].id, segmentId: survey.kerbs[call.collection]!.block.id };
}

function attributesOf({ tariff }: Round, startTime: number, from: Gauges, to: Gauges): Attribute[] {
  return [
    {
      dimId: 'time',
      startValue: startTime + from.time,
      endValue: startTime + to.time,
      cost: (to.time - from.time) * tariff.timePrice,
    },
    {
      dimId: 'distance',
      startValue: from.distance,
      endValue: to.distance,
      cost: (to.distance - from.distance) * tariff.distancePrice,
    },
    { dimId: 'capacity', startValue: from.load, endValue: to.load, cost: 0 },
  ];
}

function reportBlock({ survey, tariff }: Round, { id, edges }: Block): Segment {
  const { map } = survey.matcher;
  const { edgeWeight, firstPoint, lastPoint } = map.network;
  const weight = edges.reduce(
    (sum, edge) => sum + tariff.weighing.of(readField(edgeWeight[edge], SECONDS), readField(edgeWeight[edge], METRES)),
    0,
  );
  const [from, to] = [edges[0], edges[edges.length - 1] ^ 1].map((edge) => {
    const point = (edge & 1 ? lastPoint : firstPoint)[segmentOf(edge)];
    return positionBetween(map.points, point, point, 0);
  });
  return {
    id,
    name: edges.map((edge) => map.nameOf(segmentOf(edge))).find((name) => name !== '') ?? '',
    weight: tariff.distance(weight),
    duration: tariff.time(weight),
    geometry: shapeOf(map, { weight, edges, firstShare: 0, lastShare: 1 }, from, to),
  };
}
