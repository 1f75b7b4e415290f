import { firstOf } from '../../collections.ts';
import { COMPONENT_CLASSES } from '../../libraries/hooks.ts';
import {
  contains,
  isFunction,
  isOfType,
  lastName,
  methodOf,
  type Call,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../../syntax/ast.ts';
import { someNode } from '../../syntax/search.ts';
import { apiOfValue } from './api.ts';
import { framesWithin, type Frame, type Site } from './frame.ts';
import { contentsOf, functionsOf, soleOrigin } from './origins.ts';
import { perFile } from './source-file.ts';
import {
  UNKNOWN,
  calleeOf,
  isCallValue,
  isFunctionValue,
  memberOf,
  valueOf,
  type Expression,
  type Value,
} from './values.ts';

/** An object of a class, as `this` stands for it in the class's own code. */
export type Instance = Expression<TSESTree.ClassBody>;

/** A method, or the value that a field starts with. */
function declaredMember({ node, frame }: Instance, key: string): Value | undefined {
  return firstOf(node.body, (member) => {
    if (
      !isOfType(member, 'MethodDefinition', 'PropertyDefinition') ||
      member.static ||
      lastName(member.key) !== key ||
      !member.value
    )
      return undefined;
    if (member.type === 'MethodDefinition' && !isFunction(member.value)) return undefined;
    return member.type === 'MethodDefinition' && member.kind === 'get' ? UNKNOWN : valueOf(member.value, frame);
  });
}

/** The frames of all the functions in a class. */
export const framesOfClass = ({ node, frame }: Instance): Frame[] =>
  frame.unit.children.filter((unit) => contains(node, unit.node)).flatMap((unit) => framesWithin(frame.inner(unit)));

/** What the class's own code may put in a member. Binding a method to `this` in its place changes nothing. */
export function storedInMember(instance: Instance, key: string): Value[] {
  const member = memberOf(instance, key);
  const assigned = framesOfClass(instance).flatMap((frame) =>
    frame.unit.writes.flatMap((write) => {
      if (
        write.type !== 'AssignmentExpression' ||
        lastName(write.left) !== key ||
        valueOf(write.left, frame) !== member
      )
        return [];
      const value = valueOf(write.right, frame);
      return isCallValue(value) && calleeOf(value) === memberOf(member, 'bind') ? [] : value;
    }),
  );
  const declared = declaredMember(instance, key);
  return declared ? [declared, ...assigned] : assigned;
}

/** The functions that a call may run, methods of the project's classes included. */
export function methodsCalledAt(call: Site<Call>): Expression<FunctionNode>[] {
  return contentsOf(calleeOf(call)).flatMap((content) => {
    if (isFunctionValue(content)) return content;
    const instance = content.kind === 'member' && typeof content.key === 'string' && instanceOf(content.object);
    return instance ? functionsOf(memberOf(instance, content.key)) : [];
  });
}

/** The class behind `new Store()`, or behind `Store.getInstance()` where that makes one. */
export function instanceOf(object: Value): Instance | undefined {
  if (!isCallValue(object)) return undefined;
  const callee = soleOrigin(calleeOf(object));
  const made = object.node.type === 'NewExpression' ? callee : callee?.kind === 'member' ? callee.object : undefined;
  if (made?.kind !== 'expression' || !isOfType(made.node, 'ClassDeclaration', 'ClassExpression')) return undefined;
  const { body, id } = made.node;
  const makesOne = (member: Node): boolean =>
    member.type === 'MethodDefinition' &&
    member.static &&
    lastName(member.key) === methodOf(object.node) &&
    someNode(member, (part) => part.type === 'NewExpression' && lastName(part.callee) === id?.name);
  return made === callee || body.body.some(makesOne) ? (valueOf(body, made.frame) as Instance) : undefined;
}

/** The class components of a file. */
export const classComponentsOf = perFile((file): Instance[] => {
  const bodies = [...file.outline.units.keys()].flatMap(({ parent }) =>
    parent && isOfType(parent, 'MethodDefinition', 'PropertyDefinition') ? parent.parent : [],
  );
  return [...new Set(bodies)].flatMap((body) => {
    const frame = file.frameAt(body);
    const base = body.parent.superClass;
    return base && COMPONENT_CLASSES.has(apiOfValue(valueOf(base, frame))) ? (valueOf(body, frame) as Instance) : [];
  });
});
