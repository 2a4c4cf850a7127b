// The entry point of a thread that builds one profile's network, and then ends.
import { parentPort, workerData } from 'node:worker_threads';
import { buffersIn } from '../../base/typed-arrays.js';
import { buildNetwork, type BuiltNetwork } from './build-network.js';
import type { Usage, Ways } from './extract.js';

export type BuilderMessage = { readonly share: number } | { readonly built: BuiltNetwork | undefined };

const { ways, usage } = workerData as { ways: Ways; usage: Usage };
const post = (message: BuilderMessage): void => parentPort?.postMessage(message, buffersIn(message));
post({ built: buildNetwork(ways, usage, (share) => post({ share })) });
