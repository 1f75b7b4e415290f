import { firstOf } from '../../src/collections.ts';
import { PROVIDER_NAME } from '../../src/libraries/conventions.ts';
import { freshnessOf, type Freshness } from '../../src/model/change/identity.ts';
import { kindOf, renderersOf } from '../../src/model/react/components.ts';
import { componentOf, propsIn, type Prop } from '../../src/model/react/elements.ts';
import { contextProvidedBy, contextsReadIn, type Provider } from '../../src/model/react/providers.ts';
import { immediateRuns, isUnder } from '../../src/model/time/runs.ts';
import { calleeName } from '../../src/model/values/api.ts';
import { framesWithin, type Frame } from '../../src/model/values/frame.ts';
import { originsOf } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { memberOf, parameterValue, rootOf, valueOf } from '../../src/model/values/values.ts';
import { isPath, lastName, unwrap } from '../../src/syntax/ast.ts';
import { dottedName } from '../../src/syntax/search.ts';

/** A context value that is new on every render of its component. */
export interface UnstableValue {
  owner: Frame;
  /** Where the value is given: to the provider, or to a component that hands it straight on. */
  prop: Prop;
  provider: Provider;
  freshness: Freshness;
}

export const unstableValuesOf = perFile((file): UnstableValue[] =>
  renderersOf(file).flatMap((owner) => {
    if (!hasCandidates(owner) && !hasCandidateHelpers(file)) return [];
    return immediateRuns(owner).flatMap((run) => {
      const step = { node: run.frame.unit.node, frame: run.frame, run };
      if (run.frame.file !== file || isUnder(step, 'memo', 'initializer')) return [];
      return candidatesIn(run.frame).flatMap((prop) => {
        const freshness = freshnessOf(valueOf(prop.given, prop.frame), owner);
        const provider = freshness && providerFedBy(prop);
        return provider ? { owner, prop, provider, freshness } : [];
      });
    });
  }),
);

const candidatesIn = (frame: Frame): Prop[] => propsIn(frame).filter(mayFeedProvider);
const hasCandidates = (frame: Frame): boolean => framesWithin(frame).some((inner) => candidatesIn(inner).length > 0);

const hasCandidateHelpers = perFile((file) =>
  file.outline.top.children.map((unit) => file.homeOf(unit)).some((frame) => !kindOf(frame) && hasCandidates(frame)),
);

/** A cheap first test, as reading every component that is given an object would cost far more than it finds. */
function mayFeedProvider({ name, given, tag, frame }: Prop): boolean {
  if (given.type === 'Literal' || name === 'children' || name === 'key' || name === 'ref') return false;
  if (PROVIDER_NAME.test(dottedName(tag))) return true;
  const type = valueOf(tag, frame);
  if (type.kind === 'member' && type.key === 'Provider') return true;
  if (rootOf(type).kind !== 'module') return mentionsContexts(frame.file);
  const isOnlyProp = tag.parent?.type === 'JSXOpeningElement' && tag.parent.attributes.length === 1;
  return name === 'value' && (isOnlyProp || given.type === 'ObjectExpression' || contextsReadIn(frame.file).has(type));
}

const mentionsContexts = perFile((file) =>
  [...file.outline.units.values()].some(
    ({ calls, elements }) =>
      elements.some(({ name }) => lastName(name) === 'Provider') ||
      calls.some(
        (call) =>
          calleeName({ node: call, frame: file.frameAt(call) }) === 'createContext' ||
          lastName(call.arguments[0] ?? call) === 'Provider',
      ),
  ),
);

/** The provider that this prop is the value of: its own element, or one that a component hands it straight to. */
function providerFedBy(prop: Prop, depth = 0): Provider | undefined {
  const context = contextProvidedBy(prop);
  if (context) return { ...prop, context };
  const body = depth < 3 && mayFeedProvider(prop) ? componentOf(valueOf(prop.tag, prop.frame))?.body : undefined;
  if (!body) return undefined;
  const received = memberOf(parameterValue(body, 0), prop.name);
  return firstOf(propsIn(body), (inner) => {
    if (!isPath(unwrap(inner.given))) return undefined;
    return originsOf(valueOf(inner.given, body)).includes(received) ? providerFedBy(inner, depth + 1) : undefined;
  });
}
