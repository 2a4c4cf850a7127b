import { expect, test } from 'vitest';
import { findModel } from '../../src/models/registry.js';
import { routing } from '../../src/models/routing/index.js';

test('finds a model by name, and lists the names when it cannot', () => {
  expect(findModel('routing')).toBe(routing);
  expect(() => findModel('rooting')).toThrow('must name a kind of model: routing; got "rooting"');
});
