import { InternalDimension_eMeasurementUnit as Unit } from '../../gen/dray/routing/v1/model.js';
import type { DimensionConfiguration, Model, Node } from '../../gen/dray/sourcing/v1/sourcing.js';
import type { Place } from '../place.js';
import { checkRange } from '../road-findings.js';
import { IdTable } from '../routing/catalogue.js';
import { UNITS_PER_HOUR, UNITS_PER_KILOMETRE } from '../routing/units.js';
import { checkEach, checkId, checkReference } from '../routing/validate/references.js';
import { checkArc, checkBlock, checkConstraints, type BlockFields } from './check-terms.js';
import { conversionsOf } from './conversions.js';
import type { Register } from './register.js';

/** Reports every fault. Gives each product's conversions, which are of use only if there is no error. */
export function checkModel(place: Place, model: Model, register: Register): Float64Array[] {
  const { nodes, products, groups } = register;
  if (model.dimensions) checkDimensions(place.at('dimensions'), model.dimensions, register);
  for (const [field, verb] of [['production', 'produces'] as const, ['consumption', 'consumes'] as const]) {
    if (model.nodes.every((node) => node[field].length === 0))
      place.at('nodes').error(`must have a node that ${verb}: none has a ${field} entry`);
  }
  checkEach(place, 'nodes', nodes, (at, node) => checkNode(at, node, register));
  checkEach(place, 'laneRates', register.lanes, (at, lane) => {
    checkReference(at.at('source'), nodes, lane.source);
    checkReference(at.at('destination'), nodes, lane.destination);
    if (lane.source !== undefined && lane.source === lane.destination)
      at.at('destination').error('must not be its source', lane.destination);
    checkIds(at, 'productIds', lane.productIds, products);
    checkIds(at, 'productGroupIds', lane.productGroupIds, groups);
    checkArc(at, lane, register);
  });
  checkEach(place, 'costModels', register.costModels, (at, costModel) => {
    checkReference(at.at('source'), nodes, costModel.source);
    checkIds(at, 'productGroupIds', costModel.productGroupIds, groups);
    checkArc(at, costModel, register);
  });
  return model.productGroups.map((product, index) => {
    const at = place.at('productGroups', index, product.productId);
    if (product.productId === '') at.at('productId').error('must not be empty', '');
    else if (product.productId !== undefined && products.indexOf(product.productId) !== index) {
      at.at('productId').error('must be declared just once, as a product is in exactly one group', product.productId);
    }
    return conversionsOf(at, product, register);
  });
}

function checkDimensions(place: Place, dimensions: DimensionConfiguration, register: Register): void {
  let index = 0;
  for (const { id } of dimensions.userDimensions)
    checkId(place.at('userDimensions', index, id), 'id', register.dimensions, index++);
  for (const [field, units] of [
    ['timeConfig', UNITS_PER_HOUR] as const,
    ['distanceConfig', UNITS_PER_KILOMETRE] as const,
  ]) {
    const config = dimensions[field];
    if (config === undefined) continue;
    const at = place.at(field, undefined, config.id);
    checkId(at, 'id', register.dimensions, index++);
    const name = Unit[config.measurementUnit] as string | undefined;
    const expected = [...units.keys()].map((unit) => Unit[unit!]).join(', ');
    if (name !== undefined && !units.has(config.measurementUnit))
      at.at('measurementUnit').error(`must be one of ${expected}`, name);
  }
}

function checkNode(place: Place, node: Node, register: Register): void {
  const { geocode, productTransforms } = node;
  if (geocode) {
    place.at('geocode').finite('longitude', geocode.longitude);
    place.at('geocode').finite('latitude', geocode.latitude);
    checkRange(place.at('geocode'), geocode, true);
  }
  for (const field of ['production', 'consumption', 'productFlows'] as const)
    checkEntries(place, field, node[field], register);
  if (node.flow) checkBlock(place.at('flow'), node.flow, register);
  checkIds(place, 'allowableSources', node.allowableSources, register.nodes);
  checkConstraints(place, node.flowConstraints, register);
  const transforms = new IdTable(
    'transform',
    productTransforms,
    productTransforms.map((it) => it.productTransformId),
  );
  productTransforms.forEach((transform, index) => {
    const at = place.at('productTransforms', index, transform.productTransformId);
    checkId(at, 'productTransformId', transforms, index);
    for (const field of ['inputItems', 'outputItems'] as const) {
      if (transform[field].length === 0) at.at(field).error('is empty, but a transform needs inputs and outputs');
      checkEntries(at, field, transform[field], register);
      transform[field].forEach(
        ({ productRatio }, i) =>
          productRatio <= 0 && at.at(field, i).at('productRatio').error('must be above 0', productRatio),
      );
    }
  });
}

function checkEntries(
  place: Place,
  field: string,
  entries: readonly (BlockFields & { readonly productId: string })[],
  register: Register,
): void {
  const seen = new Set<string>();
  entries.forEach((entry, index) => {
    const [at, id] = [place.at(field, index), entry.productId as string | undefined];
    if (id !== undefined && !register.products.has(id))
      at.at('productId').error('must name a product, but productGroups puts this one in no group', id);
    else if (id !== undefined && seen.has(id)) at.at('productId').error(`must not be in ${field} twice`, id);
    seen.add(entry.productId);
    checkBlock(at, entry, register);
  });
}

function checkIds(place: Place, field: string, ids: readonly string[], table: IdTable<unknown>): void {
  ids.forEach((id, index) => checkReference(place.at(field, index), table, id));
}
