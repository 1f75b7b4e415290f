import { OWN_TYPES_SINCE, type SubscriptionApi } from '../libraries/subscriptions.ts';
import type { Site } from '../model/values/frame.ts';
import { SourceFile } from '../model/values/source-file.ts';
import { argumentAt, subscriptionAt } from '../model/values/subscriptions.ts';
import { isAtLeast } from '../project/versions.ts';
import { holderOf, isCall, lastName, receiverOf, type Call, type Node } from '../syntax/ast.ts';
import { someNode } from '../syntax/search.ts';
import type { Edit } from './edits.ts';
import { camelCased, capitalised, handlerName, nounFor, uncapitalised } from './names.ts';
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
  /** The name that the first declaration gives to the object that is listened to. */
  newTarget?: string;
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

/** Whether the installed type declarations still say that the call returns nothing. */
export function isTypedAsVoid({ returnsSince }: SubscriptionApi, file: SourceFile): boolean {
  if (!returnsSince || !styleOf(file).isTypeScript) return false;
  const native = file.environment.versionOf('react-native');
  const hasOwnTypes = native !== undefined && isAtLeast(native, OWN_TYPES_SINCE);
  return !hasOwnTypes && !isAtLeast(file.environment.versionOf('@types/react-native'), returnsSince);
}

/** For an API whose result is the way to release it. `nameHandle` is asked only if the result has no name yet. */
export function releaseByHandle(
  subscription: Site<Call>,
  api: SubscriptionApi,
  nameHandle: (choices: Choices) => string,
): ReleaseCode | undefined {
  const { node, frame } = subscription;
  if (isTypedAsVoid(api, frame.file)) return undefined;
  const known = existingHandle(subscription);
  const name = known?.name ?? nameHandle(handleNames(subscription, api));
  const mayBeEmpty = (known?.mayBeEmpty ?? name.startsWith('this.')) || isOptionalCall(subscription);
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
  const id = known?.mayBeEmpty && styleOf(frame.file).isTypeScript ? `${name} ?? undefined` : name;
  if (mayBeEmpty && api.noun !== 'interval') return undefined;
  return done(`${receiver ? `${operandText(receiver, frame.file)}.` : ''}${api.release}(${id})`);
}

/** Names, the best first. */
export type Choices = [string, ...string[]];

/** The plain name, then those that tell it from others: `subscription`, `focusSubscription`, `navigationSubscription`. */
export function handleNames(call: Site<Call>, api: SubscriptionApi): Choices {
  if (api.isInstance) return [api.noun, `${api.noun}Instance`];
  const base = api.returns === 'function' ? 'unsubscribe' : api.returns === 'id' ? `${api.noun}Id` : 'subscription';
  const qualified = subjectsOf(call).map((subject) =>
    api.returns === 'function' ? base + subject : uncapitalised(subject + capitalised(base)),
  );
  return [base, ...qualified];
}

/** Capitalised words for what a call subscribes to: its event, the noun in its name, its target, and what it calls. */
export function subjectsOf(call: Site<Call>): string[] {
  const [first] = call.node.arguments;
  const event = subscriptionAt(call)?.event ?? (first?.type === 'Literal' ? argumentAt(call, 0) : undefined);
  const noun = nounFor(call.node, '').replace(GENERIC_NOUN, '');
  const [work] = (first && call.frame.file.outline.units.get(first)?.calls.slice(-1)) ?? [];
  const named = [receiverOf(call.node), work?.callee ?? first].map((node) => (node && lastName(node)) ?? '');
  return [handlerName('', event, ''), noun, ...named].map((word) => capitalised(camelCased(word))).filter(Boolean);
}

const GENERIC_NOUN = /^(?:event)?listener$|^interval$|Listener$/i;
