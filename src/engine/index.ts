export { evaluatePlan, idleSchedule, isStranded } from './evaluate/plan.js';
export { COMPARTMENT_STEP_LIMIT } from './evaluate/rules/compartments.js';
