import type { SolveRequest } from '../../../gen/dray/routing/v1/service.js';
import { modelSchema, solveRequestSchema } from '../../../schema/routing.js';
import { checkOptions } from '../../options.js';
import type { Place } from '../../place.js';
import type { RoutingInput } from '../input.js';
import { AttributeChecker } from './attributes.js';
import { checkClasses, checkCostClasses } from './classes.js';
import { checkCompartments } from './compartments.js';
import { checkCoverage } from './coverage.js';
import { checkDimensions } from './dimensions.js';
import { checkGenerators } from './generators.js';
import { checkJobs } from './jobs.js';
import { checkLocations } from './locations.js';
import { checkRules } from './rules.js';
import { checkSequences } from './sequences.js';
import { checkVehicles } from './vehicles.js';

/** What can be judged of a request without its model. */
export function checkRequest(root: Place, request: SolveRequest): void {
  root.review.errors.addAll(solveRequestSchema.missingFields({ ...request, model: undefined }, ''));
  checkOptions(root.at('options'), request.options);
  root.nonNegative('now', request.now);
}

export function checkInput(root: Place, input: RoutingInput): void {
  root.review.errors.addAll(modelSchema.missingFields(input.model, 'model'));
  checkModel(root.at('model'), input, (attributes) => {
    checkSequences(root, input, attributes);
    attributes.checkTime(root, 'now', input.request.now);
  });
}

/**
 * Finds every fault in one go, so no check may count on another's having passed: a required field can be undefined
 * whatever its type says, and an id can name nothing. `checkRest` sees to the request's times outside the model.
 */
export function checkModel(
  place: Place,
  input: RoutingInput,
  checkRest?: (attributes: AttributeChecker) => void,
): void {
  const { model, catalogue } = input;
  const attributes = new AttributeChecker(catalogue);
  checkDimensions(place.at('dimensions'), input);
  checkLocations(place, catalogue, attributes);
  checkJobs(place, catalogue, attributes);
  checkVehicles(place, catalogue, attributes);
  checkClasses(place, input);
  checkCostClasses(place, catalogue);
  checkRules(place, catalogue);
  checkCompartments(place, catalogue);
  checkGenerators(place, input);
  checkCoverage(place, input);
  checkRest?.(attributes);
  attributes.warnOfTimeSettings(place.at('dimensions').at('timeConfig'), model.dimensions?.timeConfig);
}
