import { kindOf, renderersOf } from '../../src/model/react/components.ts';
import { componentOf } from '../../src/model/react/elements.ts';
import { contextReadBy, providersIn } from '../../src/model/react/providers.ts';
import { readsIn } from '../../src/model/react/reads.ts';
import { immediateRuns } from '../../src/model/time/runs.ts';
import { hookCallsIn } from '../../src/model/values/api.ts';
import { usesOfName } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { soleOrigin } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { assignedValues, isCallValue, rootOf, valueOf, type Value } from '../../src/model/values/values.ts';
import {
  closest,
  consumerOf,
  contains,
  lastName,
  startOf,
  type Call,
  type Node,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';
import { namesIn } from '../../src/syntax/scopes.ts';

/** A component that reads a context which it provides itself. */
export interface OwnProviderRead {
  read: Site<Call>;
  /** The tag of the provider, or of the component that wraps one. */
  tag: Site;
}

export const ownProviderReadsOf = perFile((file): OwnProviderRead[] =>
  renderersOf(file).flatMap((owner) => {
    const provided =
      kindOf(owner) === 'component'
        ? immediateRuns(owner).flatMap(({ frame }) => (frame.file === file ? providedBy(frame) : []))
        : [];
    if (provided.length === 0) return [];
    return hookCallsIn(owner).flatMap((read) => {
      const context = contextBehind(read);
      const matching = provided.filter((provider) => context && isSameContext(provider.context, context));
      const [first] = matching;
      if (
        !first ||
        consumerOf(read.node).type !== 'VariableDeclarator' ||
        matching.some((provider) => derivesFrom(provider.element, read))
      )
        return [];
      return isUsedInside(read, first.element)
        ? { read, tag: { node: first.element.node.name, frame: first.element.frame } }
        : [];
    });
  }),
);

interface Provided {
  element: Site<TSESTree.JSXOpeningElement>;
  context: Value;
}

function providedBy(frame: Frame): Provided[] {
  return frame.unit.elements.flatMap((node) => {
    const own = providersIn(frame).filter((provider) => provider.tag === node.name);
    const wrapper =
      own.length === 0 && lastName(node.name)?.endsWith('Provider')
        ? componentOf(valueOf(node.name, frame))
        : undefined;
    return (wrapper ? providersIn(wrapper.body) : own).map(({ context }) => ({ element: { node, frame }, context }));
  });
}

/** The context that a hook reads and returns, itself or as a thin custom hook. */
function contextBehind(call: Site<Call>): Value | undefined {
  const result = call.node.arguments.length === 0 ? soleOrigin(valueOf(call.node, call.frame)) : undefined;
  return contextReadBy(result && isCallValue(result) ? result : call);
}

/** A file that its own import imports is read a second time, so contexts are compared by place. */
function isSameContext(a: Value, b: Value): boolean {
  return (
    a === b ||
    (isCallValue(a) && isCallValue(b) && a.frame.file.path === b.frame.file.path && startOf(a.node) === startOf(b.node))
  );
}

/** Whether the provider's props, or the condition for rendering it, depend on what was read. */
function derivesFrom({ node, frame }: Site, read: Site<Call>): boolean {
  const reached = new Set<Value>();
  const reach = (site: Site): void => readsIn(site).forEach(({ value }) => reached.add(rootOf(value)));
  [node, ...guardsOf(node, frame.unit).map(({ test }) => test)].forEach((part) => reach({ node: part, frame }));
  for (const value of reached) {
    if (value.kind === 'expression') reach(value);
    const parts =
      value.kind === 'variable'
        ? assignedValues(value)
        : value.kind === 'defaulted'
          ? [value.given, value.fallback]
          : value.kind === 'rest'
            ? [value.source]
            : [];
    for (const part of parts) reached.add(rootOf(part));
  }
  return [...reached].some((value) => value.kind === 'expression' && contains(value.node, read.node));
}

/** What is rendered outside the provider rightly gets the outer value. */
function isUsedInside({ node, frame }: Site<Call>, provider: Site): boolean {
  const names = namesIn((consumerOf(node) as TSESTree.VariableDeclarator).id);
  const uses = names.flatMap((name) => usesOfName(name, frame.file));
  const element = provider.node.parent as Node;
  return uses.some((use) => contains(element, use) || !closest(use, ({ type }) => type === 'JSXElement'));
}
