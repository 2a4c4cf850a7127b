export type { Declaration, GivenValues, OptionSpec, OptionValues } from './declaration.js';
export { declareOptions } from './table.js';
export { withDefaults } from './defaults.js';
export { formatDuration, toSeconds } from './duration.js';
export { fromFlags, splitFlags } from './flags.js';
export { describeOptions } from './help.js';
export { resolveOptions, type ResolvedOptions } from './resolve.js';
export { fromJson, fromPairs, fromVariables, type OptionSource } from './sources.js';
