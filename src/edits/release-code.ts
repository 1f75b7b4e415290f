import type { SubscriptionApi } from '../libraries/subscriptions.ts';
import { optionOf } from '../model/resources/releases.ts';
import { apiOfValue } from '../model/values/api.ts';
import type { Site } from '../model/values/frame.ts';
import { argumentAt, type Argument, type Subscription } from '../model/values/subscriptions.ts';
import { UNKNOWN, rootOf } from '../model/values/values.ts';
import {
  baseOf,
  consumerOf,
  isFunction,
  propertyOf,
  receiverOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
} from '../syntax/ast.ts';
import { insertAt, replace, type Edit } from './edits.ts';
import { addItem, endOfItem, statementAround } from './statements.ts';
import { freshName, handlerName, indentAt, movedText, needsContextualType, operandText, styleOf } from './style.ts';

/** How to release a subscription: the call, and what has to be named first to make it possible. */
export interface ReleaseCode {
  call: string;
  /** Statements that go before the one that subscribes. */
  declarations: string[];
  /** Edits inside the subscribing call. */
  edits: Edit[];
  /** The name for the call's result, where it does not have one yet. */
  newHandle?: string;
}

const isOptionalCall = ({ node, frame }: Site<Call>): boolean =>
  frame.file.textOf(node.callee).includes('?.') || (node.type === 'CallExpression' && node.optional);

/** The variable that already holds the call's result. */
function existingHandle({ node, frame }: Site<Call>): { name: string; mayBeEmpty: boolean } | undefined {
  const consumer = consumerOf(node);
  const target =
    consumer.type === 'VariableDeclarator'
      ? consumer.id
      : consumer.type === 'AssignmentExpression'
        ? consumer.left
        : undefined;
  if (!target || /Pattern/.test(target.type)) return undefined;
  return {
    name: target.type === 'Identifier' ? target.name : frame.file.textOf(target),
    mayBeEmpty: consumer.type !== 'VariableDeclarator',
  };
}

/** For an API whose result is the way to release it. `scope` is where new names must not clash. */
export function releaseByHandle(subscription: Site<Call>, api: SubscriptionApi, scope: Node): ReleaseCode | undefined {
  const { node, frame } = subscription;
  const known = existingHandle(subscription);
  const base =
    api.returns === 'function'
      ? 'unsubscribe'
      : api.returns === 'id'
        ? `${api.noun}Id`
        : api.noun === 'connection'
          ? 'connection'
          : 'subscription';
  const name = known?.name ?? freshName(base, scope, frame.file);
  const mayBeEmpty = (known?.mayBeEmpty ?? false) || isOptionalCall(subscription);
  const done = (call: string): ReleaseCode => ({
    call,
    declarations: [],
    edits: [],
    newHandle: known ? undefined : name,
  });
  if (api.returns === 'function') return done(`${name}${mayBeEmpty ? '?.' : ''}()`);
  if (api.returns === 'object') return done(`${name}${mayBeEmpty ? '?' : ''}${api.handlePath ?? ''}.${api.release}()`);
  const receiver = receiverOf(node);
  if (receiver && /[(?]/.test(frame.file.textOf(receiver))) return undefined;
  const id = mayBeEmpty && styleOf(frame.file).isTypeScript && api.noun === 'interval' ? `${name} ?? undefined` : name;
  if (mayBeEmpty && api.noun !== 'interval') return undefined;
  return done(`${receiver ? `${operandText(receiver, frame.file)}.` : ''}${api.release}(${id})`);
}

/** For an API that is undone by a second call on the same target. */
export function releaseByRemover(subscription: Subscription, scope: Node): ReleaseCode | undefined {
  const { node, frame, api, target, event, listener } = subscription;
  const { file } = frame;
  const code: ReleaseCode = { call: '', declarations: [], edits: [] };
  const indent = indentAt(statementAround(node) ?? node, file);

  /** Both calls must get the very same thing, whatever has happened in between. */
  function pinned(part: Argument, base: string): string {
    const bare = unwrap(part.node);
    const isFixed = part.value.kind === 'constant' || (bare.type === 'Identifier' && part.value.kind !== 'variable');
    const root = rootOf(part.value);
    if (isFixed || (baseOf(bare).type === 'Identifier' && (root.kind === 'global' || root.kind === 'module')))
      return part === target ? operandText(part.node, file) : file.textOf(part.node);
    const name = freshName(base, scope, file);
    code.declarations.push(`const ${name} = ${movedText(part.node, indent, file)};`);
    code.edits.push(replace(part.node, name));
    return name;
  }

  const isInline = listener && isFunction(unwrap(listener.node));
  if (isInline && api.noun === 'listener' && needsContextualType(unwrap(listener.node) as FunctionNode, file)) {
    return api.remover === 'removeEventListener' && !apiOfValue(target?.value ?? UNKNOWN)?.startsWith('react-native')
      ? releaseBySignal(subscription, scope)
      : undefined;
  }
  const prefix = target
    ? `${pinned(target, api.noun === 'observer' ? 'observer' : 'target')}${isOptionalCall(subscription) ? '?.' : '.'}`
    : '';
  if (api.noun === 'observer') return { ...code, call: `${prefix}disconnect()` };
  if (!listener) return undefined;
  const given = [
    ...(event ? [pinned(event, 'eventName')] : []),
    pinned(listener, handlerName('handle', event?.value, 'Event')),
  ];
  if (api.remover === 'removeEventListener') {
    const capture = optionOf(subscription, 'capture');
    const options = argumentAt(subscription, 2);
    if (options && (capture.kind !== 'constant' || capture.constant))
      given.push(capture.kind === 'constant' ? 'true' : pinned(options, 'options'));
  }
  return { ...code, call: `${prefix}${api.remover}(${given.join(', ')})` };
}

/** Naming a TypeScript handler would lose the type that its event gets from the call; a signal leaves it in place. */
function releaseBySignal({ node, frame: { file } }: Subscription, scope: Node): ReleaseCode | undefined {
  const name = freshName('controller', scope, file);
  const signal = `signal: ${name}.signal`;
  const [, listener, options] = node.arguments;
  let edit: Edit | undefined;
  if (!options) edit = listener && insertAt(endOfItem(listener, node, file), `, { ${signal} }`);
  else if (options.type === 'Literal') edit = replace(options, `{ capture: ${file.textOf(options)}, ${signal} }`);
  else if (options.type === 'ObjectExpression' && !propertyOf(options, 'signal'))
    edit = addItem(options, options.properties, signal, file);
  return edit && { call: `${name}.abort()`, declarations: [`const ${name} = new AbortController();`], edits: [edit] };
}
