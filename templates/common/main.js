import { runCli } from 'dray-routing/runner';
import { model } from './model.js';

await runCli(model);
