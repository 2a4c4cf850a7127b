import type { experimentApi } from '../lab-contract.js';
import { counted, whole } from '../plan/wording.js';

export const KIND_NAMES: Readonly<Record<string, string>> = {
  scenario: 'Scenario test',
  batch: 'Batch',
  acceptance: 'Acceptance test',
  switchback: 'Switchback test',
  shadow: 'Shadow test',
};

export const KEY_NAMES: Readonly<Record<string, string>> = {
  instanceID: 'Instance',
  versionID: 'Version',
  inputID: 'Input',
  optionSet: 'Options',
  scenarioID: 'Scenario',
};

export const OPERATOR_SIGNS: Readonly<Record<string, string>> = {
  le: '≤',
  lt: '<',
  ge: '≥',
  gt: '>',
  eq: '=',
  ne: '≠',
};

export function describeProgress({ total, succeeded, failed, canceled }: experimentApi.Progress): string {
  const ended = `${whole(succeeded + failed + canceled)} of ${counted(total, 'run')} ended`;
  return failed > 0 ? `${ended}, ${whole(failed)} failed` : ended;
}

export function describeSide(side: experimentApi.Side | undefined): string {
  return [side?.instanceId, side?.versionId, side?.optionSet].filter(Boolean).join(' · ');
}
