import { COMPONENT_NAME, COMPONENT_WRAPPER, ELEMENT_FACTORY_NAME, PASCAL_CASE } from '../../libraries/conventions.ts';
import {
  callReceiving,
  consumerOf,
  isFunction,
  isHookName,
  isOfType,
  keyOf,
  lastName,
  receiverOf,
  typeOf,
  type Call,
  type Node,
} from '../../syntax/ast.ts';
import type { Unit } from '../../syntax/outline.ts';
import { calleeApi, hookCallsIn } from '../values/api.ts';
import { callsIn, type Frame, type Site } from '../values/frame.ts';
import { perFile, perFrame } from '../values/source-file.ts';

/** The name that a function is declared with or assigned to, through wrappers such as `memo`. */
export function nameOfFunction(node: Node): string | undefined {
  if (isFunction(node) && node.id) return node.id.name;
  const consumer = consumerOf(node);
  switch (consumer.type) {
    case 'VariableDeclarator':
      return lastName(consumer.id);
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return lastName(consumer.left);
    case 'Property':
      return keyOf(consumer);
    case 'MethodDefinition':
    case 'PropertyDefinition':
      return lastName(consumer.key);
    default:
      return isComponentArgument(node) ? nameOfFunction(consumer) : undefined;
  }
}

/** Whether the node is the component given to `memo`, `forwardRef` or a wrapper like them. */
export function isComponentArgument(node: Node): boolean {
  const call = callReceiving(node);
  if (!call || COMPONENT_WRAPPER.test(lastName(call.callee) ?? '')) return call !== undefined;
  // `const Name = anyWrapper(() => …)` at the top of a module
  const holder = consumerOf(call);
  const isTopLevel =
    holder.type === 'VariableDeclarator' && isOfType(holder.parent.parent, 'Program', 'ExportNamedDeclaration');
  return isTopLevel && !receiverOf(call) && PASCAL_CASE.test(lastName(holder.id) ?? '');
}

const drawsElements = (frame: Frame): boolean =>
  frame.unit.elements.length > 0 ||
  callsIn(frame).some(isCreateElement) ||
  frame.unit.children.some((child) => drawsElements(frame.inner(child)));

export function isCreateElement(call: Site<Call>): boolean {
  return ELEMENT_FACTORY_NAME.test(lastName(call.node.callee) ?? '') && calleeApi(call) === 'react:createElement';
}

/** Whether React calls this function, or a component does, on every render. */
export const kindOf = perFrame((frame): 'component' | 'hook' | undefined => {
  const { node } = frame.unit;
  if (!isFunction(node)) return undefined;
  if (typeOf(node) === 'ComponentDeclaration') return 'component';
  const name = nameOfFunction(node);
  if (typeOf(node) === 'HookDeclaration' || (name !== 'use' && isHookName(name))) return 'hook';
  const isNamedAsComponent =
    name === undefined ? node.parent.type === 'ExportDefaultDeclaration' : COMPONENT_NAME.test(name);
  const isRenderMethod = name === 'render' && node.parent.type === 'MethodDefinition';
  if (!node.async && (isNamedAsComponent || isRenderMethod || isComponentArgument(node))) {
    if (hookCallsIn(frame).length > 0 || drawsElements(frame)) return 'component';
  }
  // Only components and hooks may call hooks, so one that is not named like either is still one of them.
  if (hookCallsIn(frame).length === 0 || isInsideRenderer(frame)) return undefined;
  return frame.unit.elements.length > 0 ? 'component' : 'hook';
});

const isInsideRenderer = (frame: Frame): boolean =>
  frame.outer !== undefined && (kindOf(frame.outer) !== undefined || isInsideRenderer(frame.outer));

/** Spares a closer look at the many callbacks and handlers. */
function mayBeNamed({ node }: Unit): boolean {
  const name = nameOfFunction(node) ?? '';
  const isNamed = COMPONENT_NAME.test(name) || name.startsWith('use') || name === 'render';
  return isNamed || node.parent?.type === 'ExportDefaultDeclaration' || isComponentArgument(node);
}

/** The components and hooks of a file. */
export const renderersOf = perFile((file): Frame[] =>
  [...file.outline.units.values()]
    .filter((unit) => unit.hookCalls.length > 0 || mayBeNamed(unit))
    .map((unit) => file.homeOf(unit))
    .filter(kindOf),
);

/** The component or hook in which some code is written. */
export function rendererAround(frame: Frame | undefined): Frame | undefined {
  while (frame && !kindOf(frame)) frame = frame.outer;
  return frame;
}
