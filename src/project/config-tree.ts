import { unlessFileError } from '../errors.ts';
import type { Node } from '../syntax/ast.ts';
import { SOURCE_EXTENSION, parse } from '../syntax/parse.ts';

/** The tree of a tool's config, be it code or JSON with comments. Undefined if it has a syntax error. */
export const parseConfig = (name: string, text: string): Node | undefined =>
  unlessFileError(() => (SOURCE_EXTENSION.test(name) ? parse(name, text) : parse('config.js', `(${text}\n)`)))?.program;
