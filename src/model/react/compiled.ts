import { COMPONENT_NAME } from '../../libraries/conventions.ts';
import { isFunction, isHookName, type Node } from '../../syntax/ast.ts';
import type { Frame } from '../values/frame.ts';
import { isComponentArgument, nameOfFunction } from './components.ts';

const OPT_OUTS = ['use no memo', 'use no forget'];
const OPT_INS = ['use memo', 'use forget'];

/** Whether React Compiler memoises what this component or hook creates. */
export function isCompiled({ unit, file }: Frame): boolean {
  const { node } = unit;
  if (!isFunction(node) || node.parent.type === 'MethodDefinition') return false;
  const own = node.body.type === 'BlockStatement' ? directivesIn(node.body.body) : [];
  if ([...own, ...directivesIn(file.program.body)].some((directive) => OPT_OUTS.includes(directive))) return false;
  const mode = file.environment.compilerMode();
  // Nobody writes the directive without having the compiler somewhere.
  if (own.some((directive) => OPT_INS.includes(directive))) return mode !== 'off';
  const name = nameOfFunction(node) ?? '';
  return mode === 'on' && (COMPONENT_NAME.test(name) || isHookName(name) || isComponentArgument(node));
}

function directivesIn(statements: Node[]): string[] {
  const directives: string[] = [];
  for (const statement of statements) {
    if (statement.type !== 'ExpressionStatement' || !statement.directive) break;
    directives.push(statement.directive);
  }
  return directives;
}
