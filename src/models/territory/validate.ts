import type { TaskSequence } from '../../gen/dray/periodic/v1/periodic.js';
import { InternalDimension_eMeasurementUnit as Unit, type Geocode } from '../../gen/dray/routing/v1/model.js';
import { SolveRequest_SolveType as SolveType } from '../../gen/dray/territory/v1/territory.js';
import type { Configuration, Model, SolveRequest, Territory } from '../../gen/dray/territory/v1/territory.js';
import { PatternReader, readLengths } from '../periodic/patterns.js';
import { checkSequences } from '../periodic/sequences.js';
import { fitsFloat, type Place } from '../place.js';
import { checkRange } from '../road-findings.js';
import { IdTable } from '../routing/catalogue.js';
import { UNITS_PER_HOUR, UNITS_PER_KILOMETRE } from '../routing/units.js';
import { checkEach, checkReference } from '../routing/validate/references.js';
import { figure } from '../wording.js';

const COEFFICIENTS = [
  'timeCoef',
  'timeCostCoef',
  'distanceCostCoef',
  'intraTerritoryBalance',
  'interTerritoryBalance',
] as const;

export function sequencesOf({ routes }: SolveRequest, { visitSequence }: Model): TaskSequence[] {
  return (routes.length > 0 ? routes : visitSequence).map((it) => ({
    vehicleId: it.territoryId,
    dayIndex: it.dayIndex,
    taskId: it.visitId,
  }));
}

/** Finds every fault in one go, so a required field can be undefined here whatever its type says. */
export function checkModel(root: Place, request: SolveRequest, model: Model): void {
  const place = root.at('model');
  const visits = new IdTable(
    'visit',
    model.visits,
    model.visits.map(({ id }) => id),
  );
  const territories = new IdTable(
    'territory',
    model.territories,
    model.territories.map(({ id }) => id),
  );
  if (model.configuration) checkConfiguration(place.at('configuration'), model.configuration);
  const lengths = readLengths(place.at('configuration'), model.configuration);
  const reader = lengths && new PatternReader(lengths);

  if (visits.items.length === 0) place.at('visits').error('is empty: at least one visit is needed');
  checkEach(place, 'visits', visits, (own, { location, visitTime, profile, territoryRelations }) => {
    checkLocation(own.at('location'), location);
    own.nonNegative('visitTime', visitTime);
    reader?.read(own.at('profile'), profile);
    territoryRelations?.territoryIds.forEach((id, at) =>
      checkReference(own.at('territoryRelations').at('territoryIds', at), territories, id),
    );
  });
  if (territories.items.length === 0) place.at('territories').error('is empty: at least one territory is needed');
  checkEach(place, 'territories', territories, (own, territory) => {
    checkLocation(own.at('location'), territory.location);
    checkHours(own, territory, lengths?.periodLength);
  });
  const given = {
    place: request.routes.length > 0 ? root.at('routes') : place.at('visitSequence'),
    items: sequencesOf(request, model),
    isUsed: request.solveType === SolveType.Evaluate || request.solveType === SolveType.ReOptimise,
    vehicles: { field: 'territoryId', table: territories },
    tasks: { field: 'visitId', table: visits },
  };
  checkSequences(given, lengths?.periodLength);
}

function checkConfiguration(place: Place, configuration: Configuration): void {
  const { timeUnit, distanceUnit } = configuration;
  if (UNITS_PER_KILOMETRE.has(timeUnit))
    place.at('timeUnit').error('must be a unit of time: SECONDS, MINUTES, HOURS or DAYS', Unit[timeUnit]);
  if (UNITS_PER_HOUR.has(distanceUnit))
    place.at('distanceUnit').error('must be a unit of distance: KILOMETRES or MILES', Unit[distanceUnit]);
  for (const field of COEFFICIENTS) place.nonNegative(field, configuration[field]);
}

function checkLocation(place: Place, geocode: Geocode | undefined): void {
  if (geocode === undefined) return;
  place.finite('longitude', geocode.longitude);
  place.finite('latitude', geocode.latitude);
  checkRange(place, geocode, true);
}

function checkHours(place: Place, territory: Territory, days: number | undefined): void {
  const fits = (['dailyStartTime', 'dailyEndTime'] as const).map((field) => {
    const times = territory[field];
    times.forEach((time, day) => place.nonNegative(`${field}[${day}]`, time));
    if (days === undefined || times.length === 1 || times.length === days) return days !== undefined;
    return place.at(field).error(`must have 1 value, or one for each of the period's ${days} days`, times.length);
  });
  if (!fits.every(Boolean)) return;
  const { dailyStartTime: starts, dailyEndTime: ends } = territory;
  const blamed = new Set<number>();
  for (let day = 0; day < Math.max(starts.length, ends.length); day++) {
    const [start, at] = [starts[day % starts.length], day % ends.length];
    if (!(ends[at] >= 0 && ends[at] < start && fitsFloat(start)) || blamed.has(at)) continue;
    blamed.add(at);
    place.at('dailyEndTime', at).error(`must not be before the start of day ${day}, ${figure(start)}`, ends[at]);
  }
}
