// What the pages of apps and experiments share with the server. It is kept out of the HTML report.
export * as appApi from '../../src/gen/dray/apps/v1/apps.js';
export * as experimentApi from '../../src/gen/dray/experiments/v1/experiments.js';
export { RunServiceDefinition } from '../../src/gen/dray/runs/v1/runs.js';
export type { CallsOf, Definition } from '../../src/runs/store-services.js';
export { spellNumber } from '../../src/base/spell-number.js';
export { PERCENTILES, STATISTICS, statisticOf } from '../../src/experiments/statistics/summary.js';
export type * from '../../src/views/flow-types.js';
