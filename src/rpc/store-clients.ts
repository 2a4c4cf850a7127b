import { AppServiceDefinition } from '../gen/dray/apps/v1/apps.js';
import { ExperimentServiceDefinition } from '../gen/dray/experiments/v1/experiments.js';
import { KeyServiceDefinition } from '../gen/dray/keys/v1/keys.js';
import { RunServiceDefinition } from '../gen/dray/runs/v1/runs.js';
import { clientClass, type TypedClientClass } from './typed-client.js';

const Runs: TypedClientClass<RunServiceDefinition> = clientClass(RunServiceDefinition);
const Keys: TypedClientClass<KeyServiceDefinition> = clientClass(KeyServiceDefinition);
const Apps: TypedClientClass<AppServiceDefinition> = clientClass(AppServiceDefinition);
const Experiments: TypedClientClass<ExperimentServiceDefinition> = clientClass(ExperimentServiceDefinition);

/** A client of `RunService`. */
export class RunsClient extends Runs {}

/** A client of `KeyService`. */
export class KeysClient extends Keys {}

/** A client of `AppService`. */
export class AppsClient extends Apps {}

/** A client of `ExperimentService`. */
export class ExperimentsClient extends Experiments {}
