import type { SubscriptionApi } from '../libraries/subscriptions.ts';
import type { Site } from '../model/values/frame.ts';
import { subscriptionAt } from '../model/values/subscriptions.ts';
import { holderOf, isCall, receiverOf, type Call, type Node } from '../syntax/ast.ts';
import { someNode } from '../syntax/search.ts';
import type { Edit } from './edits.ts';
import { capitalised, freshName, handlerName, uncapitalised } from './names.ts';
import { operandText, styleOf } from './style.ts';

/** How to release a subscription: the call, and what has to be named first to make it possible. */
export interface ReleaseCode {
  call: string;
  /** Statements that go before the one that subscribes. */
  declarations: string[];
  /** Edits inside the subscribing call. */
  edits: Edit[];
  /** The name for the call's result, where it does not have one yet. */
  newHandle?: string;
  /** It goes before what the cleanup does already. */
  comesFirst?: boolean;
  /** A statement that goes just before the call. */
  preceded?: string;
}

const isOptional = (node: Node): boolean => 'optional' in node && node.optional === true;

export const isOptionalCall = ({ node }: Site<Call>): boolean => isOptional(node) || someNode(node.callee, isOptional);

/** The variable that already holds the call's result. */
function existingHandle({ node, frame }: Site<Call>): { name: string; mayBeEmpty: boolean } | undefined {
  const holder = holderOf(node);
  if (!holder) return undefined;
  const name = holder.type === 'Identifier' ? holder.name : frame.file.textOf(holder);
  return { name, mayBeEmpty: holder.parent?.type !== 'VariableDeclarator' };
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
        : api.isInstance
          ? api.noun
          : 'subscription';
  const name = known?.name ?? handleName(base, subscription, scope);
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
  if (receiver && someNode(receiver, (part) => isCall(part) || isOptional(part))) return undefined;
  const id = mayBeEmpty && styleOf(frame.file).isTypeScript && api.noun === 'interval' ? `${name} ?? undefined` : name;
  if (mayBeEmpty && api.noun !== 'interval') return undefined;
  return done(`${receiver ? `${operandText(receiver, frame.file)}.` : ''}${api.release}(${id})`);
}

/** `subscription`, or if that is taken, `focusSubscription` before `subscription2`. */
function handleName(base: string, call: Site<Call>, scope: Node): string {
  const event = subscriptionAt(call)?.event;
  if (freshName(base, scope) === base || !event) return freshName(base, scope);
  return freshName(
    base === 'unsubscribe'
      ? handlerName(base, event, '')
      : uncapitalised(handlerName('', event, '') + capitalised(base)),
    scope,
  );
}
