import { checkJsonSyntax } from '../base/json-syntax.js';
import type { TextFile } from './text.js';

/** `JSON.parse`, with errors that say where, and none of its silent losses. */
export function parseJson(file: TextFile, maxNesting: number): unknown {
  file.requireUnicode();
  checkJsonSyntax(file.text, { maxNesting }, file.errorAt.bind(file));
  return JSON.parse(file.text);
}
