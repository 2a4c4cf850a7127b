import { lastValueFrom } from 'rxjs';
import { OutFile } from '../base/out-file.js';
import { jsonLine, printable } from '../base/printable.js';
import { readInput } from '../base/read-input.js';
import { readMessage } from '../formats/message.js';
import type { MatrixRequest, MatrixResponse } from '../gen/dray/matrix/v1/matrix.js';
import { matrix } from '../index.js';
import { matrixRequestSchema, matrixResponseSchema } from '../schema/matrix.js';
import { clientOptions, type ClientFlags } from './client-flags.js';
import { openRoadsAloud, type RoadFlags } from './road-flags.js';

export interface MatrixFlags extends RoadFlags, ClientFlags {
  readonly profile?: string;
  readonly dense: boolean;
  readonly out?: string;
}

export async function measureFile(file: string, flags: MatrixFlags): Promise<void> {
  if (flags.out) await new OutFile(flags.out).check(file, 'request');
  const { bytes, name } = await readInput(file);
  const given = readMessage(matrixRequestSchema, bytes, name);
  const request = { ...given, profile: flags.profile ?? given.profile, dense: flags.dense || given.dense };
  const response = flags.server
    ? await ask(flags.server, flags, request)
    : await matrix(request, { roads: await openRoadsAloud(flags) });

  for (const warning of response.warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
  const json = jsonLine(matrixResponseSchema.toJson(response));
  if (flags.out) await new OutFile(flags.out).saveOrPrint(json);
  else process.stdout.write(json);
}

async function ask(server: string, flags: ClientFlags, request: MatrixRequest): Promise<MatrixResponse> {
  const { MatrixClient } = await import('../rpc/client.js');
  const client = new MatrixClient(server, await clientOptions(flags));
  return lastValueFrom(client.solve(request)).finally(() => client.close());
}
