import { DrayError } from '../../base/errors.js';
import type { LoadedRequest } from '../../formats/model-file.js';
import type * as periodic from '../../gen/dray/periodic/v1/periodic.js';
import type { Model } from '../../gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../../gen/dray/routing/v1/service.js';
import type * as sourcing from '../../gen/dray/sourcing/v1/sourcing.js';
import type { SolveRequest as StopsRequest } from '../../gen/dray/stops/v1/stops.js';
import type * as streets from '../../gen/dray/streets/v1/streets.js';
import type * as territory from '../../gen/dray/territory/v1/territory.js';
import type { ModelContext, ModelKind } from '../../models/model.js';
import { Review } from '../../models/place.js';
import { Resolver, type ModelHolder, type StoredForms } from '../../models/resolve.js';
import type { SmallModel, SmallRequest } from '../../models/small/variant.js';
import { periodicDialect, territoryDialect } from './calendar-dialects.js';
import { CalendarPresenter } from './calendar.js';
import type { Presenter } from './presenter.js';
import { RoutingPresenter } from './routing.js';
import { SmallPresenter } from './small.js';
import { SourcingPresenter } from './sourcing.js';
import { StopsPresenter } from './stops.js';
import { StreetsPresenter } from './streets.js';

type Maker = (loaded: LoadedRequest, context: ModelContext) => Promise<Presenter>;

const small: Maker = async ({ model, request }, context) =>
  new SmallPresenter(model.name, await holdingModel<SmallModel, SmallRequest>(model, request as SmallRequest, context));

const MAKERS: Readonly<Record<string, Maker>> = {
  routing: async ({ model, request, sheets }, context) =>
    new RoutingPresenter(await holdingModel<Model, SolveRequest>(model, request as SolveRequest, context), sheets),
  stops: async ({ request }, context) => new StopsPresenter(request as StopsRequest, context),
  periodic: async ({ model, request }, context) =>
    new CalendarPresenter(
      periodicDialect(
        await holdingModel<periodic.Model, periodic.SolveRequest>(model, request as periodic.SolveRequest, context),
      ),
    ),
  territory: async ({ model, request }, context) =>
    new CalendarPresenter(
      territoryDialect(
        await holdingModel<territory.Model, territory.SolveRequest>(model, request as territory.SolveRequest, context),
      ),
    ),
  streets: async ({ model, request }, context) =>
    StreetsPresenter.of(
      await holdingModel<streets.Model, streets.SolveRequest>(model, request as streets.SolveRequest, context),
      context,
    ),
  sourcing: async ({ model, request }, context) =>
    new SourcingPresenter(
      await holdingModel<sourcing.Model, sourcing.SolveRequest>(model, request as sourcing.SolveRequest, context),
    ),
  tsp: small,
  tsptw: small,
  cvrp: small,
  cvrptw: small,
};

export function canPresent({ name }: ModelKind): boolean {
  return name in MAKERS;
}

/** The request must be sound. */
export function presenterOf(loaded: LoadedRequest, context: ModelContext): Promise<Presenter> {
  if (canPresent(loaded.model)) return MAKERS[loaded.model.name](loaded, context);
  throw new DrayError('invalid', [
    { path: '', message: `a ${loaded.model.name} has no routes to show; its result is JSON` },
  ]);
}

async function holdingModel<Held extends object, Request extends ModelHolder<Held>>(
  { name, uploads, request: requestSchema }: ModelKind,
  request: Request,
  { findInput }: ModelContext,
): Promise<Request & { model: Held }> {
  const review = new Review();
  const forms = { name, modelName: 'Model', model: uploads.Model, request: requestSchema } as StoredForms<Held>;
  const model = await new Resolver(review.request, findInput).model(request, forms);
  if (model === undefined) throw new DrayError('not-found', review.findings().errors);
  return { ...request, model, modelID: undefined };
}
