import { isIP } from 'node:net';
import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import { Client, Metadata, credentials, status } from '@grpc/grpc-js';
import type { ChannelCredentials, ChannelOptions, ClientUnaryCall, ServiceError } from '@grpc/grpc-js';
import { Observable } from 'rxjs';
import { DrayError } from '../base/errors.js';
import { generalError } from '../runs/failure.js';
import type { RawMethod } from './services.js';
import { fromStatus } from './status.js';

/** Each is PEM. `cert` and `key` are for mutual TLS. */
export type ClientTls = { readonly [Part in 'ca' | 'cert' | 'key']?: string | Buffer };

export interface ClientOptions {
  /** Sent with every call. */
  readonly apiKey?: string;
  /** `true` trusts the usual authorities. */
  readonly tls?: boolean | ClientTls;
}

export interface StreamOptions {
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly onHeaders?: (headers: Metadata) => void;
}

/** A channel to one server, over which messages go as bytes. Failures are `DrayError`s. */
export class Connection {
  private readonly client: Client;
  private readonly unanswered = new Set<ClientUnaryCall>();
  private readonly apiKey?: string;

  constructor(
    private readonly address: string,
    { apiKey, tls }: ClientOptions = {},
  ) {
    this.apiKey = apiKey?.trim();
    const { security, options } = tls
      ? secure(address, tls === true ? {} : tls)
      : { security: credentials.createInsecure() };
    // The plan for a large fleet is past gRPC's default of 4 MiB.
    this.client = new Client(address, security, { ...options, 'grpc.max_receive_message_length': -1 });
  }

  call({ path, requestSerialize, responseDeserialize }: RawMethod, request: Uint8Array): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      const metadata = this.metadata();
      const call = this.client.makeUnaryRequest(
        path,
        requestSerialize,
        responseDeserialize,
        request,
        metadata,
        (error, response) => {
          this.unanswered.delete(call);
          if (error) reject(this.explain(error));
          else resolve(response as Uint8Array);
        },
      );
      this.unanswered.add(call);
    });
  }

  stream(method: RawMethod, request: Uint8Array, { headers, onHeaders }: StreamOptions = {}): Observable<Uint8Array> {
    const { path, requestSerialize, responseDeserialize } = method;
    return new Observable((subscriber) => {
      const metadata = this.metadata(headers);
      const call = this.client.makeServerStreamRequest(path, requestSerialize, responseDeserialize, request, metadata);
      if (onHeaders) call.on('metadata', onHeaders);
      call.on('data', (bytes: Uint8Array) => subscriber.next(bytes));
      call.on('error', (error: ServiceError) => subscriber.error(this.explain(error)));
      call.on('end', () => subscriber.complete());
      return () => call.cancel();
    });
  }

  /** Calls that still await their answer fail: on a silent server they would keep the process alive. */
  close(): void {
    for (const call of this.unanswered) call.cancel();
    this.client.close();
  }

  private metadata(headers: StreamOptions['headers'] = {}): Metadata {
    const metadata = new Metadata();
    for (const [name, value] of Object.entries({ ...headers, authorization: this.apiKey && `Bearer ${this.apiKey}` })) {
      if (value === undefined || (value === '' && name === 'authorization')) continue;
      // grpc-js would refuse it too, but with the secret in its message.
      if (/[^ -~]/.test(value)) throw new DrayError('invalid', [{ path: name, message: 'must be printable ASCII' }]);
      metadata.set(name, value);
    }
    return metadata;
  }

  private explain(error: ServiceError): DrayError {
    if (error.code !== status.UNAVAILABLE) return fromStatus(error);
    return generalError('unavailable', `the server at ${this.address} is unavailable: ${error.details}`);
  }
}

function secure(
  address: string,
  { ca, key, cert }: ClientTls,
): { security: ChannelCredentials; options?: ChannelOptions } {
  const [caPem, keyPem, certPem] = [ca, key, cert].map((pem) => (pem === undefined ? null : Buffer.from(pem)));
  const host = address.replace(/:\d+$/, '').replace(/^\[|\]$/g, '');
  if (!isIP(host)) return { security: credentials.createSsl(caPem, keyPem, certPem) };
  // grpc-js would send the address as the server's name, which TLS forbids. The certificate must still be for it.
  const verifying = { checkServerIdentity: (_: string, peer: PeerCertificate) => checkServerIdentity(host, peer) };
  const options = { 'grpc.ssl_target_name_override': 'address.invalid', 'grpc.default_authority': address };
  return { security: credentials.createSsl(caPem, keyPem, certPem, verifying), options };
}
