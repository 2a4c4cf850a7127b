import { once } from 'node:events';
import { join } from 'node:path';
import { Metadata, credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { protoPath as healthProto } from 'grpc-health-check';
import { ROOT, dray, scratchFolder } from './process.js';

// These clients are made from the .proto files, and share no code with the server.
export const definition = loadSync(
  [
    'dray/cvrp/v1/cvrp.proto',
    'dray/icepack/v1/envelope.proto',
    'dray/keys/v1/keys.proto',
    'dray/matrix/v1/matrix.proto',
    'dray/periodic/v1/periodic.proto',
    'dray/runs/v1/runs.proto',
    'dray/territory/v1/territory.proto',
    'dray/streets/v1/streets.proto',
    'dray/sourcing/v1/sourcing.proto',
    'dray/stops/v1/stops.proto',
    'dray/tsp/v1/tsp.proto',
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
  return {
    ...server,
    address,
    httpAddress,
    ...connect(address, {}, channelOptions),
    /** The same calls, each with these headers. */
    sending: (headers: Record<string, string>) => connect(address, headers, channelOptions),
  };
}

export function connect(address: string, headers: Record<string, string>, channelOptions = {}) {
  const metadata = () => Metadata.fromHttp2Headers(headers);
  const options = { 'grpc.max_receive_message_length': -1, 'grpc.enable_http_proxy': 0, ...channelOptions };
  const open = (Client: any) => new Client(address, credentials.createInsecure(), options);
  const client = open(packages.dray.routing.v1.RoutingService);
  const health = open(packages.grpc.health.v1.Health);
  const runs = open(packages.dray.runs.v1.RunService);
  const keys = open(packages.dray.keys.v1.KeyService);
  const unary = (target: any, method: string, request: object) =>
    new Promise<any>((resolve, reject) =>
      target[method](request, metadata(), (error: Error, response: object) =>
        error ? reject(error) : resolve(response),
      ),
    );
  const same = (bytes: any) => bytes;
  const sendTo = (path: string, bytes: Uint8Array) =>
    follow(client.makeServerStreamRequest(path, same, same, Buffer.from(bytes), metadata()));
  return {
    client,
    matrix: open(packages.dray.matrix.v1.MatrixService),
    stops: open(packages.dray.stops.v1.StopsService),
    health,
    call: (method: string, request: object) => unary(client, method, request),
    runs: (method: string, request: object = {}) => unary(runs, method, request),
    keys: (method: string, request: object = {}) => unary(keys, method, request),
    check: (service = '') => unary(health, 'Check', { service }),
    solve: (request: object, callOptions = {}) => follow(client.Solve(request, metadata(), callOptions)),
    watch: (runId: string) => follow(client.Watch({ runId }, metadata())),
    watchRun: (runId: string) => follow(runs.WatchRun({ run_id: runId }, metadata())),
    /** Any method, with any bytes. */
    send: (method: string, bytes: Uint8Array) => sendTo(`/dray.routing.v1.RoutingService/${method}`, bytes),
    sendTo,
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
