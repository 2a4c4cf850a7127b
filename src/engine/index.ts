export { evaluatePlan, idleSchedule, isStranded } from './evaluate/plan.js';
export { COMPARTMENT_STEP_LIMIT } from './evaluate/rules/compartments.js';
export { setupTime } from './evaluate/dimension/course.js';
export { transitInTraffic } from './evaluate/dimension/traffic.js';
export { Prospects, type Prospect } from './explain/prospects.js';
export { repair } from './repair.js';
export { solve } from './solve.js';
export { LARGEST_TABLE } from './layout/leg-library.js';
