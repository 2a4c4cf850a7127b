// What the pages of plans share with the server.
export type { Fault } from '../../src/base/errors.js';
export { SHAPE_DEGREES, unpack, type Point } from '../../src/views/path.js';
export type * from '../../src/views/types.js';
