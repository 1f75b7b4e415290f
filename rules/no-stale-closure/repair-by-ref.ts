import { firstOf } from '../../src/collections.ts';
import { repair, replace, type Edit, type Repair } from '../../src/edits/edits.ts';
import { ReactImports } from '../../src/edits/react-imports.ts';
import { allowsHookBefore, insertAfter, insertBefore, replaceName, topStatement } from '../../src/edits/statements.ts';
import { freshName, styleOf } from '../../src/edits/style.ts';
import { bodiesOf, effectsOf } from '../../src/model/react/effects.ts';
import { runsInRender } from '../../src/model/react/execution.ts';
import type { Read } from '../../src/model/react/reads.ts';
import type { KeptCallback } from '../../src/model/resources/kept-callbacks.ts';
import { hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import { accessesTo } from '../../src/model/values/flow.ts';
import type { Frame } from '../../src/model/values/frame.ts';
import { argumentOf, valueOf } from '../../src/model/values/values.ts';
import { consumerOf, contains, endOf, invocationOf, lastName, startOf, unwrap, writeTo } from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';
import type { Binding } from '../../src/syntax/scopes.ts';
import { reliesOnNarrowing } from './repair-by-effect-event.ts';
import type { StaleRead } from './stale-reads.ts';

/** Reads the value through a ref that an effect keeps up to date. */
export function latestRefRepair({ kept, read, reads }: StaleRead): Repair | undefined {
  const { owner, effect, callback } = kept;
  const { file } = owner;
  const { binding } = read;
  if (file.scopes.assignmentsTo(binding).length > 0 || !reads.every((each) => canGoThroughRef(each, kept)))
    return undefined;

  const imports = new ReactImports(owner);
  const existing = existingLatestRef(read, owner);
  const ref = existing ?? freshName(`${binding.name}Ref`, owner.unit.node);
  const lines = existing
    ? []
    : [
        `const ${ref} = ${imports.nameFor('useRef')}(${binding.name});`,
        `${imports.nameFor('useEffect')}(() => {`,
        `\t${ref}.current = ${binding.name};`,
        '});',
      ];

  const uses = reads.map(({ node, name }) => {
    if (node !== unwrap(callback.node)) return replaceName(name, `${ref}.current`);
    // The value is the listener itself. Wrapping it would defeat a removal that names it too.
    const isNamedAgain =
      file.scopes.referencesTo(binding).filter((use) => effect && contains(effect.call.node, use)).length > 1;
    const type = styleOf(file).isTypeScript ? `: Parameters<typeof ${file.textOf(node)}>` : '';
    const target = `${ref}.current${file.text.slice(endOf(name), endOf(node))}`;
    return isNamedAgain || target.includes('?') ? undefined : replace(node, `(...args${type}) => ${target}(...args)`);
  });
  const setUp = existing ? [] : placeHooks(lines, binding, reads, owner);
  return repair(`Read \`${binding.name}\` from a ref that is kept up to date`, [setUp, ...uses, imports.edits()]);
}

function canGoThroughRef(read: Read, { owner }: KeptCallback): boolean {
  const frame = owner.at(read.name);
  // Code that render runs too must go on seeing this render's value.
  if (read.name.type !== 'Identifier' || runsInRender(frame.unit, owner)) return false;
  return (
    !reliesOnNarrowing([read], { node: frame.unit.node, frame: frame.outer ?? owner }) &&
    !isNarrowedInSetup(read, frame)
  );
}

const isNarrowedInSetup = (read: Read, frame: Frame): boolean =>
  read.usage === 'call' && !invocationOf(read.node) && reliesOnNarrowing([read], { node: read.node, frame });

/** Before the first statement that needs the ref, or straight after the value if that is declared later. */
function placeHooks(lines: string[], binding: Binding, reads: Read[], owner: Frame): Edit | undefined {
  const [first] = reads.map(({ name }) => name).sort((a, b) => startOf(a) - startOf(b));
  const user = first && topStatement(first, owner);
  const declaration = topStatement(binding.id, owner);
  if (!user || (declaration && declaration.type !== 'VariableDeclaration')) return undefined;
  if (declaration && startOf(declaration) >= startOf(user)) {
    return allowsHookBefore(declaration, owner) ? insertAfter(declaration, lines, owner.file) : undefined;
  }
  return allowsHookBefore(user, owner) ? insertBefore(user, lines, owner.file) : undefined;
}

/** A ref of this component that is given the value after every render, and nothing else. */
function existingLatestRef({ name }: Read, owner: Frame): string | undefined {
  const value = valueOf(name, owner);
  return firstOf(hookCallsIn(owner), (hook) => {
    const holder = consumerOf(hook.node);
    if (roleOf(hook) !== 'ref' || argumentOf(hook, 0) !== value || holder.type !== 'VariableDeclarator')
      return undefined;
    const writes = accessesTo(hook, 'current').flatMap((access) => writeTo(access) ?? []);
    const [write] = writes;
    if (writes.length !== 1 || write?.type !== 'AssignmentExpression' || valueOf(write.right, owner) !== value)
      return undefined;
    const { unit } = owner.at(write);
    const updater = effectsOf(owner.file).find((effect) => bodiesOf(effect)[0]?.unit === unit)?.deps;
    const isKeptUp =
      unit === owner.unit ||
      updater?.kind === 'every-render' ||
      (updater?.kind === 'list' && updater.values.includes(value));
    const ref = lastName(holder.id);
    const isVisible = ref && owner.file.scopes.lookUp(ref, name)?.id === holder.id;
    return isKeptUp && isVisible && guardsOf(write, unit).length === 0 ? ref : undefined;
  });
}
