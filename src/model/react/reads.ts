import { CALLBACK_NAME, LOGGER_NAME } from '../../libraries/conventions.ts';
import { DATA_METHODS } from '../../libraries/language.ts';
import {
  accessOn,
  closest,
  contains,
  invocationOf,
  isCall,
  keyOf,
  writeTo,
  type Call,
  type Name,
  type Node,
  type TSESTree,
} from '../../syntax/ast.ts';
import { isAssigned, type Binding } from '../../syntax/scopes.ts';
import { dottedName } from '../../syntax/search.ts';
import type { Frame, Site } from '../values/frame.ts';
import { valueOf, type Value } from '../values/values.ts';
import { kindOf } from './components.ts';

/** How a value is used: looked at, called, or as a handle whose methods are called. */
export type Usage = 'data' | 'call' | 'handle';

/** A name together with the members that are read from it, such as `props.user.id`. */
export interface Read extends Site {
  name: Name;
  binding: Binding;
  value: Value;
  usage: Usage;
}

/** Whether the value is a component's props object. */
export const isProps = (value: Value): boolean =>
  value.kind === 'parameter' && value.index === 0 && kindOf(value.frame) === 'component';

/** What an expression or function reads from the functions around it, in source order. */
export function readsIn({ node, frame }: Site): Read[] {
  const reads: Read[] = [];
  for (const name of frame.file.scopes.referencesIn(node)) {
    const binding = frame.file.scopes.bindingOf(name);
    if (!binding?.unit.parent || contains(node, binding.id) || isAssigned(name)) continue;
    reads.push(readAt(name, binding, frame));
  }
  return reads;
}

function readAt(name: Name, binding: Binding, frame: Frame): Read {
  let node: Node = name;
  let usage: Usage = invocationOf(node) ? 'call' : 'data';
  for (let access: TSESTree.MemberExpression | undefined; (access = accessOn(node)); node = access) {
    const key = keyOf(access);
    if (key === undefined) break;
    if (key !== 'current' && writeTo(access)) {
      usage = 'handle';
      break;
    }
    if (!invocationOf(access)) continue;
    if (key === 'call' || key === 'apply') usage = 'call';
    if (usage === 'call' || DATA_METHODS.has(key)) break;
    usage = CALLBACK_NAME.test(key) || isProps(valueOf(node, frame)) ? 'call' : 'handle';
  }
  return { node, frame, name, binding, value: valueOf(node, frame), usage };
}

/** For `editor.save()`, the editor: calling a method reads the object as a whole. */
export function subjectOf({ node, value, usage }: Read): Value {
  const isMethod = usage === 'handle' && value.kind === 'member' && invocationOf(node);
  return isMethod ? value.object : value;
}

/** What a closure holds on to when it makes this read: the variable, or one prop of the props. */
export function heldBy({ name, frame }: Read): Node {
  return (isProps(valueOf(name, frame)) && accessOn(name)) || name;
}

export const isLogCall = ({ callee }: Call): boolean => LOGGER_NAME.test(dottedName(callee));

/** Whether a value only goes into a log line. */
export const isLogged = ({ node }: Site): boolean =>
  closest(node, (part) => isCall(part) && !contains(part.callee, node) && isLogCall(part)) !== undefined;
