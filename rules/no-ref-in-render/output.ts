import { INITIAL_PROP } from '../../src/libraries/conventions.ts';
import { kindOf } from '../../src/model/react/components.ts';
import { stackOf, type Step } from '../../src/model/react/execution.ts';
import { isLogged } from '../../src/model/react/reads.ts';
import { roleOf } from '../../src/model/values/api.ts';
import { usesOfFunction } from '../../src/model/values/flow.ts';
import type { Site } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import {
  consumerOf,
  contains,
  isFunction,
  isStatement,
  keyOf,
  lastName,
  targetOf,
  type Call,
  type Node,
} from '../../src/syntax/ast.ts';
import type { Unit } from '../../src/syntax/outline.ts';
import { namesIn } from '../../src/syntax/scopes.ts';

/** Whether what a read gives decides what its component draws or its hook returns, or what a handler of it does. */
export const decidesOutput = (read: Step): boolean => new Influence(read).reaches(read.node);

class Influence {
  private readonly seen = new Set<Node>();
  private readonly file: SourceFile;
  private readonly stack: Step[];

  constructor(read: Step) {
    this.file = read.frame.file;
    this.stack = stackOf(read);
  }

  reaches(node: Node): boolean {
    const { parent } = node;
    if (!parent || this.seen.has(node)) return false;
    this.seen.add(node);
    if (isFunction(parent)) return this.isReturnedFrom(parent);
    switch (parent.type) {
      case 'JSXAttribute':
        return !INITIAL_PROP.test(lastName(parent.name) ?? '');
      case 'JSXElement':
      case 'JSXFragment':
      case 'JSXSpreadAttribute':
        return true;
      case 'ReturnStatement':
        return this.isReturnedFrom(this.file.scopes.unitOf(parent).node);
      case 'VariableDeclarator':
        return this.throughNames(parent.id);
      case 'ObjectPattern':
        return this.throughNames(node);
      case 'AssignmentExpression':
        return parent.right === node && this.throughNames(parent.left);
      case 'IfStatement':
      case 'SwitchStatement':
        return this.isDecisive(parent);
      case 'Property':
        return !INITIAL_PROP.test(keyOf(parent) ?? '') && this.reaches(parent);
      case 'CallExpression':
        return this.passesThrough({ node: parent, frame: this.file.frameAt(parent) }, node) && this.reaches(parent);
      default:
        return !isStatement(parent) && this.reaches(parent);
    }
  }

  /** An initial value is used once, and a log line shows nothing. */
  private passesThrough(call: Site<Call>, argument: Node): boolean {
    const role = roleOf(call);
    return role !== 'ref' && role !== 'state' && role !== 'reducer' && !isLogged({ ...call, node: argument });
  }

  private throughNames(pattern: Node): boolean {
    return namesIn(pattern).some((id) => {
      const binding = this.file.scopes.bindingNamedBy(id);
      return (
        binding !== undefined &&
        this.file.scopes.referencesTo(binding).some((name) => this.reaches(name) || this.isInHandler(name))
      );
    });
  }

  private isInHandler(name: Node): boolean {
    const { node } = this.file.scopes.unitOf(name);
    return isFunction(node) && usesOfFunction(node, this.file).some((use) => consumerOf(use).type === 'JSXAttribute');
  }

  private isReturnedFrom(fn: Node): boolean {
    const frame = this.file.homeOf(this.file.outline.units.get(fn) as Unit);
    if (kindOf(frame)) return true;
    const call = this.stack.find((step) => step.frame.unit === frame.unit)?.run.from?.node;
    return call ? this.reaches(call) : this.reaches(fn);
  }

  /** A branch that returns, or assigns something that is drawn. */
  private isDecisive(branching: Node): boolean {
    const { returns, writes, node } = this.file.scopes.unitOf(branching);
    if (returns.some((exit) => contains(branching, exit))) return this.isReturnedFrom(node);
    return writes.some((write) => contains(branching, write) && this.throughNames(targetOf(write)));
  }
}
