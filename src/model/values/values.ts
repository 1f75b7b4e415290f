import { ITERATORS, LOGICAL_ASSIGNMENTS } from '../../libraries/language.ts';
import { isKnownPackage } from '../../libraries/packages.ts';
import {
  callReceiving,
  classAround,
  contains,
  endOf,
  isCall,
  isFunction,
  keyOf,
  lastName,
  methodOf,
  receiverOf,
  startOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Name,
  type Node,
  type TSESTree,
} from '../../syntax/ast.ts';
import { isComponentParameter } from '../../syntax/outline.ts';
import type { Binding } from '../../syntax/scopes.ts';
import type { Frame, Site } from './frame.ts';

// A value is an expression with its aliases, casts and destructuring taken away. Values are interned: two
// spellings of the same thing give the identical object. Nothing here leaves the file; `origins.ts` goes further.

interface Memos {
  members?: Map<string | Value, Value>;
  origins?: readonly Value[];
  contents?: readonly Value[];
  /** Its name in the library tables; empty if it has none. */
  api?: string;
}

export type Expression<Kind extends Node = Node> = Memos & Site<Kind> & { kind: 'expression' };
export type Member = Memos & { kind: 'member'; object: Value; key: string | Value };
export type Parameter = Memos & { kind: 'parameter'; index: number; frame: Frame };
export type Variable = Memos & { kind: 'variable'; binding: Binding; frame: Frame };
export type Constant = Memos & { kind: 'constant'; constant: unknown };

export type Value =
  | Expression
  | Member
  | Constant
  /** Of a function whose caller is unknown. */
  | Parameter
  /** One that is assigned after its declaration. */
  | Variable
  | (Memos & { kind: 'module'; specifier: string; frame: Frame })
  | (Memos & { kind: 'global'; name: string })
  | (Memos & { kind: 'defaulted'; given: Value; fallback: Value })
  | (Memos & Site & { kind: 'rest'; source: Value })
  | (Memos & { kind: 'unknown' });

export const UNKNOWN: Value = { kind: 'unknown' };
export const UNDEFINED: Value = { kind: 'constant', constant: undefined };

/** The key that stands for any element of a collection. */
export const ANY_ELEMENT = '*';

export const isFunctionValue = (value: Value): value is Expression<FunctionNode> =>
  value.kind === 'expression' && isFunction(value.node);

export const isCallValue = (value: Value): value is Expression<Call> =>
  value.kind === 'expression' && isCall(value.node);

export const isNode = <Type extends string>(
  value: Value,
  type: Type,
): value is Expression<Extract<Node, { type: `${Type}` }>> => value.kind === 'expression' && value.node.type === type;

export const isNothing = (value: Value): boolean => value.kind === 'constant' && (value.constant ?? null) === null;

export const calleeOf = (call: Site<Call>): Value => valueOf(call.node.callee, call.frame);

export function argumentOf(call: Site<Call>, index: number): Value {
  const given = call.node.arguments;
  for (let place = 0; place <= index; place++) if (given[place]?.type === 'SpreadElement') return UNKNOWN;
  const argument = given[index];
  return argument ? valueOf(argument, call.frame) : UNDEFINED;
}

export const argumentsOf = (call: Site<Call>): Value[] =>
  call.node.arguments.map((_, index) => argumentOf(call, index));

export function valueOf(expression: Node, frame: Frame): Value {
  const node = unwrap(expression);
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier': {
      const binding = frame.file.scopes.bindingOf(node);
      if (!binding) return globalValue(node.name, frame);
      return isReadTooEarly(node, binding, frame) ? UNKNOWN : valueOfBinding(binding, frame);
    }
    case 'MemberExpression':
      return memberOf(valueOf(node.object, frame), keyOf(node) ?? computedKey(node.property, frame));
    case 'JSXMemberExpression':
      return memberOf(valueOf(node.object, frame), node.property.name);
    case 'Literal':
      if (!('regex' in node)) return { kind: 'constant', constant: node.value };
      break;
    case 'TemplateLiteral':
      if (node.expressions.length === 0) return { kind: 'constant', constant: node.quasis[0]?.value.cooked };
      break;
    case 'UnaryExpression':
      if (node.operator === 'void') return UNDEFINED;
      break;
    case 'ThisExpression': {
      const body = classAround(node);
      if (body) return valueOf(body, frame.at(body));
      break;
    }
    case 'SequenceExpression':
      return valueOf(node.expressions.at(-1) as Node, frame);
    case 'AssignmentExpression':
      if (node.operator === '=') return valueOf(node.right, frame);
      break;
    case 'AwaitExpression': {
      const awaited = unwrap(node.argument);
      if (awaited.type === 'ImportExpression' && awaited.source.type === 'Literal')
        return moduleValue(String(awaited.source.value), frame);
      break;
    }
    case 'CallExpression': {
      const [specifier] = node.arguments;
      const isRequire = node.callee.type === 'Identifier' && node.callee.name === 'require';
      if (isRequire && specifier?.type === 'Literal') return moduleValue(String(specifier.value), frame);
    }
  }
  let value = (frame.values ??= new Map()).get(node) as Value | undefined;
  if (!value) frame.values.set(node, (value = { kind: 'expression', node, frame }));
  return value;
}

/** A constant that is read before it has its value. This ends every cycle such as `const a = [...b], b = [...a]`. */
function isReadTooEarly(name: Name, { id, unit, kind }: Binding, { file }: Frame): boolean {
  if (kind !== 'const' && kind !== 'let') return false;
  let declarator: Node = id;
  while (declarator.parent && declarator.type !== 'VariableDeclarator') declarator = declarator.parent;
  if (declarator.type !== 'VariableDeclarator' || startOf(name) >= endOf(declarator) || contains(declarator.id, name))
    return false;
  return file.scopes.unitOf(name) === unit && contains(declarator.id, id) && !file.outline.assignedNames.has(id.name);
}

export function valueOfBinding(binding: Binding, user: Frame): Value {
  const frame = user.enclosing(binding.unit);
  return frame.values?.get(binding) ?? firstValueOf(binding, frame);
}

/** Apart from its caller, because a function that holds a closure allocates on every call. */
function firstValueOf(binding: Binding, frame: Frame): Value {
  return intern(frame, binding, () =>
    frame.file.scopes.assignmentsTo(binding).length > 0
      ? { kind: 'variable', binding, frame }
      : valueOfPattern(binding.id, frame),
  );
}

export function memberOf(object: Value, key: string | Value): Value {
  if (object.kind === 'unknown' || object.kind === 'constant' || key === UNKNOWN) return UNKNOWN;
  // A computed member is kept by its key, which is the shorter-lived of the two.
  const [holder, entry] = typeof key === 'string' ? [object, key] : [key, object];
  let member = (holder.members ??= new Map()).get(entry) as Value | undefined;
  if (!member) holder.members.set(entry, (member = { kind: 'member', object, key }));
  return member;
}

/** A path is followed for this many members, which ends a walk through `node = node.next`. */
export const MAX_KEYS = 8;

/** Takes `a.b.c` apart into `a` and its keys. */
export function pathOf(value: Value): { root: Value; keys: (string | Value)[] } {
  const keys: (string | Value)[] = [];
  for (; value.kind === 'member'; value = value.object) keys.unshift(value.key);
  return { root: value, keys };
}

export const rootOf = (value: Value): Value => (value.kind === 'member' ? rootOf(value.object) : value);

export const withPath = (root: Value, keys: (string | Value)[]): Value => keys.reduce(memberOf, root);

/** The value and the objects that it is a member of, from the inside out. */
export const prefixesOf = (value: Value): Value[] => [
  value,
  ...(value.kind === 'member' ? prefixesOf(value.object) : []),
];

/** Everything that is ever assigned to a variable. */
export function assignedValues({ binding, frame }: Variable): Value[] {
  const assigned = frame.file.scopes.assignmentsTo(binding).map((name) => valueOfPattern(name, frame.at(name)));
  return [valueOfPattern(binding.id, frame), ...assigned];
}

/** The value that a pattern, or a part of one, receives. */
export function valueOfPattern(pattern: Node, frame: Frame): Value {
  const { parent } = pattern;
  if (!parent) return UNKNOWN;
  if (isFunction(parent)) {
    if (parent.id !== pattern) return parameterValue(frame, (parent.params as Node[]).indexOf(pattern));
    return valueOf(parent, frame.at(parent));
  }
  switch (parent.type) {
    case 'VariableDeclarator': {
      const loop = parent.parent.parent;
      if (loop.type === 'ForOfStatement' && loop.left === parent.parent) {
        return memberOf(valueOf(loop.right, frame), ANY_ELEMENT);
      }
      if (parent.init) return valueOf(parent.init, frame);
      return loop.type === 'ForInStatement' || parent.parent.declare ? UNKNOWN : UNDEFINED;
    }
    case 'AssignmentExpression':
      return valueOf(
        parent.operator === '=' || LOGICAL_ASSIGNMENTS.has(parent.operator) ? parent.right : parent,
        frame,
      );
    case 'Property':
      return memberOf(valueOfPattern(parent.parent, frame), keyOf(parent) ?? computedKey(parent.key, frame));
    case 'ArrayPattern':
      return memberOf(valueOfPattern(parent, frame), String((parent.elements as Node[]).indexOf(pattern)));
    case 'AssignmentPattern':
      return intern(frame, parent, () => defaulted(valueOfPattern(parent, frame), valueOf(parent.right, frame)));
    case 'RestElement':
      return intern(frame, parent, () => ({ kind: 'rest', node: parent, frame, source: restSource(parent, frame) }));
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
      return importedValue(parent, frame);
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
      return valueOf(parent, frame);
    default:
      if (!isComponentParameter(parent)) return UNKNOWN;
      return memberOf(
        parameterValue(frame, 0),
        lastName(parent.name) ?? String((parent.name as TSESTree.Literal).value),
      );
  }
}

export function parameterValue(frame: Frame, index: number): Value {
  if (frame.caller) return argumentOf(frame.caller, index);
  return intern(frame, index, () => {
    // Callbacks of `list.forEach` and `promise.then` receive what their receiver holds.
    const call = index === 0 && frame.outer ? callReceiving(frame.unit.node) : undefined;
    const receiver = call && receiverOf(call);
    if (receiver && frame.outer && unwrap(call.arguments[0] as Node) === frame.unit.node) {
      const method = methodOf(call);
      if (method === 'then') return memberOf(valueOf(receiver, frame.outer), RESOLVED);
      if (ITERATORS.has(method)) return memberOf(valueOf(receiver, frame.outer), ANY_ELEMENT);
    }
    return { kind: 'parameter', index, frame };
  });
}

/** The key that stands for what a promise resolves to. */
export const RESOLVED = '<resolved>';

export function moduleValue(specifier: string, { file }: Frame): Value {
  return intern(file.top, `module ${specifier}`, () => ({ kind: 'module', specifier, frame: file.top }));
}

function globalValue(name: string, { file }: Frame): Value {
  return name === 'undefined' ? UNDEFINED : intern(file.top, name, () => ({ kind: 'global', name }));
}

function importedValue(specifier: TSESTree.ImportClause, frame: Frame): Value {
  const module = moduleValue((specifier.parent as TSESTree.ImportDeclaration).source.value, frame);
  if (specifier.type === 'ImportNamespaceSpecifier') return module;
  return memberOf(module, specifier.type === 'ImportSpecifier' ? exportName(specifier.imported) : 'default');
}

export const exportName = (name: TSESTree.Identifier | TSESTree.StringLiteral): string =>
  name.type === 'Identifier' ? name.name : name.value;

function restSource(rest: TSESTree.RestElement, frame: Frame): Value {
  if (rest.parent.type === 'ObjectPattern') return valueOfPattern(rest.parent, frame);
  return (rest.parent.type as string) === 'ComponentDeclaration' ? parameterValue(frame, 0) : UNKNOWN;
}

function defaulted(given: Value, fallback: Value): Value {
  return given === UNDEFINED ? fallback : { kind: 'defaulted', given, fallback };
}

function computedKey(node: Node, frame: Frame): string | Value {
  const key = valueOf(node, frame);
  return key.kind === 'constant' ? String(key.constant) : key;
}

function intern(frame: Frame, key: unknown, create: () => Value): Value {
  let value = (frame.values ??= new Map()).get(key) as Value | undefined;
  if (!value) {
    frame.values.set(key, UNKNOWN); // ends cycles such as `const a = b, b = a`
    frame.values.set(key, (value = create()));
  }
  return value;
}

/** Whether the value is an import of the project's own, or the result of calling one. */
export function leavesFile(value: Value, depth = 0): boolean {
  const root = rootOf(value);
  if (root.kind === 'module') return !isKnownPackage(root.specifier);
  return isCallValue(root) && depth < 16 && leavesFile(calleeOf(root), depth + 1);
}
