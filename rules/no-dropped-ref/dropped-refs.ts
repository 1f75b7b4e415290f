import { low, medium, type Reason } from '../../src/engine/verdict.ts';
import { REF_BEARERS } from '../../src/libraries/hooks.ts';
import { componentOf, isHostTag, propsIn, type Prop } from '../../src/model/react/elements.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { apiOf } from '../../src/model/values/api.ts';
import { isDependency, isOnlyTested, usesOf, usesOfName } from '../../src/model/values/flow.ts';
import { creationOf, type Frame, type Site } from '../../src/model/values/frame.ts';
import { originsOf } from '../../src/model/values/origins.ts';
import { receivedAs } from '../../src/model/values/parameters.ts';
import { perFile, type SourceFile } from '../../src/model/values/source-file.ts';
import { isNothing, memberOf, parameterValue, valueOf } from '../../src/model/values/values.ts';
import { isAtLeast } from '../../src/project/versions.ts';
import {
  accessOn,
  attributeOf,
  consumerOf,
  isCall,
  keyOf,
  typeOf,
  unwrap,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../src/syntax/ast.ts';

/** A `ref` given to a function component that does nothing with it. */
export interface DroppedRef {
  prop: Prop;
  component: Site;
  cause: 'not-forwarded' | 'unused';
}

export const droppedRefsOf = perFile((file): DroppedRef[] =>
  [...file.outline.units.values()]
    .filter(({ elements }) =>
      elements.some(
        (element) => !isHostTag(element.name) && (attributeOf(element, 'ref') ?? element.attributes.some(isCallSpread)),
      ),
    )
    .flatMap((unit) => [...propsIn(file.homeOf(unit)), ...registeredRefsIn(file.homeOf(unit))])
    .flatMap((prop) => {
      const isGiven = prop.name === 'ref' && !originsOf(valueOf(prop.given, prop.frame)).every(isNothing);
      const found = isGiven && componentOf(valueOf(prop.tag, prop.frame));
      const cause = found && causeOfDrop(found.body, found.isForwarded, file);
      if (!cause) return [];
      return { prop, cause, component: creationOf(found.body) as Site };
    }),
);

export const REASONS: Reason<DroppedRef>[] = [
  medium('dropped', 'The component does nothing with the ref that it is given.', ({ prop }) => !isNeverRead(prop)),
  low('never-read', 'Nothing reads the ref, so nothing depends on its being set.'),
];

function causeOfDrop(body: Frame, isForwarded: boolean, user: SourceFile): DroppedRef['cause'] | undefined {
  const fn = body.unit.node as FunctionNode;
  const { file } = body;
  if (
    file.scopes.referencesIn(fn).some(({ name }) => name === 'arguments') ||
    fn.params.some(({ type }) => type === 'RestElement')
  )
    return undefined;
  // Flow's `component` syntax compiles a `ref` parameter to `forwardRef` where that is needed.
  const declared = typeOf(fn) === 'ComponentDeclaration' && receivedAs(memberOf(parameterValue(body, 0), 'ref')).node;
  if (declared || isForwarded) return isUsed(declared || fn.params[1], file) ? undefined : 'unused';
  if (!isAtLeast(user.environment.versionOf('react'), '19.0.0')) return 'not-forwarded';
  return typeOf(fn) !== 'ComponentDeclaration' && takesRefFrom(fn.params[0], file) ? undefined : 'unused';
}

function isUsed(pattern: Node | undefined, file: SourceFile): boolean {
  return pattern !== undefined && usesOfName(pattern, file).some((use) => !isOnlyTested(use) && !isDependency(use));
}

/** Whether a pattern for the props uses `ref`, or passes on an object that has it. */
function takesRefFrom(pattern: Node | undefined, file: SourceFile): boolean {
  if (!pattern) return false;
  if (pattern.type === 'AssignmentPattern') return takesRefFrom(pattern.left, file);
  if (pattern.type === 'ObjectPattern') {
    const own = pattern.properties.find((part) => part.type === 'Property' && (keyOf(part) ?? 'ref') === 'ref');
    if (own?.type === 'Property') return isUsed(own.value, file);
    return pattern.properties.some((part) => part.type === 'RestElement' && takesRefFrom(part.argument, file));
  }
  if (pattern.type !== 'Identifier') return true;
  return usesOfName(pattern, file).some((use) => {
    const access = accessOn(use);
    const consumer = consumerOf(use);
    if (access) return (keyOf(access) ?? 'ref') === 'ref';
    return consumer.type !== 'VariableDeclarator' || takesRefFrom(consumer.id, file);
  });
}

/** A ref of the component's own that is only ever attached: nothing depends on its being set. */
function isNeverRead({ given, frame }: Prop): boolean {
  const ref = valueOf(given, frame);
  const isAttaching = (use: Node): boolean => {
    const consumer = consumerOf(use);
    return consumer.type === 'JSXAttribute' && consumer.name.name === 'ref';
  };
  return isRefHook(ref) && usesOf(ref.node, frame.file).every((use) => isAttaching(use) || isDependency(use));
}

const isCallSpread = (node: Node): node is TSESTree.JSXSpreadAttribute =>
  node.type === 'JSXSpreadAttribute' && isCall(unwrap(node.argument));

/** The ref among what `{...register('name')}` gives. */
function registeredRefsIn(frame: Frame): Prop[] {
  return frame.unit.elements
    .filter((element) => !isHostTag(element.name) && !attributeOf(element, 'ref'))
    .flatMap(({ name: tag, attributes }) =>
      attributes
        .filter(isCallSpread)
        .flatMap((node) =>
          REF_BEARERS.has(apiOf(valueOf(node.argument, frame)))
            ? { node, frame, name: 'ref', given: node.argument, tag }
            : [],
        ),
    );
}
