import type { ParserOptions } from 'oxc-parser';
import { hasAddressSpaceLimit } from '../address-space.ts';
import { FileError, causeOf } from '../errors.ts';
import { load } from '../lazy-modules.ts';
import type { Span, TSESTree } from './ast.ts';
import { refuseIfTooDeep } from './depth-guard.ts';
import { restoreDefaults, withStandardExports } from './export-default-from.ts';
import { Lines } from './lines.ts';
import { NestingError } from './outline.ts';

export interface Comment extends Span {
  type: 'Line' | 'Block';
  value: string;
}

export interface Parsed {
  program: TSESTree.Program;
  comments: Comment[];
  /** How many faults the parser has gone on past. Bundlers build such code, but an edit must add none. */
  faults?: number;
}

export const SOURCE_EXTENSION = /\.(?:[jt]sx?|[mc][jt]s)$/i;
export const DECLARATION_FILE = /\.d\.(?:\w+\.)?[mc]?ts$/i;

function optionsFor(path: string): ParserOptions {
  const lang = /\.tsx$/i.test(path) ? 'tsx' : /ts$/i.test(path) ? 'ts' : 'jsx';
  return { lang, astType: 'ts', preserveParens: false, sourceType: 'module' };
}

const isJavaScript = (path: string): boolean => /\.[mc]?jsx?$/i.test(path);
const isMarkedFlow = (path: string, text: string): boolean =>
  isJavaScript(path) && text.includes('@flow') && /^\s*(?:\/\/|\/?\*).*@flow\b/m.test(text.slice(0, 4096));

/** Throws a `FileError` for a syntax error. */
export function parse(path: string, text: string): Parsed {
  try {
    return parseStandard(path, text);
  } catch (error) {
    const rewritten = error instanceof FileError && withStandardExports(text);
    if (!rewritten) throw error;
    const parsed = parseStandard(path, rewritten.text);
    restoreDefaults(parsed.program, rewritten.starts);
    return parsed;
  }
}

function parseStandard(path: string, text: string): Parsed {
  const options = optionsFor(path);
  refuseIfTooDeep(path, text, options);
  // Without the pragma, `useRef<T>(null)` is a comparison, so only a marked file goes straight to Hermes.
  if (isMarkedFlow(path, text)) return parseFlow(text);
  const result = parseWithOxc(path, text, options);
  const [error] = result.errors;
  if (!error) return result as unknown as Parsed;

  const script = parseWithOxc(path, text, { ...options, sourceType: 'commonjs' });
  if (script.errors.length === 0) return script as unknown as Parsed;
  try {
    if (isJavaScript(path)) return parseFlow(text);
  } catch {
    // Not Flow either. The first parser's message is the one that fits plain JavaScript.
  }
  const recovered = recoveredFrom(result, path, text, options);
  if (recovered) return recovered;
  throw new FileError(`Syntax error: ${error.message}`, error.labels[0]?.start);
}

/** The file is parsed again for each `>` or `}` in the text of an element, so only this many are taken. */
const MAX_MASKED = 50;

type OxcResult = ReturnType<typeof import('oxc-parser').parseSync>;

/** The parser leaves the program empty where it gives up. Babel takes `>` and `}` in JSX for text. */
function recoveredFrom(
  result: OxcResult,
  path: string,
  text: string,
  options: ParserOptions,
  masked = 0,
): Parsed | undefined {
  const { program, comments, errors } = result;
  if (program.body.length > 0) return { program, comments, faults: errors.length + masked } as unknown as Parsed;
  const at = errors.find(({ message }) => message.includes("Did you mean `{'"))?.labels[0]?.start;
  if (at === undefined || masked >= MAX_MASKED || !'>}'.includes(text.charAt(at))) return undefined;
  const plain = `${text.slice(0, at)}_${text.slice(at + 1)}`;
  return recoveredFrom(parseWithOxc(path, plain, options), path, plain, options, masked + 1);
}

const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack');

/** Raw transfer reserves gigabytes of address space, which some hosts refuse. */
let usesRawTransfer: boolean | undefined;

function withRawTransfer<Result>(attempt: () => Result): Result | undefined {
  usesRawTransfer ??= load('oxc-parser').rawTransferSupported() && !hasAddressSpaceLimit();
  try {
    return usesRawTransfer ? attempt() : undefined;
  } catch (error) {
    if (isStackOverflow(error)) throw new NestingError();
    usesRawTransfer = false;
    return undefined;
  }
}

function parseWithOxc(path: string, text: string, options: ParserOptions): OxcResult {
  const { parseSync } = load('oxc-parser');
  return (
    withRawTransfer(() => parseSync(path, text, { ...options, rawTransfer: true } as ParserOptions)) ??
    parseSync(path, text, options)
  );
}

/** Throws as `parse` does, at a fraction of the cost, as no tree is built. Flow files are taken on trust. */
export function checkSyntax(path: string, text: string): void {
  if (isMarkedFlow(path, text)) return;
  const options = optionsFor(path);
  refuseIfTooDeep(path, text, options);
  const isClean = withRawTransfer(() => {
    const result = load('oxc-parser').parseSync(path, text, { ...options, experimentalLazy: true } as ParserOptions);
    const { length } = result.errors;
    (result as unknown as { dispose(): void }).dispose();
    return length === 0;
  });
  if (!isClean) parse(path, text);
}

function parseFlow(text: string): Parsed {
  try {
    const options = { flow: 'all', allowReturnOutsideFunction: true, enableExperimentalFlowMatchSyntax: true };
    const program = load('hermes-parser').parse(text, options) as TSESTree.Program;
    const comments = (program.comments ?? []).map((comment) => ({
      ...comment,
      start: comment.range[0],
      end: comment.range[1],
    }));
    return { program, comments };
  } catch (error) {
    if (isStackOverflow(error)) throw new NestingError();
    if (error instanceof RangeError) throw new FileError(`The Flow parser ran out of memory: ${causeOf(error)}`);
    const { loc } = error as { loc?: { line: number; column: number } };
    const message = causeOf(error)
      .split('\n', 1)
      .join()
      .replace(/ \(\d+:\d+\)$/, '');
    throw new FileError(`Syntax error: ${message}`, loc && new Lines(text).offsetOf(loc.line) + loc.column);
  }
}

export const isSourceName = (name: string): boolean =>
  SOURCE_EXTENSION.test(name) && !DECLARATION_FILE.test(name) && !/[.-]min\.[mc]?js$|^\.pnp\./.test(name);
