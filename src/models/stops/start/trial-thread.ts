import { parentPort, workerData } from 'node:worker_threads';
import { clock } from '../../../engine/options.js';
import { takeTrials, type Trials } from './trials.js';

const trials = workerData as Trials;
takeTrials(
  trials,
  undefined,
  () => clock() > trials.until,
  (outcome) => parentPort?.postMessage(outcome),
);
