import { firstOf, uniqueBy } from '../../collections.ts';
import { isOwnStableHandle } from '../../model/change/omissions.ts';
import { readsIn, type Read } from '../../model/react/reads.ts';
import { isEffectEvent } from '../../model/react/uses/effect-events.ts';
import { allocationOf } from '../../model/values/allocations.ts';
import { calleeApi, roleOf } from '../../model/values/api.ts';
import { Frame, type Site } from '../../model/values/frame.ts';
import { originsOf } from '../../model/values/origins.ts';
import { isCallValue, isFunctionValue, rootOf, valueOfBinding } from '../../model/values/values.ts';
import { callReceiving, contains, isFunction, startOf, unwrap, type Node, type TSESTree } from '../../syntax/ast.ts';
import type { Binding } from '../../syntax/scopes.ts';
import { dependencyPathOf, pathText } from '../dependencies.ts';
import { repair, replace, type Edit, type Repair } from '../edits.ts';
import { namesInCode } from '../names.ts';

const RULE = 'react-hooks/exhaustive-deps';
const ABOVE = /^[ \t]*(?:\/\/|\/\*)\s*eslint-disable-next-line\s+(.*?)\s*(?:\s--.*?)?(?:\*\/)?\s*$/;
const BESIDE = /[ \t]*(?:\/\/|\/\*)\s*eslint-disable-line\s+(.*?)\s*(?:\s--.*?)?(?:\*\/)?\s*$/;

/** The repair, and with it the removal of each comment on these arrays that it leaves with nothing to silence. */
export function withoutNeedlessComments(mend: Repair, arrays: Site<TSESTree.ArrayExpression>[]): Repair {
  const removals = uniqueBy(arrays, ({ node }) => node).flatMap((array) => {
    const removal = removalAt(array);
    return removal && satisfiesLint(array, mend.edits) ? removal : [];
  });
  return repair(mend.description, [mend.edits, removals]) ?? mend;
}

/** React's rule reports at the dependency array. A comment that names other rules too keeps those. */
function removalAt({ node, frame: { file } }: Site): Edit | undefined {
  const { lines } = file;
  const { line } = lines.positionOf(startOf(node));
  return firstOf([line - 1, line], (at) => {
    const match = at > 0 ? (at === line ? BESIDE : ABOVE).exec(lines.textOf(at)) : null;
    const [comment = '', list = ''] = match ?? [];
    const rules = list.split(/\s*,\s*/);
    if (!match || !rules.includes(RULE)) return undefined;
    const start = lines.offsetOf(at) + match.index;
    if (rules.length === 1)
      return replace({ start, end: at === line ? start + comment.length : lines.offsetOf(line) }, '');
    const listed = start + comment.indexOf(list);
    return replace({ start: listed, end: listed + list.length }, rules.filter((rule) => rule !== RULE).join(', '));
  });
}

/** Whether `exhaustive-deps` is sure to have no complaint about the array once the edits are made. */
function satisfiesLint({ node: array, frame: owner }: Site<TSESTree.ArrayExpression>, edits: Edit[]): boolean {
  const hook = callReceiving(array);
  const callback = hook?.arguments[hook.arguments.indexOf(array) - 1];
  if (!hook || !callback || !isFunction(callback)) return false;
  if (!array.elements.every((element) => element && isPlainDependency(element, owner))) return false;

  const textIn = (region: Node): string =>
    edits.flatMap((edit) => (contains(region, edit) ? edit.text.replace(/typeof \w+/g, '') : [])).join(',');
  const listed = [...(array.elements as Node[]).map((each) => pathText(unwrap(each))), ...textIn(array).split(',')]
    .map((path) => plainPath(path.trim()))
    .filter(Boolean);
  const isGone = ({ name }: Read): boolean =>
    edits.some(
      (edit) => contains(edit, name) && !namesInCode(edit.text.replace(/typeof \w+|\w+:/g, '')).includes(name.name),
    );
  const reads = readsIn({ node: callback, frame: owner }).filter(
    (read) => read.binding.unit === owner.unit && !isGone(read),
  );
  const pathOfRead = (read: Read): string => plainPath(pathText(dependencyPathOf(read)));
  const needed = reads.filter(({ binding }) => !isExempt(binding, owner)).map(pathOfRead);
  // React's rule knows a ref only if it comes straight from `useRef`.
  const refs = Array.from(textIn(callback).matchAll(/(\w+)\.current/g), ([, name = '']) => name).filter((name) => {
    const binding = owner.file.scopes.lookUp(name, callback);
    const declaration = new RegExp(`const ${name} = (?:\\w+\\.)?useRef\\b`);
    return binding ? !isExempt(binding, owner) : !edits.some(({ text }) => declaration.test(text));
  });
  const covers = (dependency: string, path: string): boolean => `${path}.`.startsWith(`${dependency}.`);
  // Only an effect may list more than it reads.
  const mayListMore = roleOf({ node: hook, frame: owner }) === undefined;
  return (
    [...needed, ...refs].every((path) => listed.some((dependency) => covers(dependency, path))) &&
    (mayListMore || listed.every((dependency) => reads.some((read) => covers(dependency, pathOfRead(read)))))
  );
}

const plainPath = (path: string): string => path.replaceAll('?.', '.');

/** A path from the component's own scope, to something that render does not plainly make anew. */
function isPlainDependency(element: Node, owner: Frame): boolean {
  const [read] = readsIn({ node: element, frame: owner });
  return (
    read?.binding.unit === owner.unit &&
    dependencyPathOf(read) === (element.type === 'ChainExpression' ? element.expression : element) &&
    !originsOf(read.value).some(
      (origin) => origin.kind === 'expression' && origin.frame === owner && allocationOf(origin),
    )
  );
}

/** What React's rule takes for unchanging: a setter, a ref, an Effect Event, or a function that reads only such. */
function isExempt(binding: Binding, owner: Frame): boolean {
  const isHandle = (each: Binding): boolean => {
    const value = valueOfBinding(each, owner);
    const hook = rootOf(value);
    if (!isCallValue(hook) || !calleeApi(hook)?.startsWith('react:')) return false;
    return isOwnStableHandle(each, owner) || isEffectEvent(hook);
  };
  const value = valueOfBinding(binding, owner);
  const isOwnFunction = isFunctionValue(value) && [value.node, value.node.parent].includes(binding.id.parent);
  return (
    isHandle(binding) ||
    (isOwnFunction && readsIn(value).every((read) => read.binding.unit !== owner.unit || isHandle(read.binding)))
  );
}
