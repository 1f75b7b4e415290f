import { append, firstOf } from '../collections.ts';
import { callReceiving, consumerOf, isFunction, keyOf, lastName, typeOf, type Node, type TSESTree } from './ast.ts';
import { isComponentParameter } from './outline.ts';

// Reads what type annotations say in so many words, within one file. This is evidence, not a type checker.

interface Annotated {
  typeAnnotation?: { typeAnnotation: Node } | null;
}

const annotationOn = (node: Node): Node | undefined => (node as Annotated).typeAnnotation?.typeAnnotation;

/** Babel 7 calls a type's arguments `typeParameters`. */
export function typeArgumentsOf(node: Node): Node[] {
  const { typeArguments, typeParameters } = node as Partial<
    Record<'typeArguments' | 'typeParameters', { params: Node[] } | null>
  >;
  return (typeArguments ?? typeParameters)?.params ?? [];
}

/** The written type of a declared name, followed through destructuring. */
export function declaredType(pattern: Node, program: TSESTree.Program): Node | undefined {
  const own = annotationOn(pattern);
  const { parent } = pattern;
  if (own || !parent) return own;
  if (parent.type === 'AssignmentPattern' || isComponentParameter(parent)) return declaredType(parent, program);
  if (parent.type === 'Property') return propertyType(declaredType(parent.parent, program), keyOf(parent), program);
  if (!isFunction(parent) || parent.params[0] !== pattern) return undefined;

  // `forwardRef<Handle, Props>(…)`, `memo<Props>(…)` and `const Name: FC<Props> = …`
  const wrapper = callReceiving(parent);
  if (wrapper) return typeArgumentsOf(wrapper)[lastName(wrapper.callee) === 'forwardRef' ? 1 : 0];
  const holder = consumerOf(parent);
  const componentType = holder.type === 'VariableDeclarator' ? annotationOn(holder.id) : undefined;
  return componentType && typeArgumentsOf(componentType)[0];
}

export function propertyType(
  type: Node | undefined,
  key: string | undefined,
  program: TSESTree.Program,
): Node | undefined {
  const member = membersOf(type, program).find(({ key: name }) => name && lastName(name) === key);
  return member && (member.value ?? annotationOn(member as Node));
}

type Member = Annotated & { type: string; key?: Node; value?: Node };

function membersOf(type: Node | undefined, program: TSESTree.Program, depth = 0): Member[] {
  if (!type || depth > 6) return [];
  const inside = (inner: Node | undefined): Member[] => membersOf(inner, program, depth + 1);
  if (type.type === 'TSTypeLiteral') return type.members as Member[];
  if (type.type === 'TSInterfaceDeclaration') return type.body.body as Member[];
  if (type.type === 'TSIntersectionType' || type.type === 'TSUnionType') return type.types.flatMap(inside);
  if (typeOf(type) === 'ObjectTypeAnnotation') return (type as unknown as { properties: Member[] }).properties;
  const name = typeName(type);
  if (/^(?:\$?Read[oO]nly|Partial|Required|PropsWithChildren)$/.test(name ?? ''))
    return inside(typeArgumentsOf(type)[0]);
  return name ? inside(definitionOf(name, program)) : [];
}

/** `RefObject` for `React.RefObject<T> | undefined`, and `Array` for `T[]`. */
export function typeName(type: Node | undefined): string | undefined {
  if (!type) return undefined;
  if (type.type === 'TSUnionType') return firstOf(type.types, typeName);
  if (type.type === 'TSArrayType' || typeOf(type) === 'ArrayTypeAnnotation') return 'Array';
  if (type.type !== 'TSTypeReference' && typeOf(type) !== 'GenericTypeAnnotation') return undefined;
  const { typeName: typescript, id: flow } = type as Partial<Record<'typeName' | 'id', Node & Record<string, Node>>>;
  const name = typescript ?? flow;
  return name && lastName(name.right ?? name.id ?? name);
}

function definitionOf(name: string, program: TSESTree.Program): Node | undefined {
  return firstOf(program.body, (statement) => {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (node?.type === 'TSInterfaceDeclaration') return node.id.name === name ? node : undefined;
    if (!node || !/TypeAlias/.test(node.type)) return undefined;
    const alias = node as TSESTree.TSTypeAliasDeclaration & { right?: Node };
    return alias.id.name === name ? (alias.right ?? alias.typeAnnotation) : undefined;
  });
}

const PRIMITIVE_TYPE =
  /^(?:TS(?:String|Number|Boolean|Null|Undefined)Keyword|TSLiteralType|(?:String|Number|Boolean)TypeAnnotation)$/;

export function isPrimitiveType(type: Node | undefined): boolean {
  return type?.type === 'TSUnionType' ? type.types.every(isPrimitiveType) : PRIMITIVE_TYPE.test(type?.type ?? '');
}

/** By name, the properties of objects and the members of types and interfaces, anywhere in a program. */
export function membersByName(program: Node): Map<string | undefined, Node[]> {
  const members = new Map<string | undefined, Node[]>();
  const visit = (node: Node | null): void => {
    if (typeof node?.type !== 'string') return;
    if (node.type === 'Property' || node.type === 'TSMethodSignature' || node.type === 'TSPropertySignature')
      append(members, lastName(node.key), node);
    for (const key in node) {
      const child = node[key as keyof Node] as Node | Node[] | null;
      if (key === 'parent' || key === 'tokens' || typeof child !== 'object') continue;
      if (Array.isArray(child)) child.forEach(visit);
      else visit(child);
    }
  };
  visit(program);
  return members;
}
