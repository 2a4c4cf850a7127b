import { defer, map } from 'rxjs';
import type { CallsOf, Definition } from '../runs/store-services.js';
import { Connection, type ClientOptions } from './connection.js';
import { rawMethod, type TypedDefinition } from './services.js';

export type TypedClient<D extends Definition> = CallsOf<D> & { close(): void };
export type TypedClientClass<D extends Definition> = new (address: string, options?: ClientOptions) => TypedClient<D>;

/** A class of clients for a proto3 service, with a method for each of its calls. */
export function clientClass<D extends Definition & TypedDefinition<string>>({
  fullName,
  methods,
}: D): TypedClientClass<D> {
  return class {
    readonly close: () => void;

    constructor(address: string, options?: ClientOptions) {
      const connection = new Connection(address, options);
      this.close = () => connection.close();
      for (const [key, method] of Object.entries<D['methods'][string]>(methods as never)) {
        const { requestType, responseType, responseStream } = method;
        const raw = rawMethod(fullName, method);
        const encode = (request: object): Uint8Array =>
          requestType.encode(requestType.fromPartial(request as never)).finish();
        const call = responseStream
          ? (request = {}) =>
              defer(() => connection.stream(raw, encode(request))).pipe(map((bytes) => responseType.decode(bytes)))
          : async (request = {}) => responseType.decode(await connection.call(raw, encode(request)));
        Object.assign(this, { [key]: call });
      }
    }
  } as TypedClientClass<D>;
}
