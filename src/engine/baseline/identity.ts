import { crc32 } from 'node:zlib';
import { nameOfFunction } from '../../model/react/components.ts';
import { endOf, isStatement, startOf, type Node } from '../../syntax/ast.ts';
import type { Finding } from '../rule.ts';

/** What a baseline knows a finding by. None of it changes when code is moved or reformatted. */
export interface Identity {
  /** The outermost named function. */
  scope: string;
  code: string;
  /** A digest of its statement, which tells like findings apart. */
  near: string;
  /** The `code` that it would have under another threshold, or had in another release. */
  aliases?: string[];
  /** The read in a custom hook, by which a baseline may list all callers of that hook at once. */
  inHook?: { path: string; identity: Identity };
}

/** Baselines store this, so it must give the same for the same code in every release. */
export function identityOf({
  at: { file, subject },
  detail = '',
  aliases,
  frozenAt,
}: Pick<Finding, 'at' | 'detail' | 'aliases' | 'frozenAt'>): Identity {
  // Baselines know an attribute by its name alone, with no function or statement around it.
  const isAttribute = subject.type === 'JSXIdentifier' && (!subject.parent || subject.parent.type === 'JSXAttribute');
  let { unit } = isAttribute ? file.top : file.frameAt(subject);
  let scope = '';
  for (; unit.parent; unit = unit.parent) scope = nameOfFunction(unit.node) ?? scope;
  const wordsOf = (code: string): string[] =>
    code.replace(/\/\*[\s\S]*?\*\/|\s\/\/.*/g, '').match(/[\p{L}\p{N}_$]+/gu) ?? [];
  let statement = subject;
  while (!isAttribute && statement.parent && !isStatement(statement)) statement = statement.parent;
  const near = crc32(
    wordsOf(file.text.slice(startOf(statement), Math.min(endOf(statement), startOf(statement) + 4000)))
      .slice(0, 40)
      .join(' '),
  ).toString(36);
  const codeOf = (node: Node): string =>
    [...wordsOf(file.textOf(node)).slice(0, 12), ...wordsOf(detail).slice(0, 12)].join(' ');
  return {
    near,
    scope,
    code: codeOf(subject),
    aliases: aliases && [...new Set(aliases.map(codeOf))],
    ...(frozenAt?.standsForCallers && { inHook: { path: frozenAt.file.path, identity: identityOf({ at: frozenAt }) } }),
  };
}
