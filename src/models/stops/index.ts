export { stops } from './kind.js';
export { STOPS_OPTIONS, type StopsOptions } from './options.js';
export type * from './report/output.js';
