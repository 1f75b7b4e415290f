import { groupBy } from '../../../src/collections.ts';
import { insertAt, replace, type Edit } from '../../../src/edits/edits.ts';
import { addItem, endOfItem } from '../../../src/edits/lists.ts';
import { capitalised, handlerName, nounFor, uncapitalised } from '../../../src/edits/names.ts';
import { isOptionalCall, type Choices, type ReleaseCode } from '../../../src/edits/release-code.ts';
import { statementAround } from '../../../src/edits/statements.ts';
import { indentAt, movedText, needsContextualType, operandText, withParentheses } from '../../../src/edits/style.ts';
import { UNTYPED_EMITTERS, type SubscriptionApi } from '../../../src/libraries/subscriptions.ts';
import { optionOf } from '../../../src/model/resources/releases.ts';
import { apiOfValue, calleeApi } from '../../../src/model/values/api.ts';
import { storedInMember } from '../../../src/model/values/classes.ts';
import { Frame, callsIn } from '../../../src/model/values/frame.ts';
import { contentsOf } from '../../../src/model/values/origins.ts';
import { perFrame } from '../../../src/model/values/source-file.ts';
import {
  argumentAt,
  subscriptionAt,
  type Argument,
  type Subscription,
} from '../../../src/model/values/subscriptions.ts';
import {
  UNKNOWN,
  isCallValue,
  isNode,
  prefixesOf,
  rootOf,
  valueOf,
  type Value,
} from '../../../src/model/values/values.ts';
import { typeArgumentsOf } from '../../../src/syntax/annotations.ts';
import {
  baseOf,
  holderOf,
  isCall,
  isFunction,
  isOfType,
  keyOf,
  propertyOf,
  startOf,
  targetOf,
  unwrap,
  wrapped,
  type FunctionNode,
  type TSESTree,
} from '../../../src/syntax/ast.ts';
import { someNode } from '../../../src/syntax/search.ts';
import { Naming } from './naming.ts';

/** For an API that is undone by a second call on the same target. */
export function releaseByRemover(subscription: Subscription, naming: Naming): ReleaseCode | undefined {
  const { node, frame, api, target, event, listener } = subscription;
  const { file } = frame;
  const code: ReleaseCode = { call: '', declarations: [], edits: [] };
  const indent = indentAt(statementAround(node) ?? node, file);

  /** Both calls must get the very same thing, whatever has happened in between. */
  function pinned(part: Argument, choices: Choices, isShared: boolean, edits: Edit[] = []): string {
    if (isFixed(part)) return part === target ? operandText(part.node, file) : file.textOf(part.node);
    const declare = (): string => {
      const name = naming.take(...choices);
      code.declarations.push(`const ${name} = ${movedText(part.node, indent, file, edits)};`);
      return name;
    };
    const name = isShared ? naming.sharedName(file.textOf(part.node), node, declare) : declare();
    code.edits.push(replace(part === target ? withParentheses(part.node, file) : part.node, name));
    if (part === target) code.newTarget = name;
    return name;
  }

  const inline = listener && unwrap(listener.node);
  const losesTypes = inline && isFunction(inline) && api.noun === 'listener' && needsContextualType(inline, file);
  const types = losesTypes ? parameterTypes(inline, subscription) : [];
  if (!types) {
    return api.remover === 'removeEventListener' && !apiOfValue(target?.value ?? UNKNOWN)?.startsWith('react-native')
      ? releaseBySignal(subscription, naming)
      : undefined;
  }
  const prefix = target
    ? `${pinned(target, targetNames(target, api), isSteadyPath(target))}${isOptionalCall(subscription) ? '?.' : '.'}`
    : '';
  if (api.noun === 'observer') return { ...code, call: `${prefix}disconnect()` };
  if (!listener) return undefined;
  const twins = twinsOf(subscription, listener);
  const given = [
    ...(event ? [pinned(event, ['eventName'], false)] : []),
    pinned(listener, handlerNames(subscription, twins), twins.length > 1, types),
  ];
  if (api.remover === 'removeEventListener') {
    const capture = optionOf(subscription, 'capture');
    const options = argumentAt(subscription, 2);
    if (options && (capture.kind !== 'constant' || capture.constant))
      given.push(capture.kind === 'constant' ? 'true' : pinned(options, ['options', 'listenerOptions'], false));
  }
  return { ...code, call: `${prefix}${api.remover}(${given.join(', ')})` };
}

/** Whether the same words mean the same thing when the release runs. */
function isFixed({ node, frame, value }: Argument): boolean {
  const bare = unwrap(node);
  if (value.kind === 'constant' || (bare.type === 'Identifier' && value.kind !== 'variable')) return true;
  if (bare.type === 'MemberExpression' && bare.object.type === 'ThisExpression') {
    const self = valueOf(bare.object, frame);
    return (
      isNode(self, 'ClassBody') && storedInMember(self, keyOf(bare) ?? '').length === 1 && !isWritten(value, frame)
    );
  }
  const root = rootOf(value);
  return baseOf(bare).type === 'Identifier' && (root.kind === 'global' || root.kind === 'module');
}

const isWritten = (value: Value, frame: Frame): boolean =>
  frame.unit.writes.some((write) => prefixesOf(value).includes(valueOf(targetOf(write), frame)));

/** Whether two statements of the function get the same object from it. */
const isSteadyPath = ({ node, frame, value }: Argument): boolean =>
  !someNode(node, isCall) && frame.unit.awaits.length === 0 && !isWritten(value, frame);

function targetNames({ node }: Argument, { noun, remover }: SubscriptionApi): Choices {
  const name = noun === 'observer' ? noun : nounFor(node, 'target');
  return [name, `${name}${remover === 'removeEventListener' ? 'Element' : 'Instance'}`];
}

/** The subscriptions of the same function that spell out the same listener, if each is for an event of its own. */
function twinsOf({ frame }: Subscription, listener: Argument): Subscription[] {
  if (!isFunction(unwrap(listener.node))) return [];
  const text = frame.file.textOf(listener.node);
  const twins = (inlineListenersIn(frame).get(text) ?? []).filter(({ event }) => event?.value.kind === 'constant');
  const events = new Set(twins.map(({ event }) => handlerName('', event, '')));
  return events.size === twins.length && twins.some((twin) => twin.listener?.node === listener.node) ? twins : [];
}

const inlineListenersIn = perFrame((frame) =>
  groupBy(
    callsIn(frame).flatMap((call) => subscriptionAt(call) ?? []),
    ({ listener }) => listener && frame.file.textOf(listener.node),
  ),
);

/** Twins are named after the event with the shortest name, which is mostly the general one. */
function handlerNames(subscription: Subscription, twins: Subscription[]): Choices {
  const events = [subscription, ...twins].map(({ event }) => handlerName('', event, 'Event'));
  const [event = ''] = events.sort((a, b) => a.length - b.length);
  const target = subscription.target ? capitalised(nounFor(subscription.target.node, '')) : '';
  return [`handle${event}`, `on${event}`, `handle${target}${event}`, `${uncapitalised(event)}Listener`];
}

/** The edits that spell out the types which a listener's parameters get from the call, where a table knows them. */
function parameterTypes(listener: FunctionNode, { target, frame: { file } }: Subscription): Edit[] | undefined {
  const isUntyped = (made: Value): boolean =>
    isCallValue(made) &&
    UNTYPED_EMITTERS.has(calleeApi(made)) &&
    typeArgumentsOf(made.node).length === 0 &&
    !(holderOf(made.node) as Partial<TSESTree.Identifier> | undefined)?.typeAnnotation &&
    wrapped(made.node) === made.node;
  if (!target || !contentsOf(target.value).every(isUntyped)) return undefined;
  const bare = listener.params.filter((parameter) => !('typeAnnotation' in parameter && parameter.typeAnnotation));
  if (!bare.every((parameter) => isOfType(parameter, 'Identifier', 'ObjectPattern', 'ArrayPattern'))) return undefined;
  return bare.map((parameter) => {
    const typed = `${file.textOf(parameter)}: any`;
    const hasParentheses = file.textOf({ start: startOf(listener), end: startOf(parameter) }).includes('(');
    return replace(parameter, hasParentheses ? typed : `(${typed})`);
  });
}

/** Naming a TypeScript handler would lose the type that its event gets from the call; a signal leaves it in place. */
function releaseBySignal({ node, frame: { file } }: Subscription, naming: Naming): ReleaseCode | undefined {
  const [, listener, options] = node.arguments;
  const isOpen = options?.type === 'ObjectExpression' && !propertyOf(options, 'signal');
  if (!listener || (options && options.type !== 'Literal' && !isOpen)) return undefined;
  const declarations: string[] = [];
  const name = naming.sharedName('new AbortController()', node, () => {
    const controller = naming.take('controller');
    declarations.push(`const ${controller} = new AbortController();`);
    return controller;
  });
  const signal = `signal: ${name}.signal`;
  let edit: Edit | undefined = insertAt(endOfItem(listener, node, file), `, { ${signal} }`);
  if (isOpen) edit = addItem(options, options.properties, signal, file);
  else if (options) edit = replace(options, `{ capture: ${file.textOf(options)}, ${signal} }`);
  return edit && { call: `${name}.abort()`, declarations, edits: [edit] };
}
