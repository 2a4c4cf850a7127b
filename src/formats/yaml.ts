import { isNode, isScalar, parseDocument, type Document } from 'yaml';
import type { z } from 'zod';
import { DrayError, type Fault } from '../base/errors.js';
import { lineAndColumn } from '../base/line-and-column.js';
import { showValue } from '../schema/trail.js';
import { decodeText, fileError, strayControlError, type TextFile } from './text.js';
import { explainIssue } from './zod-faults.js';

type Path = readonly PropertyKey[];

/** Where the parser's own words would not help. */
const CAUSES: Readonly<Record<string, string>> = {
  TAG_RESOLVE_FAILED: 'text that begins with ! needs quotes',
  BAD_ALIAS: 'text that begins with * needs quotes',
  MULTILINE_IMPLICIT_KEY: 'expected a key, a colon and a plain space, or a comment that begins with #',
};

/** A YAML file, and so any JSON file too. Its errors name the line and the key. */
export class YamlFile {
  readonly value: unknown;
  private readonly file: TextFile;
  private readonly document: Document;

  constructor(bytes: Uint8Array, name: string) {
    const file = decodeText(bytes, name);
    if (file === undefined) throw strayControlError(bytes, name) ?? fileError(name, 'is not text');
    file.requireUnicode();
    this.file = file;
    this.document = parseDocument(file.text, { prettyErrors: false, merge: true, logLevel: 'silent' });
    const [problem] = [...this.document.errors, ...this.document.warnings];
    if (problem) {
      const [offset] = problem.pos;
      const [rest] = file.text.slice(offset, offset + 100).split('\n');
      throw file.errorAt(
        offset,
        `is not valid YAML or JSON: ${CAUSES[problem.code] ?? problem.message}`,
        rest || undefined,
      );
    }
    try {
      // A key with nothing after it counts as absent.
      this.value = this.document.toJS({ reviver: (_, value) => value ?? undefined });
    } catch (error) {
      throw fileError(name, `is not valid YAML: ${(error as Error).message}; ${CAUSES.BAD_ALIAS}`);
    }
    if (this.value === undefined) throw fileError(name, 'is empty');
  }

  /** With its nulls. */
  get whole(): unknown {
    return this.document.toJS();
  }

  /** Throws with every fault. */
  read<T>(schema: z.ZodType<T>): T {
    const reading = schema.safeParse(this.value, { reportInput: true });
    if (reading.success) return reading.data;
    throw new DrayError(
      'invalid',
      reading.error.issues.flatMap((issue) => explainIssue(issue, (path) => this.fault(path, '').path)),
    );
  }

  /** A value as it was typed: `3.10` is not 3.1. */
  sourceOf(path: Path): string | undefined {
    const node = this.document.getIn(path, true);
    return isScalar(node) ? node.source : undefined;
  }

  fault(path: Path, message: string, value?: unknown): Fault {
    const nodes = path.map((_, at) => this.document.getIn(path.slice(0, at + 1), true));
    const offset = nodes.findLast(isNode)?.range?.[0];
    const place = [this.file.name, offset === undefined ? [] : lineAndColumn(this.file.text, offset)].flat().join(':');
    const keys = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
    const shown = value === undefined ? undefined : showValue(value);
    return { path: keys ? `${place}: ${keys.replace(/^\./, '')}` : place, message, value: shown };
  }
}
