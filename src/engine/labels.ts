import { basename } from 'node:path';
import { throwsOnBadCleanup, type Effect } from '../model/react/effects.ts';
import type { Site } from '../model/values/frame.ts';
import type { SourceFile } from '../model/values/source-file.ts';
import {
  endOf,
  isCall,
  isFunction,
  isPath,
  lastName,
  spanOf,
  startOf,
  unwrap,
  type Call,
  type Node,
  type Span,
} from '../syntax/ast.ts';
import type { Label } from './rule.ts';

// How rules point at code and quote it.

const MAX_QUOTE_LENGTH = 48;
const STRING_OR_COMMENT = /('[^'\n]*'|"[^"\n]*"|`[^`]*`)|\/\/.*|\/\*[^]*?\*\//g;

/** The part of a node that is worth underlining: a function's head rather than its body. */
function headOf(node: Node, file: SourceFile): Span {
  const span = spanOf(node);
  if (isFunction(node))
    return { ...span, end: span.start + file.text.slice(span.start, startOf(node.body)).trimEnd().length };
  if (node.type === 'Identifier') return { ...span, end: span.start + node.name.length };
  if (isCall(node) && /[\n\r]/.test(file.textOf(node))) return { ...span, end: endOf(node.callee) };
  return span;
}

export function label({ node, frame: { file } }: Site, text: string): Label {
  return { file, span: headOf(node, file), subject: isCall(node) ? node.callee : node, text };
}

/** Points at what a call calls; in a chain over several lines, at the method alone. */
export function calleeLabel({ node, frame }: Site<Call>, text: string): Label {
  const callee = unwrap(node.callee);
  const isChain = callee.type === 'MemberExpression' && /[\n\r]/.test(frame.file.textOf(callee));
  return { ...label({ node: isChain ? callee.property : callee, frame }, text), subject: callee };
}

/** Code on one short line, for use in a message. */
export function quote({ node, frame }: Site): string {
  const bare = unwrap(node);
  const text = frame.file
    .textOf(isCall(bare) && bare.arguments.every(isPath) ? bare : headOf(bare, frame.file))
    .slice(0, MAX_QUOTE_LENGTH * 100)
    .replace(STRING_OR_COMMENT, (_, string?: string) => string ?? ' ')
    .replace(/\s*(\??\.)\s*(?=[\w$[(])/g, '$1')
    .replace(/(?<=[([])\s+|,?\s+(?=[)\]])/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  return text.length > MAX_QUOTE_LENGTH
    ? `${text.slice(0, MAX_QUOTE_LENGTH - 1).replace(/[\uD800-\uDBFF]$/, '')}…`
    : text;
}

/** The callee's name, with its object if that is short. */
export function quoteCallee({ node, frame }: Site<Call>): string {
  const text = quote({ node: node.callee, frame });
  return text.endsWith('…') ? (lastName(node.callee) ?? text) : text;
}

/** `line 12`, or `useTick.ts:12` when that is not the file being checked. ESLint shows one place only. */
export function placeOf({ node, frame }: Site, checked: SourceFile): string {
  const { line } = frame.file.lines.positionOf(startOf(node));
  return frame.file === checked ? `line ${line}` : `${basename(frame.file.path)}:${line}`;
}

export const withArticle = (noun: string): string => `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;

export const calleeOrLabel = ({ node, frame }: Site, text: string): Label =>
  isCall(node) ? calleeLabel({ node, frame }, text) : label({ node, frame }, text);

export const consequenceOfBadCleanup = (effect: Effect): string =>
  throwsOnBadCleanup(effect)
    ? 'React throws when it tries to call it, on unmount or when a dependency changes'
    : 'an error is logged, and no cleanup ever runs';
