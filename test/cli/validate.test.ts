import { expect, test } from 'vitest';
import { dray } from '../e2e/support/process.js';
import { tiny } from '../e2e/support/requests.js';

test('finds nothing wrong with the example', async () => {
  const outcome = await dray(['validate', 'examples/deliveries.json']).done;
  expect(outcome).toEqual({ code: 0, stdout: '0 errors, 0 warnings\n', stderr: '' });
});

test('lists errors and warnings, with ids that cannot steer the terminal, and exits with 2', async () => {
  const request = tiny();
  Object.assign(request.model.jobs[0], { id: '\u001b[2J\u009b\u202e', penalty: -1 });
  request.model.jobs[1].penalty = 0;
  const { code, stdout } = await dray(['validate', '-'], { input: JSON.stringify(request) }).done;
  expect(stdout.split('\n')).toEqual([
    expect.stringContaining(String.raw`error: model.jobs[0].penalty ("\u001b[2J\u009b\u202e")`),
    expect.stringContaining('warning: model.jobs[1].penalty ("milk")'),
    '1 error, 1 warning',
    '',
  ]);
  expect(code).toBe(2);
});

test('says so where a misspelt key may hide other faults', async () => {
  const request = tiny();
  Object.assign(request.model.jobs[0], { colour: 'red', penalty: -1 });
  const { code, stdout } = await dray(['validate', '-'], { input: JSON.stringify(request) }).done;
  expect(stdout).toMatch(/colour.*\n1 error, which kept the model from being checked any further\n$/);
  expect(code).toBe(2);
});
