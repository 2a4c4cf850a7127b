import { RunServiceDefinition, appApi, experimentApi, type CallsOf, type Definition } from '../lab-contract.js';
import { call } from './api.js';

interface Described extends Definition {
  readonly fullName: string;
  readonly methods: Readonly<
    Record<
      string,
      Definition['methods'][string] & {
        name: string;
        requestType: { encode(message: never): { finish(): Uint8Array } };
      }
    >
  >;
}

/** A gRPC service's calls, by way of HTTP. Streams are not served so. */
function callsOf<D extends Described>({ fullName, methods }: D): CallsOf<D> {
  const calls = Object.entries(methods).map(([key, { name, requestType, responseType }]) => [
    key,
    async (request = {}) => {
      const body = requestType
        .encode(requestType.fromPartial(request as never) as never)
        .finish() as Uint8Array<ArrayBuffer>;
      const response = await call(`calls/${fullName}/${name}`, { method: 'POST', body });
      return responseType.decode(new Uint8Array(await response.arrayBuffer()));
    },
  ]);
  return Object.fromEntries(calls) as CallsOf<D>;
}

export const apps = callsOf(appApi.AppServiceDefinition);
export const experiments = callsOf(experimentApi.ExperimentServiceDefinition);
export const runs = callsOf(RunServiceDefinition);
