import { runHttp } from 'dray-routing/runner';
import { model } from './model.js';

await runHttp(model);
