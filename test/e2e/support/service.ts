import { once } from 'node:events';
import { join } from 'node:path';
import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { protoPath as healthProto } from 'grpc-health-check';
import { ROOT, dray, scratchFolder } from './process.js';

// These clients are made from the .proto files, and share no code with the server.
export const definition = loadSync(
  [
    'dray/matrix/v1/matrix.proto',
    'dray/routing/v1/service.proto',
    'google/rpc/status.proto',
    'google/rpc/error_details.proto',
    healthProto,
  ],
  { includeDirs: [join(ROOT, 'proto')], keepCase: true, arrays: true, longs: Number, enums: String },
) as any;
const packages = loadPackageDefinition(definition) as any;

export type Service = Awaited<ReturnType<typeof serve>>;

export async function serve(flags: string[] = [], env = {}, channelOptions = {}) {
  const server = dray(['serve', '--grpc-port=0', '--http-port=0', `--data-dir=${scratchFolder()}`, ...flags], { env });
  const [, address, httpAddress] = await server.waitFor('stdout', /gRPC on (\S+) and HTTP on (\S+)\n/);
  const options = { 'grpc.max_receive_message_length': -1, 'grpc.enable_http_proxy': 0, ...channelOptions };
  const client = new packages.dray.routing.v1.RoutingService(address, credentials.createInsecure(), options);
  const health = new packages.grpc.health.v1.Health(address, credentials.createInsecure(), options);
  const unary = (target: any, method: string, request: object) =>
    new Promise<any>((resolve, reject) =>
      target[method](request, (error: Error, response: object) => (error ? reject(error) : resolve(response))),
    );
  const same = (bytes: any) => bytes;
  return {
    ...server,
    address,
    httpAddress,
    client,
    matrix: new packages.dray.matrix.v1.MatrixService(address, credentials.createInsecure(), options),
    health,
    call: (method: string, request: object) => unary(client, method, request),
    check: (service = '') => unary(health, 'Check', { service }),
    solve: (request: object, callOptions = {}) => follow(client.Solve(request, callOptions)),
    watch: (runId: string) => follow(client.Watch({ runId })),
    /** Any method, with any bytes. */
    send: (method: string, bytes: Uint8Array) =>
      follow(
        client.makeServerStreamRequest(`/dray.routing.v1.RoutingService/${method}`, same, same, Buffer.from(bytes)),
      ),
  };
}

/** Reads a stream from now on. `ended` gives its status too, and never rejects. */
export function follow(call: any) {
  const messages: any[] = [];
  call.on('data', (message: object) => messages.push(message)).on('error', () => {});
  const status = new Promise<any>((resolve) => call.on('status', resolve));
  const drained = once(call, 'end').catch(() => {});
  return {
    cancel: () => call.cancel(),
    runId: new Promise<string>((resolve) =>
      call.on('metadata', (headers: any) => resolve(headers.get('dray-run-id')[0])),
    ),
    first: new Promise<any>((resolve) => call.once('data', resolve)),
    messages,
    ended: Promise.all([status, drained]).then(([outcome]) => ({ ...outcome, messages, last: messages.at(-1) })),
  };
}

export function fieldViolations({ metadata }: any): { field: string; description: string }[] {
  const { details } = definition['google.rpc.Status'].deserialize(metadata.get('grpc-status-details-bin')[0]);
  return definition['google.rpc.BadRequest'].deserialize(details[0].value).field_violations;
}
