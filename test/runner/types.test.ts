import { expect, test } from 'vitest';
import { launch } from '../e2e/support/process.js';

test('programs that use the package, and the templates, have sound types', async () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --checkJs --module nodenext --types node'.split(' ');
  const files = [
    'test/runner/apps/typed.ts',
    'test/stops-library/typed.ts',
    'templates/routing/model.js',
    'templates/cluster-tsp/model.js',
  ];
  const { code, stdout } = await launch(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, ...files]).done;
  expect({ code, stdout }).toEqual({ code: 0, stdout: '' });
});
