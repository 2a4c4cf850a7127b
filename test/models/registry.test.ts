import { expect, test } from 'vitest';
import { DEFAULT_MODEL_LIMITS } from '../../src/models/model.js';
import { findModel, MODEL_KINDS } from '../../src/models/registry.js';
import { routing } from '../../src/models/routing/index.js';

test('finds a model by name, and lists the names when it cannot', () => {
  expect(findModel('routing')).toBe(routing);
  expect(() => findModel('rooting')).toThrow(
    'must name a kind of model: routing, matrix, tsp, tsptw, cvrp, cvrptw, stops, periodic, territory, streets, sourcing; got "rooting"',
  );
});

test.each(MODEL_KINDS.filter((kind) => 'rehearsal' in kind))(
  'the rehearsal of $name is a valid request',
  async (kind) => {
    const context = { limits: DEFAULT_MODEL_LIMITS, findInput: async () => undefined };
    expect(await kind.validate(kind.request.fromJson(kind.rehearsal!()), context)).toEqual({
      errors: [],
      warnings: [],
    });
  },
);
