import { decodeText, fileError, strayControlError, type TextFile } from '../../formats/text.js';

export interface Decoder<Input> {
  /** `name` is the file's, `stdin` or `body`, for errors. */
  decode(bytes: Uint8Array, name: string): Input | Promise<Input>;
}

export interface Encoder {
  /** For HTTP. */
  readonly contentType: string;
  encode(output: unknown): string | Uint8Array | Promise<string | Uint8Array>;
}

export function requireText(bytes: Uint8Array, name: string): TextFile {
  const file = decodeText(bytes, name);
  if (file === undefined) throw strayControlError(bytes, name) ?? fileError(name, 'is not text');
  if (file.text.trim() === '') throw file.error(undefined, 'is empty');
  return file;
}
