import { firstOf } from '../../collections.ts';
import { lastName, propertyOf, unwrap, type Call, type Node, type TSESTree } from '../../syntax/ast.ts';
import { calleeApi, hookCallsIn, roleOf } from '../values/api.ts';
import { framesWithin, type Frame, type Site } from '../values/frame.ts';
import { bodyOf, originsOf, soleOrigin } from '../values/origins.ts';
import { perFile, perFrame } from '../values/source-file.ts';
import {
  argumentOf,
  isCallValue,
  isFunctionValue,
  memberOf,
  parameterValue,
  rootOf,
  valueOf,
  type Value,
} from '../values/values.ts';
import { isCreateElement, renderersOf } from './components.ts';

/** One prop of a JSX element or of a `createElement` call. */
export interface Prop extends Site {
  name: string;
  /** The expression given. */
  given: Node;
  /** The element's type, as written. */
  tag: Node;
}

export interface Provider extends Prop {
  context: Value;
}

/** The props written in one function. */
export const propsIn = perFrame((frame): Prop[] => {
  const props: Prop[] = [];
  for (const { attributes, name: tag } of frame.unit.elements) {
    if (isHostTag(tag)) continue;
    for (const node of attributes) {
      if (node.type !== 'JSXAttribute' || !node.value) continue;
      const given = node.value.type === 'JSXExpressionContainer' ? node.value.expression : node.value;
      props.push({ node, frame, name: lastName(node.name) ?? '', given, tag });
    }
  }
  for (const call of frame.unit.calls) {
    const [tag, options] = call.arguments;
    const object = options && unwrap(options);
    if (!tag || object?.type !== 'ObjectExpression' || !isCreateElement({ node: call, frame })) continue;
    const node = propertyOf(object, 'value');
    if (node) props.push({ node, frame, name: 'value', given: node.value, tag });
  }
  return props;
});

export const isHostTag = (tag: Node): boolean => tag.type === 'JSXIdentifier' && /^[a-z]/.test(tag.name);

const isContext = (origin: Value): boolean => isCallValue(origin) && calleeApi(origin) === 'react:createContext';

/** The context whose value this prop is, if it is on a provider. */
function contextProvidedBy({ name, tag, frame }: Prop): Value | undefined {
  if (name !== 'value') return undefined;
  const type = soleOrigin(valueOf(tag, frame));
  if (!type) return undefined;
  if (type.kind === 'member' && type.key === 'Provider') return type.object.kind === 'module' ? undefined : type.object;
  const isUnread = rootOf(type).kind === 'module';
  return isContext(type) || (isUnread && contextsReadIn(frame.file).has(valueOf(tag, frame))) ? type : undefined;
}

/** The context that a `useContext` or `use` call reads. */
export const contextReadBy = (call: Site<Call>): Value | undefined =>
  roleOf(call) === 'context' ? soleOrigin(argumentOf(call, 0)) : undefined;

const contextsReadIn = perFile((file) => {
  const reads = renderersOf(file)
    .flatMap(hookCallsIn)
    .filter((call) => roleOf(call) === 'context');
  return new Set(reads.map((call) => argumentOf(call, 0)));
});

export const providersIn = perFrame((frame): Provider[] =>
  propsIn(frame).flatMap((prop) => {
    const context = contextProvidedBy(prop);
    return context ? { ...prop, context } : [];
  }),
);

const providersOf = perFile((file) => framesWithin(file.top).flatMap(providersIn));

/** What a context is given by the providers in the file that creates it. */
export function valuesProvidedTo(context: Value): Value[] {
  if (!isCallValue(context)) return [];
  return providersOf(context.frame.file)
    .filter((provider) => provider.context === context)
    .map(({ given, frame }) => valueOf(given, frame));
}

/** The function behind a component, through `memo` and `forwardRef`. */
export function componentOf(type: Value): { body: Frame; wrappers: string[] } | undefined {
  const origin = soleOrigin(type);
  if (origin && isFunctionValue(origin)) return { body: bodyOf(origin), wrappers: [] };
  if (!origin || !isCallValue(origin)) return undefined;
  const wrapper = /^react:(memo|forwardRef)$/.exec(calleeApi(origin) ?? '')?.[1];
  const inner = wrapper && componentOf(argumentOf(origin, 0));
  return inner ? { body: inner.body, wrappers: [wrapper, ...inner.wrappers] } : undefined;
}

/** A cheap first test, as reading every component that is given an object would cost far more than it finds. */
export function mayFeedProvider({ name, given, tag, frame }: Prop): boolean {
  if (given.type === 'Literal' || name === 'children' || name === 'key' || name === 'ref') return false;
  if (/Provider|Context/.test(frame.file.textOf(tag))) return true;
  const type = valueOf(tag, frame);
  if (type.kind === 'member' && type.key === 'Provider') return true;
  if (rootOf(type).kind !== 'module') return mentionsContexts(frame.file);
  const isOnlyProp = tag.parent?.type === 'JSXOpeningElement' && tag.parent.attributes.length === 1;
  return name === 'value' && (isOnlyProp || given.type === 'ObjectExpression' || contextsReadIn(frame.file).has(type));
}

const mentionsContexts = perFile((file) => /\.Provider\b|\bcreateContext\b/.test(file.text));

/** The provider that this prop is the value of: its own element, or one that a component hands it straight to. */
export function providerFedBy(prop: Prop, depth = 0): Provider | undefined {
  const context = contextProvidedBy(prop);
  if (context) return { ...prop, context };
  const body = depth < 3 && mayFeedProvider(prop) ? componentOf(valueOf(prop.tag, prop.frame))?.body : undefined;
  if (!body) return undefined;
  const received = memberOf(parameterValue(body, 0), prop.name);
  return firstOf(propsIn(body), (inner) => {
    if (!/Identifier|Member/.test(unwrap(inner.given).type)) return undefined;
    return originsOf(valueOf(inner.given, body)).includes(received) ? providerFedBy(inner, depth + 1) : undefined;
  });
}

export const nameOfProp = ({ node }: Prop): Node =>
  node.type === 'JSXAttribute' ? node.name : (node as TSESTree.Property).key;
