// What a plan of many days is worth, by the slow evaluator of single routes and the definitions themselves.
import { evaluateRoute } from '../support/oracle/evaluate.js';
import { ModelReader, tasksOf } from '../support/oracle/reader.js';
import { DEGREES_PER_KM } from './support.js';

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const upTo = (length: number) => Array.from({ length }, (_, at) => at);

function spread(entries: [work: number, weight: number][]) {
  const counted = entries.filter(([, weight]) => weight > 0);
  const rate = sum(counted.map(([work]) => work)) / sum(counted.map(([, weight]) => weight));
  return counted.length === 0
    ? 0
    : Math.sqrt(sum(counted.map(([work, weight]) => (work - weight * rate) ** 2)) / counted.length);
}

/** The frequency is the wire's number. */
export function isPattern({ frequencyType, allowableCycles }: any, days: number[], week: number, period: number) {
  if (frequencyType === 0)
    return allowableCycles.some(
      (it: any) => String(upTo(period).filter((day) => it.visitProfile[day])) === String(days),
    );
  const interval = week * ({ 8: 2, 9: 4 }[frequencyType as 8 | 9] ?? 1);
  const isRegular = upTo(period).every((day) => days.includes(day) === days.includes(day % interval));
  return isRegular && days.filter((day) => day < interval).length === Math.max(1, 8 - frequencyType);
}

export function judgeDeliveries(model: any, sequences: any[]) {
  const { weekLength, periodLength, timeConfig } = model.dimensions;
  const days = upTo(periodLength).map((day) => {
    const vehicles = model.vehicles.map((it: any) => ({ ...it, shift: it.shift[day % it.shift.length] }));
    const reader = new ModelReader({ ...model, vehicles }, undefined);
    const dimension = reader.dimensions.find(({ kind }) => kind !== 'capacity');
    const isOff = ({ shift: { shiftStart, shiftEnd } }: any) => {
      const windowsOf = (stop: any) =>
        stop?.attributes.findLast((it: any) => it.dimensionId === timeConfig?.id && it.windows.length)?.windows ?? [];
      const starts = windowsOf(shiftStart).map(({ start }: any) => start);
      return (
        Math.max(...windowsOf(shiftEnd).map(({ end }: any) => end)) === (starts.length > 0 ? Math.min(...starts) : 0)
      );
    };
    const routes = sequences
      .filter(({ dayIndex }) => dayIndex === day)
      .map((sequence) => {
        const vehicle = vehicles.find(({ id }: any) => id === sequence.vehicleId);
        const { cost, violations, visits } = evaluateRoute(reader, { ...sequence, compartmentId: [] });
        const demands = dimension && reader.demands(vehicle, dimension, visits);
        const work = demands
          ? sum(demands.map((it) => it.transit + it.locationAmount + it.taskAmount))
          : sequence.taskId.length;
        return { cost, work, faults: [...violations.map(({ key }) => key), ...(isOff(vehicle) ? ['day off'] : [])] };
      });
    return { routes, weight: vehicles.every(isOff) ? 0 : 1 };
  });
  const jobs = model.jobs.map((job: any) => {
    const own = sequences
      .filter(({ taskId }) => tasksOf(job).some((task) => taskId.includes(task.taskId)))
      .map(({ dayIndex }) => dayIndex);
    return own.length === 0
      ? { penalty: job.penalty }
      : { penalty: 0, isWrong: !isPattern(job.profile, own, weekLength, periodLength) };
  });
  const routes = days.flatMap((day) => day.routes);
  const penalty = sum(jobs.map((it: any) => it.penalty));
  return {
    cost: penalty + sum(routes.map(({ cost }) => cost)),
    penalty,
    balance: spread(days.map((day) => [sum(day.routes.map(({ work }) => work)), day.weight])),
    faults: [
      ...routes.flatMap(({ faults }) => faults),
      ...jobs.flatMap(({ isWrong }: any) => (isWrong ? 'pattern' : [])),
    ],
  };
}

/** For places on the equator. A visit that is left out has a penalty of 1. */
export function judgeTerritories({ configuration: terms, visits, territories }: any, sequences: any[]) {
  const faults: string[] = [];
  let cost = 0;
  const days = territories.map(({ id, location, dailyStartTime: starts, dailyEndTime: ends }: any) =>
    upTo(terms.periodLength).map((day): [number, number] => {
      const ids = sequences.find((it) => it.territoryId === id && it.dayIndex === day)?.visitId ?? [];
      const calls = ids.map((visitId: string) => visits.find((it: any) => it.id === visitId));
      const places = [location, ...calls.map((it: any) => it.location), location].map(
        ({ longitude }) => longitude / DEGREES_PER_KM,
      );
      const km = sum(places.slice(1).map((place, at) => Math.abs(place - places[at])));
      const work = 2 * km * terms.timeCoef + sum(calls.map((it: any) => it.visitTime));
      const hours = ends[day % ends.length] - starts[day % starts.length];
      if (work > hours + 1e-3) faults.push('late');
      cost += terms.timeCostCoef * work + terms.distanceCostCoef * km;
      return [work, hours];
    }),
  );
  let penalty = 0;
  for (const { id, profile, territoryRelations: relation } of visits) {
    const own = sequences.filter(({ visitId }) => visitId.includes(id));
    const owners = [...new Set(own.map(({ territoryId }) => territoryId))];
    if (own.length === 0) penalty++;
    else if (
      !isPattern(
        profile,
        own.map(({ dayIndex }) => dayIndex),
        terms.weekLength,
        terms.periodLength,
      )
    )
      faults.push('pattern');
    if (owners.length > 1) faults.push('shared');
    if (relation && owners.some((owner) => relation.territoryIds.includes(owner) !== (relation.type === 0)))
      faults.push('barred');
  }
  const intra = sum(days.map(spread)) / days.length;
  const inter =
    spread(days.map((own: number[][]) => [0, 1].map((k) => sum(own.map((it) => it[k]))))) / terms.periodLength;
  return { cost, penalty, faults, balance: terms.intraTerritoryBalance * intra + terms.interTerritoryBalance * inter };
}
