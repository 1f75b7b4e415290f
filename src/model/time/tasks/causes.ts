import { EVENT_PROP, EVENT_PROPERTY, USER_EVENT_PROP } from '../../../libraries/conventions.ts';
import { EFFECT_HOOKS } from '../../../libraries/hooks.ts';
import { SYNCHRONOUS_METHODS } from '../../../libraries/language.ts';
import {
  callReceiving,
  closest,
  consumerOf,
  holderOf,
  invocationOf,
  isCall,
  isFunction,
  keyOf,
  lastName,
  methodOf,
  wrapped,
  writeTo,
  type Call,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../../syntax/ast.ts';
import { kindOf } from '../../react/components.ts';
import { isHostTag } from '../../react/elements.ts';
import { providersIn, type Provider } from '../../react/providers.ts';
import { isState } from '../../react/state.ts';
import { readersOf, usesAcrossProject, type Reach, type Use } from '../../react/uses/uses.ts';
import { calleeApi, followedCalleeApi, hookCallsIn, isHookCall, roleOf } from '../../values/api.ts';
import {
  accessesTo,
  changeInPlaceOf,
  isDependency,
  isOnlyTested,
  partsAmong,
  usesOf,
  usesOfFunction,
  usesOfPart,
  type UseOfPart,
} from '../../values/flow.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { enter } from '../../values/origins.ts';
import { subscriptionAt } from '../../values/subscriptions.ts';
import {
  calleeOf,
  isCallValue,
  memberOf,
  parameterValue,
  valueOf,
  withPath,
  type Expression,
  type Value,
} from '../../values/values.ts';
import { actionOfStore, creatorOf, storeSetBy, type Store } from '../stores.ts';
import { momentOf } from '../terms/builder.ts';
import { idOf, type Cell } from '../terms/terms.ts';
import type { Placement } from '../tree/placement.ts';

// Follows a setter or a ref forwards, through helpers, props, hooks and context, to the callbacks that React or the
// platform calls:
//
//   const pick = (doc) => setDoc(doc);   <Row onPick={pick} />   <li onClick={() => onPick(doc)} />      the click

/** `element` is React attaching a ref, `library` a hook that returns something else, and `unseen` any unknown caller. */
export type CauseKind = 'handler' | 'effect' | 'cleanup' | 'element' | 'library' | 'unseen';

/** The start of a task that writes a cell. */
export interface Entry {
  kind: CauseKind;
  /** The attribute, the call of the effect hook, or the place where the callback goes out of sight. */
  site: Site;
  /** The attribute to cite, which is nearer to the state than the one inside a shared button. */
  citedAt?: Site;
  /** The function or setter that is called. */
  callback: Value | undefined;
  /** The call or assignment that writes the cell, if that is in sight. */
  writer: Site | undefined;
  /** Whether it is an action of a store that is used all over the project. */
  isShared?: true;
  placement: Placement;
}

type Trail = Omit<Entry, 'kind' | 'site'> & { depth: number };

/** A callback is followed into this many components and functions, and to this many places in other files. */
const MAX_DEPTH = 6;
const MAX_DISTANT_USES = 24;
const MAX_USES_FOLLOWED = 600;

/** The users of a store are looked for if it has no more importers than this. */
const MAX_STORE_USERS = 6;

export class CauseFinder {
  readonly entries: Entry[] = [];
  /** Whether a callback went to the users of a context, a store or a hook, and these were not looked for. */
  hasDistantUsers = false;
  private readonly uncalled: Entry[] = [];
  private readonly seen = new Set<string>();
  private distantUsesLeft = MAX_DISTANT_USES;

  constructor(private readonly searchesProject: boolean) {}

  ofCell({ kind, value, placement }: Cell): void {
    const hook = value as Expression<Call>;
    const trail = { callback: undefined, writer: undefined, placement, depth: 0 };
    if (kind === 'state') this.follow(hook, ['1'], { ...trail, callback: memberOf(hook, '1') });
    if (kind === 'ref') this.follow(hook, ['current'], trail);
    const creator = kind === 'store' && creatorOf(hook);
    const set = creator && (creator.unit.node as FunctionNode).params[0];
    if (set) this.inPattern(set, creator, [], { ...trail, callback: parameterValue(creator, 0) });
    for (const node of creator ? accessesTo(hook, 'setState') : [])
      this.follow({ node, frame: hook.frame.at(node) }, [], { ...trail, callback: memberOf(hook, 'setState') });
    if (this.entries.length === 0) this.entries.push(...this.uncalled);
  }

  private add(kind: CauseKind, site: Site, trail: Trail): void {
    this.entries.push({ ...trail, kind, site });
  }

  private follow({ node, frame }: Site, keys: string[], trail: Trail): void {
    this.inUses(partsAmong(usesOf(node, frame.file), keys, frame.file), frame, trail);
  }

  private inPattern(pattern: Node, body: Frame, keys: string[], trail: Trail): void {
    this.inUses(usesOfPart(pattern, keys, body.file), body, { ...trail, depth: trail.depth + 1 });
  }

  private inUses(uses: UseOfPart[], frame: Frame, trail: Trail): void {
    for (const { node, keys } of uses) {
      const site = { node, frame: frame.at(node) };
      const key =
        [node, site.frame, trail.placement, trail.callback ?? node, trail.writer?.node ?? node].map(idOf).join() +
        keys.join();
      if (this.seen.has(key) || isDependency(node) || isOnlyTested(node)) continue;
      this.seen.add(key);
      if (trail.depth > MAX_DEPTH || this.seen.size > MAX_USES_FOLLOWED || keys.length > MAX_DEPTH)
        this.add('unseen', site, trail);
      else this.inUse(site, keys, trail);
    }
  }

  private inUse(site: Site, keys: string[], trail: Trail): void {
    const { node, frame } = site;
    const consumer = consumerOf(node);
    const at = (part: Node): Site => ({ node: part, frame });
    // Of a ref's content, only the writes count.
    if (!trail.callback && keys.length === 0) {
      const write = writeTo(node) ?? changeInPlaceOf(node);
      return write && this.runIn(at(write), trail);
    }
    if (invocationOf(node) && keys.length === 0) return this.runIn(at(consumer), trail);
    if (consumer.type === 'Property' && consumer.parent.type === 'ObjectExpression' && keyOf(consumer))
      return this.follow(at(consumer.parent), [keyOf(consumer) as string, ...keys], trail);
    if (consumer.type === 'ArrayExpression' && !callReceiving(consumer))
      return this.follow(at(consumer), [String((consumer.elements as Node[]).indexOf(wrapped(node))), ...keys], trail);
    if (consumer.type === 'SpreadElement' && consumer.parent.type === 'ObjectExpression')
      return this.follow(at(consumer.parent), keys, trail);
    if (consumer.type === 'ReturnStatement' || isFunction(consumer)) return this.inResult(site, keys, trail);
    if (consumer.type === 'JSXAttribute')
      return this.inElement({ node: consumer, frame }, [lastName(consumer.name) ?? '', ...keys], trail);
    if (consumer.type === 'JSXSpreadAttribute') return this.inElement({ node: consumer, frame }, keys, trail);
    const call = trail.callback ? receivingCallOf(node) : callReceiving(node);
    if (call) return this.inArgument({ node: call, frame }, wrapped(node), keys, trail);
    const isHandler = consumer.type === 'AssignmentExpression' && EVENT_PROPERTY.test(lastName(consumer.left) ?? '');
    if (isHandler) this.runIn(at(consumer), trail, site);
    else this.add('unseen', site, trail);
  }

  /** The code at a site runs in the task of the function around it. */
  private runIn(site: Site, from: Trail, writer = site): void {
    const trail = { ...from, writer: from.writer ?? writer };
    const { frame } = site;
    const { node } = frame.unit;
    // A ref that render writes is new in that very render.
    if (kindOf(frame) || !frame.outer || !isFunction(node))
      return void (from.callback && this.add('unseen', site, { ...trail, callback: from.callback }));
    if (frame.caller) return this.runIn(frame.caller, trail);
    const callback = valueOf(node, frame.outer);
    const uses = usesOfFunction(node, frame.file);
    if (uses.every(isDependency) || isExported(node))
      this.add('unseen', { node, frame: frame.outer }, { ...trail, callback });
    this.inUses(
      uses.map((use) => ({ node: use, keys: [] })),
      frame.outer,
      { ...trail, callback },
    );
  }

  private inResult(site: Site, keys: string[], trail: Trail): void {
    const { frame } = site;
    const { node } = frame.unit;
    if (frame.caller) return this.follow(frame.caller, keys, trail);
    if (!frame.outer || !isFunction(node)) return this.add('unseen', site, trail);
    if (kindOf(frame) === 'hook') {
      const bound = trail.placement.uses.get(frame.unit);
      if (bound) return this.follow(bound, keys, trail);
      return this.inDistantUses(site, usesAcrossProject(node, frame.file), trail, (use) =>
        this.follow(use, keys, { ...trail, placement: trail.placement.with(frame, use) }),
      );
    }
    const store = storeSetBy(parameterValue(frame, 0));
    if (store) return this.inStoreUsers(store, site, keys, trail);
    for (const use of usesOfFunction(node, frame.file).filter((each) => !isDependency(each))) {
      const call = invocationOf(use) ?? callReceiving(use);
      const user = call && { node: call, frame: frame.outer.at(call) };
      if (user && (invocationOf(use) || roleOf(user) === 'memo')) this.follow(user, keys, trail);
      else
        this.add(
          user && keys.length === 0 && EFFECT_HOOKS.has(calleeApi(user)) ? 'cleanup' : 'unseen',
          user ?? site,
          trail,
        );
    }
  }

  private inStoreUsers(store: Store, site: Site, keys: string[], trail: Trail): void {
    const inCall = (call: Site<Call>): void => {
      const path = [keys, []].find((each) => actionOfStore(call, each) === trail.callback);
      if (path) this.follow(call, path, trail);
    };
    const isWidelyUsed = (): boolean =>
      (store.frame.file.surroundings.importersOf(store.frame.file, lastName(holderOf(store.node) ?? store.node) ?? '')
        ?.length ?? 0) > MAX_STORE_USERS;
    this.hasDistantUsers = !this.searchesProject;
    if (!this.searchesProject || isWidelyUsed()) return this.add('unseen', site, { ...trail, isShared: true });
    this.distantUsesLeft = MAX_DISTANT_USES;
    this.inDistantUses(
      site,
      usesAcrossProject(store.node, store.frame.file),
      trail,
      (use) => isCall(use.node) && inCall(use as Site<Call>),
    );
  }

  private inElement(
    attribute: Site<TSESTree.JSXAttribute | TSESTree.JSXSpreadAttribute>,
    keys: string[],
    from: Trail,
  ): void {
    const { node, frame } = attribute;
    const [name = '', ...rest] = keys;
    const element = node.parent;
    const isHandler = rest.length === 0 && EVENT_PROP.test(name);
    const trail = {
      ...from,
      citedAt: from.citedAt ?? (isHandler && USER_EVENT_PROP.test(name) ? attribute : undefined),
    };
    if (name === 'ref' && rest.length <= 1 && (rest.length === 0 || !trail.callback))
      return this.add('element', attribute, trail);
    const provider = providersIn(frame).find((each) => each.node === node);
    if (provider) return this.inConsumers(provider, rest, trail);
    const body = isHostTag(element.name) ? undefined : trail.placement.bodyOf(valueOf(element.name, frame));
    if (!body || trail.placement.renderersAbove(frame).some(({ unit }) => unit === body.unit))
      return this.add(isHandler ? 'handler' : 'unseen', attribute, trail);
    const [props] = (body.unit.node as FunctionNode).params;
    const placement = trail.placement.with(body, { kind: 'use', node: element, frame, wrappers: [] });
    if (props) this.inPattern(props, body, keys, { ...trail, placement });
  }

  private inConsumers(provider: Provider, keys: string[], from: Trail): void {
    const { context, given, frame } = provider;
    const trail = {
      ...from,
      placement: from.placement.withProvider(context, valueOf(given, frame)),
    };
    const target = trail.placement.resolve(withPath(valueOf(given, frame), keys));
    if (!this.searchesProject)
      this.inNearbyHooks(
        trail,
        (hook) =>
          trail.placement.resolve(withPath(valueOf(hook.node, hook.frame), keys)) === target &&
          this.follow(hook, keys, trail),
      );
    const readers: Iterable<Reach> = isCallValue(context) ? readersOf(context) : [{ kind: 'unseen', wrappers: [] }];
    this.inDistantUses(provider, readers, trail, (use) => this.follow(use, keys, trail));
  }

  /** The hook calls of the components and hooks that the placement has. */
  private inNearbyHooks({ placement }: Trail, visit: (hook: Site<Call>) => unknown): void {
    for (const renderer of placement.renderers)
      for (const hook of hookCallsIn(renderer)) if (!roleOf(hook) || roleOf(hook) === 'context') visit(hook);
  }

  private inDistantUses(site: Site, uses: Iterable<Reach>, trail: Trail, visit: (use: Use) => void): void {
    this.hasDistantUsers ||= !this.searchesProject;
    if (!this.searchesProject) return this.add('unseen', site, trail);
    const { length } = this.entries;
    for (const use of uses) {
      if (use.kind !== 'use' || this.distantUsesLeft-- <= 0) return this.add('unseen', site, trail);
      visit(use);
    }
    // What is handed out and not yet called is there to be called.
    if (this.entries.length === length) this.uncalled.push({ ...trail, kind: 'unseen', site });
  }

  private inArgument(call: Site<Call>, given: Node, keys: string[], trail: Trail): void {
    const site = { node: given, frame: call.frame };
    const place = (call.node.arguments as Node[]).indexOf(given);
    if (isHookCall(call) && place === 0 && keys.length === 0) {
      if (roleOf(call) === 'callback' || roleOf(call) === 'effect-event') return this.follow(call, keys, trail);
      if (EFFECT_HOOKS.has(followedCalleeApi(call))) return this.add('effect', call, trail);
    }
    const callee =
      place >= 0 && !subscriptionAt(call) && !calleeApi(call) ? trail.placement.functionOf(calleeOf(call)) : undefined;
    const body = callee && enter(callee, call);
    const parameter = callee?.node.params[place];
    if (body && parameter && parameter.type !== 'RestElement') return this.inPattern(parameter, body, keys, trail);
    if (trail.callback && momentOf(call.frame) === 'batch' && !isHookCall(call)) return this.runIn(call, trail, site);
    // A function that runs while rendering writes a ref for that render.
    const runsInPlace =
      keys.length === 0 && (SYNCHRONOUS_METHODS.has(methodOf(call.node)) || roleOf(call) === 'memo' || isState(call));
    if (!runsInPlace || !trail.writer || isCall(trail.writer.node)) this.add('unseen', site, trail);
  }
}

/** The call that gets a function, also in a list of options. */
const receivingCallOf = (node: Node): Call | undefined =>
  callReceiving(node) ?? (consumerOf(node).type === 'ArrayExpression' ? callReceiving(consumerOf(node)) : undefined);

const isExported = (node: Node): boolean =>
  closest(node, ({ type }) => type === 'ExportNamedDeclaration' || type === 'ExportDefaultDeclaration') !== undefined;
