import { repair, replace, type Repair } from '../../src/edits/edits.ts';
import { ReactImports } from '../../src/edits/react-imports.ts';
import {
  allowsHookBefore,
  hasCommentBefore,
  insertBefore,
  removeStatement,
  topStatement,
} from '../../src/edits/statements.ts';
import { freshName, handlerName, indentAt, movedText, needsContextualType, styleOf } from '../../src/edits/style.ts';
import { COMPONENT_WRAPPER } from '../../src/libraries/conventions.ts';
import { familyOf } from '../../src/libraries/packages.ts';
import { capturesOf } from '../../src/model/change/captures.ts';
import { isComponentArgument, kindOf, nameOfFunction } from '../../src/model/react/components.ts';
import { readsIn, type Read } from '../../src/model/react/reads.ts';
import { calleeApi } from '../../src/model/values/api.ts';
import { creationOf, type Frame, type Site } from '../../src/model/values/frame.ts';
import { subscriptionAt } from '../../src/model/values/subscriptions.ts';
import { isFunctionValue } from '../../src/model/values/values.ts';
import { isAtLeast } from '../../src/project/versions.ts';
import { consumerOf, contains, isCall, lastName, unwrap, type Call } from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';
import { someName, someNode } from '../../src/syntax/search.ts';
import type { StaleRead } from './stale-reads.ts';

/** Moves the callback out of its effect and into `useEffectEvent`. */
export function effectEventRepair({ kept, renewal }: StaleRead): Repair | undefined {
  const { owner, effect, callback } = kept;
  const { file } = owner;
  const fn = callback.value;
  // React's own lint rule lets only React's effects use an Effect Event.
  const isPlainEffect =
    effect && renewal.hook.node === effect.call.node && calleeApi(effect.call)?.startsWith('react:');
  if (!isPlainEffect || !hasWorkingEffectEvents(owner) || !isFunctionValue(fn) || fn.frame.outer !== owner)
    return undefined;
  const statement = topStatement(effect.call.node, owner);
  if (
    !statement ||
    !allowsHookBefore(statement, owner) ||
    !contains(statement, fn.node) ||
    needsContextualType(fn.node, file)
  )
    return undefined;

  const reads = readsIn(fn);
  const usesEffectLocals =
    reads.some(({ binding }) => binding.unit === fn.frame.unit) ||
    file.scopes.referencesIn(fn.node).some((name) => file.scopes.bindingOf(name)?.unit === fn.frame.unit);
  // A memo that the callback goes through would stay as stale as it is.
  const hasOtherKeeper = capturesOf(kept).some(({ renewals }) =>
    renewals.some(({ hook }) => hook.node !== effect.call.node),
  );
  if (usesEffectLocals || hasOtherKeeper || reliesOnNarrowing(reads, fn)) return undefined;

  const holder = fn.node.type === 'FunctionDeclaration' ? fn.node : consumerOf(fn.node);
  const declaration = holder.type === 'VariableDeclarator' ? holder.parent : holder;
  const ownName = nameOfFunction(fn.node);
  const isDeclared = unwrap(callback.node) !== fn.node;
  if (isDeclared) {
    const isSimple =
      holder === fn.node ||
      (declaration.type === 'VariableDeclaration' &&
        declaration.declarations.length === 1 &&
        !declaration.declarations[0].id.typeAnnotation);
    const isUsedOutside = someNode(owner.unit.node, (node) => lastName(node) === ownName && !contains(statement, node));
    if (!ownName || !isSimple || hasCommentBefore(declaration, file) || isUsedOutside) return undefined;
  }
  const subscription = isCall(kept.node) ? subscriptionAt(kept as Site<Call>) : undefined;
  const name =
    isDeclared && ownName
      ? ownName
      : freshName(
          handlerName('on', subscription?.event?.value, kept.noun === 'interval' ? 'Tick' : 'Event'),
          owner.unit.node,
        );
  const imports = new ReactImports(owner);
  const line = `const ${name} = ${imports.nameFor('useEffectEvent')}(${movedText(fn.node, indentAt(statement, file), file)});`;
  return repair('Move the callback into `useEffectEvent`', [
    insertBefore(statement, [line], file),
    isDeclared ? removeStatement(declaration, file) : replace(fn.node, name),
    imports.edits(),
  ]);
}

/** On React 19.2 an Effect Event is stuck on the first render inside `memo` and `forwardRef`. */
function hasWorkingEffectEvents(owner: Frame): boolean {
  const { environment, program } = owner.file;
  const [react, native] = [environment.versionOf('react'), environment.versionOf('react-native')];
  const isOtherReact = program.body.some(
    (statement) =>
      statement.type === 'ImportDeclaration' &&
      statement.source.value !== 'react' &&
      familyOf(statement.source.value) === 'react',
  );
  if (isOtherReact || !isAtLeast(react, '19.2.0') || !isAtLeast(native, '0.83.0')) return false;
  // React Native ships its own reconciler, so there its version decides.
  if (native ? isAtLeast(native, '0.88.0') : isAtLeast(react, '19.3.0')) return true;
  return (
    kindOf(owner) === 'component' &&
    !isComponentArgument(owner.unit.node) &&
    !someName(program, (name) => COMPONENT_WRAPPER.test(name))
  );
}

/** Whether TypeScript knows more about a read than its declaration says, from a condition outside the function. */
export function reliesOnNarrowing(reads: Read[], fn: Site): boolean {
  if (!styleOf(fn.frame.file).isTypeScript) return false;
  const tests: Read[] = [];
  for (let site: Site | undefined = fn; site; site = creationOf(site.frame)) {
    const { node, frame } = site;
    tests.push(...guardsOf(node, frame.unit).flatMap(({ test }) => readsIn({ node: test, frame })));
  }
  return reads.some(({ binding }) => tests.some((test) => test.binding === binding));
}
