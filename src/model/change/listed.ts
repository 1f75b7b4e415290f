import { consumerOf, isOfType, type Node } from '../../syntax/ast.ts';
import { depsOf } from '../react/effects.ts';
import { isProps, readsIn, subjectOf } from '../react/reads.ts';
import { memoAllocates } from '../time/terms/expressions.ts';
import { calleeApi, roleOf } from '../values/api.ts';
import { originsOf } from '../values/origins.ts';
import { MAX_KEYS, isCallValue, isNode, pathOf, prefixesOf, withPath, type Value } from '../values/values.ts';

/** Values whose change replaces a callback, or a whole component, and all that is sure to change them. */
export class Listed {
  private readonly listed = new Set<Value>();
  private readonly wholes = new Set<Value>();
  private readonly inputs = new Set<Value>();

  constructor(values: Value[]) {
    for (const value of values) this.add(value, this.listed);
  }

  get values(): Value[] {
    return [...this.listed];
  }

  covers(value: Value): boolean {
    return prefixesOf(value).some((prefix) => this.listed.has(prefix));
  }

  /** `[user.id]` lists a part of `user`. */
  hasPartOf(value: Value): boolean {
    return !isProps(value) && this.wholes.has(value);
  }

  /** `[keyOf(filter)]` lists a result of `filter`, which may stay the same when `filter` changes. */
  hasResultOf(value: Value): boolean {
    return this.inputs.size > 0 && prefixesOf(value).some((prefix) => this.inputs.has(prefix));
  }

  private add(dep: Value, set: Set<Value>): void {
    const { root, keys } = pathOf(dep);
    if (set.has(dep) || dep.kind === 'constant' || keys.length > MAX_KEYS) return;
    set.add(dep);
    for (const prefix of prefixesOf(dep).slice(1)) this.wholes.add(prefix);
    const origins = originsOf(dep);
    for (const origin of origins) this.add(origin, origins.length === 1 ? set : this.inputs);
    if (root.kind === 'defaulted') this.add(withPath(root.given, keys), set);
    const call = isCallValue(dep) ? dep : undefined;
    const role = call && roleOf(call);
    if (call && (role === 'memo' || role === 'callback')) {
      const deps = depsOf(call);
      const follows = role === 'callback' || memoAllocates(call);
      for (const inner of deps.kind === 'list' ? deps.values : []) this.add(inner, follows ? set : this.inputs);
    } else if (dep.kind === 'expression' && ((call && !role) || isNode(dep, 'TemplateLiteral'))) {
      const isText = !call || calleeApi(call) === 'global:JSON.stringify';
      for (const read of readsIn(dep))
        this.add(subjectOf(read), isText && goesWholeInto(dep.node, read.node) ? set : this.inputs);
    }
  }
}

/** Whether nothing but literals stands between a value and the text that is made of it. */
function goesWholeInto(text: Node, node: Node): boolean {
  const consumer = consumerOf(node);
  const isLiteral = isOfType(
    consumer,
    'ArrayExpression',
    'ObjectExpression',
    'Property',
    'SpreadElement',
    'TemplateLiteral',
  );
  return (
    consumer === text ||
    ((isLiteral || (consumer.type === 'LogicalExpression' && consumer.operator !== '&&')) &&
      goesWholeInto(text, consumer))
  );
}
