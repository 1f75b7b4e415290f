import { insertAt, replace, type Edit } from '../../../src/edits/edits.ts';
import { addItem, endOfItem } from '../../../src/edits/lists.ts';
import { freshName, handlerName, nounFor } from '../../../src/edits/names.ts';
import { isOptionalCall, type ReleaseCode } from '../../../src/edits/release-code.ts';
import { statementAround } from '../../../src/edits/statements.ts';
import { indentAt, movedText, needsContextualType, operandText, withParentheses } from '../../../src/edits/style.ts';
import { optionOf } from '../../../src/model/resources/releases.ts';
import { apiOfValue } from '../../../src/model/values/api.ts';
import { argumentAt, type Argument, type Subscription } from '../../../src/model/values/subscriptions.ts';
import { UNKNOWN, rootOf } from '../../../src/model/values/values.ts';
import { baseOf, isFunction, propertyOf, unwrap, type FunctionNode, type Node } from '../../../src/syntax/ast.ts';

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
    const name = freshName(base, scope);
    code.declarations.push(`const ${name} = ${movedText(part.node, indent, file)};`);
    code.edits.push(replace(part === target ? withParentheses(part.node, file) : part.node, name));
    return name;
  }

  const isInline = listener && isFunction(unwrap(listener.node));
  if (isInline && api.noun === 'listener' && needsContextualType(unwrap(listener.node) as FunctionNode, file)) {
    return api.remover === 'removeEventListener' && !apiOfValue(target?.value ?? UNKNOWN)?.startsWith('react-native')
      ? releaseBySignal(subscription, scope)
      : undefined;
  }
  const prefix = target
    ? `${pinned(target, api.noun === 'observer' ? 'observer' : nounFor(target.node, 'target'))}${isOptionalCall(subscription) ? '?.' : '.'}`
    : '';
  if (api.noun === 'observer') return { ...code, call: `${prefix}disconnect()` };
  if (!listener) return undefined;
  const given = [
    ...(event ? [pinned(event, 'eventName')] : []),
    pinned(listener, handlerName('handle', event, 'Event')),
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
  const name = freshName('controller', scope);
  const signal = `signal: ${name}.signal`;
  const [, listener, options] = node.arguments;
  let edit: Edit | undefined;
  if (!options) edit = listener && insertAt(endOfItem(listener, node, file), `, { ${signal} }`);
  else if (options.type === 'Literal') edit = replace(options, `{ capture: ${file.textOf(options)}, ${signal} }`);
  else if (options.type === 'ObjectExpression' && !propertyOf(options, 'signal'))
    edit = addItem(options, options.properties, signal, file);
  return edit && { call: `${name}.abort()`, declarations: [`const ${name} = new AbortController();`], edits: [edit] };
}
