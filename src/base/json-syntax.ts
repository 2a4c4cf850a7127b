import { printParseErrorCode, visit } from 'jsonc-parser';
import type { DrayError, ErrorCode } from './errors.js';

type ErrorName = ReturnType<typeof printParseErrorCode>;

const SYNTAX_ERRORS: Partial<Record<ErrorName, string>> = {
  InvalidSymbol: 'expected a JSON value; text, keys and "Infinity" need double quotes',
  PropertyNameExpected: 'expected a key in double quotes; a comma may not follow the last field',
  ValueExpected: 'expected a value; a comma may not follow the last one',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma',
  CloseBraceExpected: 'expected a closing brace',
  CloseBracketExpected: 'expected a closing bracket',
  EndOfFileExpected: 'expected the end of the file',
  UnexpectedEndOfComment: 'the comment has no end',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'the string has no closing quote on its line',
  UnexpectedEndOfNumber: 'the number is incomplete',
  InvalidUnicode: String.raw`\u must be followed by four hexadecimal digits`,
  InvalidEscapeCharacter: String.raw`the string has an unknown escape; write a backslash as \\`,
  InvalidCharacter: 'a control character in a string must be escaped',
};

/**
 * Throws at the first thing that `JSON.parse` would take silently (a repeated key, a number that overflows, any depth)
 * or refuse without saying where.
 */
export function checkJsonSyntax(
  text: string,
  { maxNesting, allowsComments = false }: { readonly maxNesting: number; readonly allowsComments?: boolean },
  errorAt: (offset: number, message: string, value?: string, code?: ErrorCode) => DrayError,
): void {
  /** For each open object its keys so far, and undefined for each open list. */
  const open: (Set<string> | undefined)[] = [];
  const enter = (offset: number, keys?: Set<string>): void => {
    if (open.push(keys) <= maxNesting) return;
    throw errorAt(offset, `is past the limit on JSON nesting, ${maxNesting} levels`, undefined, 'exhausted');
  };
  const leave = (): void => void open.pop();

  visit(
    text,
    {
      onObjectBegin: (offset) => enter(offset, new Set()),
      onArrayBegin: (offset) => enter(offset),
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(key, offset) {
        const keys = open.at(-1)!;
        if (keys.has(key)) throw errorAt(offset, 'a key may appear only once in an object', key);
        keys.add(key);
      },
      onLiteralValue(value: unknown, offset, length) {
        if (value !== Infinity && value !== -Infinity) return;
        throw errorAt(offset, 'the number is too large', text.slice(offset, offset + length));
      },
      onError(code, offset, length) {
        if (offset >= text.trimEnd().length) throw errorAt(offset, 'the file ends before the JSON does');
        const message = SYNTAX_ERRORS[printParseErrorCode(code)] ?? 'this is not valid JSON';
        throw errorAt(offset, message, text.slice(offset, offset + length));
      },
    },
    { disallowComments: !allowsComments },
  );
}
