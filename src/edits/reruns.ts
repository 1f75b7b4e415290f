import { firstOf } from '../collections.ts';
import { INPUT_EVENT_PROP, MOUNTING_PROP } from '../libraries/conventions.ts';
import { KEEPING_HOOKS } from '../libraries/hooks.ts';
import { kindOf } from '../model/react/components.ts';
import { depsOf, effectsOf, type Effect } from '../model/react/effects.ts';
import { componentOf, isHostTag } from '../model/react/elements.ts';
import { initialUseOf } from '../model/react/initial-values.ts';
import type { Read } from '../model/react/reads.ts';
import { usesAcrossProject } from '../model/react/uses/uses.ts';
import { apiOfValue, calleeApi, isHookCall, roleOf } from '../model/values/api.ts';
import { usesOfName } from '../model/values/flow.ts';
import type { Frame, Site } from '../model/values/frame.ts';
import { influencedBy } from '../model/values/influence.ts';
import { functionsOf } from '../model/values/origins.ts';
import type { SourceFile } from '../model/values/source-file.ts';
import { argumentOf, calleeOf, isCallValue, valueOf, type Value } from '../model/values/values.ts';
import {
  accessOn,
  consumerOf,
  isCall,
  isFunction,
  isOfType,
  keyOf,
  lastName,
  wrapped,
  type Call,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../syntax/ast.ts';
import { namesIn } from '../syntax/scopes.ts';
import { onlyComputes, onlyResubscribes } from './harmless-reruns.ts';
import { rateLimitMadeBy } from './stale/rate-limits.ts';

// A new dependency makes code run again, so it is offered only with a proof that this is harmless. For an effect, that is
// its own set-up and cleanup. For a memo, it is everything that its new value reaches, in whichever file:
//
//   const load = useCallback(…, [page]);   useEffect(() => { load(); }, [load]);
//
// A dependency added to `load` runs the effect again, and that fetches, so there is no edit.

/** What would be disturbed if a hook got more dependencies, or undefined if all that runs again is harmless. */
export function harmOfRerunning(hook: Site<Call>, added: Read[] = []): Site | undefined {
  return new Reruns(added).ofHook(hook);
}

/** A value is followed into this many hooks and components. */
const MAX_FOLLOWED = 40;

class Reruns {
  private readonly seen = new Set<Node>();

  constructor(private readonly added: Read[]) {}

  ofHook(hook: Site<Call>): Site | undefined {
    const role = roleOf(hook);
    if (role === 'handle') return undefined;
    if (role === 'callback') return rateLimitMadeBy(hook) ? hook : this.ofValue(hook);
    if (role === 'memo') return functionsOf(argumentOf(hook, 0)).every(onlyComputes) ? this.ofValue(hook) : hook;
    if (KEEPING_HOOKS.has(calleeApi(hook))) return undefined;
    const effects = effectsOf(hook.frame.file).filter(({ call }) => call.node === hook.node);
    const isHarmless = (effect: Effect): boolean =>
      onlyResubscribes(
        effect,
        this.added.filter(({ binding }) => binding.unit === effect.owner.unit),
      );
    return effects.length > 0 && effects.every(isHarmless) ? undefined : hook;
  }

  /** `key` is the member of the value that changes, where only one does. */
  private ofValue(start: Site, key?: string): Site | undefined {
    if (this.seen.has(start.node)) return undefined;
    if (this.seen.add(start.node).size > MAX_FOLLOWED) return start;
    const { file } = start.frame;
    const siteOf = (node: Node): Site => ({ node, frame: file.frameAt(node) });
    const endsAt = (node: Node): unknown =>
      isOfType(node, 'JSXAttribute', 'JSXSpreadAttribute', 'JSXElement') ||
      hookGiven(siteOf(node)) ||
      returnerOf(siteOf(node)) ||
      returnedKeyOf(siteOf(node));
    const starts = key === undefined ? [start.node] : usesOfMember(start, key);
    return firstOf(starts, (node) =>
      firstOf(influencedBy(siteOf(node), { withTests: true, endsAt }), (reached) => this.ofUse(siteOf(reached))),
    );
  }

  private ofUse(site: Site): Site | undefined {
    const { node, frame } = site;
    const hook = hookGiven(site);
    if (hook) return initialUseOf(site) === 'hook' ? undefined : this.ofArgument(hook, node);
    if (node.type === 'JSXAttribute') return this.ofProp(site, node.parent, lastName(node.name));
    if (node.type === 'JSXSpreadAttribute') return this.ofProp(site, node.parent, undefined);
    // As an element's type, a new function mounts all that it draws anew.
    if (node.parent?.type === 'JSXOpeningElement') return site;
    const key = returnedKeyOf(site);
    const returner = key ? frame : returnerOf(site);
    if (!returner || kindOf(returner) !== 'hook') return undefined;
    return firstOf(usesAcrossProject(returner.unit.node, returner.file), (use) =>
      use.kind === 'use' ? this.ofValue(use, key) : use.kind === 'unused' ? undefined : site,
    );
  }

  private ofArgument(hook: Site<Call>, argument: Node): Site | undefined {
    if (roleOf(hook) || effectsOf(hook.frame.file).some(({ call }) => call.node === hook.node)) {
      const isRead = argument === hook.node.arguments[0] && isFunction(argument);
      return isRead ? undefined : this.ofHook(hook);
    }
    const place = (hook.node.arguments as Node[]).indexOf(argument);
    const bodies = functionsOf(calleeOf(hook));
    if (bodies.length === 0) return hook;
    return firstOf(bodies, ({ node, frame }) => this.ofParameter(node.params[place], frame.file)) ?? this.ofValue(hook);
  }

  private ofProp(site: Site, element: TSESTree.JSXOpeningElement, name: string | undefined): Site | undefined {
    if (name === 'key' || name === 'ref' || MOUNTING_PROP.test(name ?? '')) return site;
    const type = valueOf(element.name, site.frame);
    if (isHostTag(element.name) || apiOfValue(type)?.startsWith('react-native:')) return undefined;
    const child = componentOf(type)?.body;
    if (!child) return INPUT_EVENT_PROP.test(name ?? '') ? undefined : site;
    return this.ofParameter((child.unit.node as FunctionNode).params[0], child.file, name);
  }

  private ofParameter(pattern: Node | undefined, file: SourceFile, key?: string): Site | undefined {
    const uses = pattern ? usesOfPattern(pattern, key, file) : [];
    return firstOf(uses, (node) => this.ofValue({ node, frame: file.frameAt(node) }));
  }
}

/** The hook that a node is an argument of. */
function hookGiven({ node: { parent }, node, frame }: Site): Site<Call> | undefined {
  return parent && isCall(parent) && parent.callee !== node && isHookCall({ node: parent, frame })
    ? { node: parent, frame }
    : undefined;
}

/** The component or hook that returns a node. */
const returnerOf = ({ node, frame }: Site): Frame | undefined =>
  kindOf(frame) && (node.parent?.type === 'ReturnStatement' || (frame.unit.node as FunctionNode).body === node)
    ? frame
    : undefined;

/** `load` for the property in a hook's `return { load }`. */
const returnedKeyOf = ({ node, frame }: Site): string | undefined =>
  node.type === 'Property' && returnerOf({ node: wrapped(node.parent), frame }) ? keyOf(node) : undefined;

function usesOfMember({ node, frame }: Site, key: string): Node[] {
  const holder = consumerOf(node);
  return holder.type === 'VariableDeclarator' ? usesOfPattern(holder.id, key, frame.file) : [node];
}

/** The uses of the names in a pattern that may hold the member. */
function usesOfPattern(pattern: Node, key: string | undefined, file: SourceFile): Node[] {
  const parts = pattern.type === 'ObjectPattern' && key !== undefined ? pattern.properties : [pattern];
  const own = parts.filter((part) => part.type === 'Property' && keyOf(part) === key);
  const holders = own.length > 0 ? own : parts.filter((part) => part.type !== 'Property');
  const isOtherMember = (use: Node): boolean =>
    own.length === 0 &&
    key !== undefined &&
    (lastName(accessOn(use) ?? use) ?? key) !== key &&
    accessOn(use) !== undefined;
  return holders
    .flatMap(namesIn)
    .flatMap((name) => usesOfName(name, file))
    .filter((use) => !isOtherMember(use));
}

/** Whether an effect that does real work lists the value, or a memo of it. It would stop running if the value stood still. */
export function drivesAnEffect(value: Value, owner: Frame): boolean {
  const effects = effectsOf(owner.file).filter((effect) => effect.owner === owner && !onlyResubscribes(effect));
  const listed = new Set(effects.flatMap(({ deps }) => (deps.kind === 'list' ? deps.values : [])));
  for (const dep of listed) {
    const deps = isCallValue(dep) && (roleOf(dep) === 'memo' || roleOf(dep) === 'callback') && depsOf(dep);
    for (const inner of deps && deps.kind === 'list' ? deps.values : []) listed.add(inner);
  }
  return listed.has(value);
}
