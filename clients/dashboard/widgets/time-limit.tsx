import type { VNode } from 'preact';

const CHOICES = {
  2: '2 seconds',
  10: '10 seconds',
  30: '30 seconds',
  60: '1 minute',
  300: '5 minutes',
  1800: '30 minutes',
};

/** The options of a `select`, whose values are seconds. */
export function TimeLimits(): VNode {
  return (
    <>
      {Object.entries(CHOICES).map(([seconds, words]) => (
        <option value={seconds}>{words}</option>
      ))}
    </>
  );
}
