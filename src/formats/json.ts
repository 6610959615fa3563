// JSON with comments, read so that a mistake can be reported by line.
import type * as Jsonc from 'jsonc-parser';
import { onDemand } from '../base/on-demand.js';
import { InputError } from '../base/problem.js';
import type { TextFile } from './text.js';

export interface JsonDocument {
  value: unknown;
  fail(path: string[], message: string): never;
}

/** The parser recurses, so nesting is bounded before it starts. */
const MOST_BRACKETS = 1000;

const jsonc = onDemand<typeof Jsonc>('jsonc-parser');

/** The built-in theme is read at every start, and is plain JSON. So the library waits for a comment or a mistake. */
export function parseJson(source: TextFile): JsonDocument {
  try {
    const value: unknown = JSON.parse(source.lines.join('\n'));
    return { value, fail: (path, message) => parseWithPlaces(source).fail(path, message) };
  } catch {
    return parseWithPlaces(source);
  }
}

function parseWithPlaces({ file, lines }: TextFile): JsonDocument {
  const { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode } = jsonc();
  const text = lines.join('\n');
  const failAt = (offset: number, message: string): never => {
    const before = text.slice(0, offset).split('\n');
    const line = before.length;
    throw new InputError({
      file,
      line,
      column: before[line - 1].length + 1,
      source: lines[line - 1],
      message,
    });
  };
  if (text.split(/[[{]/, MOST_BRACKETS + 2).length > MOST_BRACKETS + 1)
    failAt(0, `over the limit of ${MOST_BRACKETS} objects and lists`);
  const errors: Jsonc.ParseError[] = [];
  const tree = parseTree(text.replace(/\u00a0/g, ' '), errors, { allowTrailingComma: true });
  if (errors.length > 0) {
    failAt(
      errors[0].offset,
      `not JSON: ${printParseErrorCode(errors[0].error)
        .replace(/\B([A-Z])/g, ' $1')
        .toLowerCase()}`,
    );
  }
  return {
    value: tree && getNodeValue(tree),
    fail: (path, message) => failAt((tree && findNodeAtLocation(tree, path)?.offset) ?? 0, message),
  };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
