import { withoutCycles } from '../../collections.ts';
import { HOST_TAG } from '../../libraries/conventions.ts';
import { lastName, propertyOf, unwrap, type Node } from '../../syntax/ast.ts';
import { calleeApi } from '../values/api.ts';
import type { Frame, Site } from '../values/frame.ts';
import { bodyOf, soleOrigin } from '../values/origins.ts';
import { perFrame } from '../values/source-file.ts';
import { argumentOf, isCallValue, isFunctionValue, type Value } from '../values/values.ts';
import { isCreateElement } from './components.ts';

/** One prop of a JSX element or of a `createElement` call. */
export interface Prop extends Site {
  name: string;
  /** The expression given. */
  given: Node;
  /** The element's type, as written. */
  tag: Node;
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

export const isHostTag = (tag: Node): boolean => tag.type === 'JSXIdentifier' && HOST_TAG.test(tag.name);

/** The function behind a component, through `memo` and `forwardRef`. */
export const componentOf = withoutCycles(
  undefined,
  (type: Value): { body: Frame; isForwarded: boolean } | undefined => {
    const origin = soleOrigin(type);
    if (origin && isFunctionValue(origin)) return { body: bodyOf(origin), isForwarded: false };
    if (!origin || !isCallValue(origin)) return undefined;
    const api = calleeApi(origin);
    if (api !== 'react:memo' && api !== 'react:forwardRef') return undefined;
    const inner = componentOf(argumentOf(origin, 0));
    return inner && { body: inner.body, isForwarded: inner.isForwarded || api === 'react:forwardRef' };
  },
);

export const nameOfProp = ({ node }: Prop): Node =>
  node.type === 'JSXAttribute' ? node.name : node.type === 'Property' ? node.key : node;
