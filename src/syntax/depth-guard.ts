import type { ParserOptions } from 'oxc-parser';
import { load, requireHere } from '../lazy-modules.ts';
import { ELSE_IFS_IN_A_LEVEL, MAX_NESTING, NestingError } from './outline.ts';

// The native parser recurses, and a stack overflow there kills the process. So a quick scan estimates the depth,
// and the rare file that may be deep is first parsed in a process that can be lost.

/** An estimate below this fits a one-megabyte stack. */
const SAFE_ESTIMATE = 1200;
const STACK_BYTES_PER_CHARACTER = 4096;
const TRIAL_TIMEOUT_MS = 10_000;

const TRIAL = `
  const [parser, path, options] = process.argv.slice(1);
  const result = require(parser).parseSync(path, require('node:fs').readFileSync(0, 'utf8'), JSON.parse(options));
  const pending = [[result.program, 0]];
  for (const [node, depth] of pending) {
    if (depth > ${MAX_NESTING}) process.exit(3);
    for (const child of Object.values(node).flat())
      if (child?.type) pending.push([child, depth + (child === node.alternate && child.type === 'IfStatement' ? 1 / ${ELSE_IFS_IN_A_LEVEL} : 1)]);
  }`;

/** A text shorter than this cannot overflow the stack, whatever is in it. */
let safeLength = SAFE_ESTIMATE;

/** A thread with a large stack need only scan large files. */
export function setStackSize(megabytes: number): void {
  safeLength = (megabytes * 1024 * 1024) / STACK_BYTES_PER_CHARACTER;
}

export function refuseIfTooDeep(path: string, text: string, options: ParserOptions): void {
  if (text.length < safeLength || !mayBeDeep(text)) return;
  const trial = load('node:child_process').spawnSync(
    process.execPath,
    ['-e', TRIAL, '--', requireHere.resolve('oxc-parser'), path, JSON.stringify(options)],
    {
      input: text,
      stdio: ['pipe', 'ignore', 'ignore'],
      timeout: TRIAL_TIMEOUT_MS,
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    },
  );
  if (trial.status !== 0) throw new NestingError();
}

const enum Class {
  Operator,
  Blank,
  Word,
  Open,
  Close,
  Separator,
  Quote,
  Slash,
  Angle,
}

const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const patterns = [/$^/, /\s/, /[\w$]/, /[([{]/, /[)\]}]/, /[,;]/, /['"]/, /\//, /</];
  return Math.max(
    0,
    patterns.findIndex((pattern) => pattern.test(String.fromCharCode(code))),
  );
});

/**
 * Each level of a syntax tree takes at least one token, and a comma or semicolon ends the levels opened since the
 * last bracket. The exceptions are `else` chains and `<`, which may open a type or element that holds commas.
 */
function mayBeDeep(text: string): boolean {
  // Counted in half levels, because fractions would be allocated one by one.
  const bases: number[] = [];
  let base = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    switch (code < 128 ? CLASSES[code] : Class.Word) {
      case Class.Blank:
        continue;
      case Class.Word:
        if (code === 101 && text.startsWith('else', at)) base += 2;
        while (CLASSES[text.charCodeAt(at + 1) & 127] === Class.Word) at++;
        depth += 1;
        break;
      case Class.Open:
        bases.push(base, depth);
        base = depth += 4;
        break;
      case Class.Close:
        depth = (bases.pop() ?? depth) + 1;
        base = bases.pop() ?? base;
        break;
      case Class.Separator:
        depth = base;
        break;
      case Class.Angle:
        // A closing tag undoes what its opening tag added.
        if (text[at + 1] === '/') depth = base = Math.max(base - 1, bases.at(-1) ?? 0);
        else depth = Math.max(depth + 2, (base += 1));
        break;
      case Class.Quote:
        at = endOfString(text, at);
        break;
      case Class.Slash:
        if (text[at + 1] === '>') depth = base = Math.max(base - 1, bases.at(-1) ?? 0);
        else depth += 1;
        at = endOfComment(text, at);
        break;
      default:
        depth += 1;
    }
    if (depth > 2 * SAFE_ESTIMATE) return true;
  }
  return false;
}

/** A quote with no partner on its line is an apostrophe in JSX text. */
function endOfString(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === quote) return at;
    if (code === 10) break;
    if (code === 92) at++;
  }
  return start;
}

function endOfComment(text: string, start: number): number {
  const closer = text[start + 1] === '/' ? '\n' : text[start + 1] === '*' ? '*/' : undefined;
  const end = closer ? text.indexOf(closer, start + 2) : -1;
  return closer && end >= 0 ? end + closer.length - 1 : start;
}
