// The body of `POST /stops/solve`, to and from our own encoded messages.
import { BinaryReader } from '@bufbuild/protobuf/wire';
import { describeFault } from '../base/errors.js';
import type { Setting } from '../gen/dray/stops/v1/stops.js';
import { stopsRequestSchema, stopsResponseSchema } from '../schema/stops.js';
import { codePageWarning, decodeText, fileError } from './text.js';

const BODY = 'body';

export interface StopsBody {
  readonly bytes: Uint8Array;
  readonly settings: Setting[];
}

/** Gives the encoded request, and any doubt about the body's encoding. */
export function toStopsRequest({ bytes: shared, settings }: StopsBody): { bytes: Uint8Array; warning?: string } {
  // A TextDecoder refuses shared memory.
  const bytes = new Uint8Array(shared);
  const file = decodeText(bytes, BODY);
  if (file === undefined) throw fileError(BODY, 'must be stops-and-vehicles JSON, but is not text');
  file.requireUnicode();
  const doubt = codePageWarning(bytes, BODY);
  return {
    bytes: stopsRequestSchema.encode({ input: file.text, settings, routes: [] }),
    warning: doubt && describeFault(doubt),
  };
}

/** A response's output, with any warnings as a last field. The output is only copied, so the main thread may do this. */
export function toStopsReply(response: Uint8Array, bodyWarning: string | undefined): Buffer<ArrayBuffer> {
  const reader = new BinaryReader(response);
  const warnings = bodyWarning === undefined ? [] : [bodyWarning];
  let output: Uint8Array = new Uint8Array();
  while (reader.pos < reader.len) {
    const [number, wireType] = reader.tag();
    const name = stopsResponseSchema.layout.byNumber[number]?.name;
    if (name === 'output') output = reader.bytes();
    else if (name === 'warnings') warnings.push(Buffer.from(reader.bytes()).toString());
    else reader.skip(wireType);
  }
  if (warnings.length === 0) return Buffer.from(output);
  const unclosed = output.subarray(0, output.lastIndexOf('}'.charCodeAt(0)));
  return Buffer.concat([unclosed, Buffer.from(`,"warnings":${JSON.stringify(warnings)}}`)]);
}
