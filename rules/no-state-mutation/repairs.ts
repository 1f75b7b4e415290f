import { insertAt, repair, replace, type Edit, type Repair } from '../../src/edits/edits.ts';
import { ReactImports } from '../../src/edits/react-imports.ts';
import { allowsHookBefore, removeStatement, topStatement } from '../../src/edits/statements.ts';
import { arrowBody } from '../../src/edits/style.ts';
import type { Effect } from '../../src/model/react/effects.ts';
import { calleeApi, hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { contentsOf } from '../../src/model/values/origins.ts';
import { isFunctionValue, valueOf } from '../../src/model/values/values.ts';
import {
  consumerOf,
  contains,
  endOf,
  isCall,
  methodOf,
  receiverOf,
  startOf,
  unwrap,
  type Call,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import type { OutlivedRef } from '../no-create-ref/outlived-refs.ts';
import type { WastedWork } from '../no-recreated-initial-value/wasted-work.ts';
import type { Mutation } from './mutations.ts';

/** Swaps one of React's functions for another, and drops the old import if this was its last use. */
function swapCallee({ node, frame }: Site<Call>, exported: string): Edit[] {
  const { file } = frame;
  const callee = unwrap(node.callee);
  if (callee.type === 'MemberExpression') return [replace(callee.property, exported)];
  const imports = new ReactImports(frame);
  const edit = replace(callee, imports.nameFor(exported));
  const old = callee.type === 'Identifier' ? file.scopes.bindingOf(callee) : undefined;
  const specifier = old?.id.parent;
  const isLastUse =
    old &&
    specifier?.type === 'ImportSpecifier' &&
    file.text.split(new RegExp(`\\b${old.name.replaceAll('$', '\\$')}\\b`)).length === 3;
  if (!isLastUse) return [edit, ...imports.edits()];
  if (imports.edits().length > 0)
    return edit.text === exported ? [edit, replace(specifier, exported)] : [edit, ...imports.edits()];
  const { specifiers } = specifier.parent as TSESTree.ImportDeclaration;
  const [before, after] = [-1, 1].map((step) => specifiers[specifiers.indexOf(specifier) + step]);
  if (after) return [edit, replace({ start: startOf(specifier), end: startOf(after) }, '')];
  return before?.type === 'ImportSpecifier'
    ? [edit, replace({ start: endOf(before), end: endOf(specifier) }, '')]
    : [edit];
}

export function useRefRepair({ created, owner }: OutlivedRef): Repair | undefined {
  const { node } = created;
  const statement = topStatement(node, owner);
  if (!statement || !allowsHookBefore(statement, owner) || consumerOf(node).parent !== statement) return undefined;
  return repair('Use `useRef`', [swapCallee(created, 'useRef'), insertAt(endOf(node) - 1, 'null')]);
}

export function passiveEffectRepair({ call }: Effect): Repair | undefined {
  return calleeApi(call) === 'react:useLayoutEffect'
    ? repair('Use `useEffect`', [swapCallee(call, 'useEffect')])
    : undefined;
}

export function lazyInitialStateRepair({ hook, argument, work }: WastedWork): Repair | undefined {
  const { file } = hook.frame;
  // `useState(make())` calls a function that `make` returns; `useState(() => make())` would store it.
  const mayBeFunction = contentsOf(valueOf(argument, hook.frame)).some(isFunctionValue);
  const hasHooks = hookCallsIn(hook.frame).some(({ node }) => contains(argument, node));
  if (roleOf(hook) !== 'state' || mayBeFunction || hasHooks || work.frame !== hook.frame) return undefined;
  const text = file.textOf(argument);
  return repair('Pass a function, which React calls only once', [replace(argument, `() => ${arrowBody(text)}`)]);
}

/** `list.push(x); setList(list)` becomes `setList([...list, x])`. */
export function copyOnPushRepair({ site, update }: Mutation): Repair | undefined {
  const { node, frame } = site;
  const { file } = frame;
  if (!update || !isCall(node) || methodOf(node) !== 'push' || node.parent.type !== 'ExpressionStatement')
    return undefined;
  const [given] = update.node.arguments;
  const list = receiverOf(node);
  const isNext =
    /^\s*$/.test(file.text.slice(endOf(node.parent), startOf(update.node))) && startOf(update.node) > startOf(node);
  if (
    !isNext ||
    !given ||
    !list ||
    file.textOf(given) !== file.textOf(list) ||
    node.parent.parent.type !== 'BlockStatement'
  )
    return undefined;
  const items = [`...${file.textOf(list)}`, ...node.arguments.map((item) => file.textOf(item))];
  return repair('Set a copy that has the new item', [
    removeStatement(node.parent, file),
    replace(given, `[${items.join(', ')}]`),
  ]);
}
