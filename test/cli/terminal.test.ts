import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { ProgressLine } from '../../src/cli/progress-line.js';
import { summarise } from '../../src/cli/summary.js';
import { solve } from '../../src/index.js';
import { tiny } from '../e2e/support/requests.js';

test('the summary has a row for each vehicle used, the reasons, and the total, with ids made safe', async () => {
  const { model } = tiny();
  model.vehicles[0].id = 'a\u001b';
  model.jobs[1].dropoffTask.taskId = 'b\n';
  model.jobs[1].dropoffTask.attributes[0].quantity = -11;
  expect(summarise(await lastValueFrom(solve({ model })), model.dimensions).split('\n')).toEqual([
    'Vehicle  Tasks  Distance  Peak crates   Cost',
    'a\\u001b      1       6.0          4.0  56.00',
    '',
    expect.stringMatching(/^b\\u000a: capacity:/),
    '',
    expect.stringMatching(/^Cost 1,056\.00 with 1 vehicle and 1 job left out\. Proved optimal after/),
    '',
  ]);
});

test('on a terminal, progress is one line that fits the width and is erased at the end', () => {
  const written: string[] = [];
  const line = new ProgressLine(
    { isTTY: true, columns: 20, write: (text: string) => written.push(text) } as any,
    'xterm',
  );
  line.show({ progress: { elapsedSeconds: 2, objective: 1234.5 } } as any);
  line.clear();
  expect(written).toEqual(['\r\u001b[K  2.0 s  cost 1,234', '\r\u001b[K']);
});

test('the last of several quick states is shown, though none follows it', async () => {
  const written: string[] = [];
  const line = new ProgressLine({ isTTY: false, write: (text: string) => written.push(text) } as any);
  for (const text of ['none', 'one', 'two']) line.showState('started', text);
  await expect.poll(() => written).toEqual(['none\n', 'two\n']);
});
