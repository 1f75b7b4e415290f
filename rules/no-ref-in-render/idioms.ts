import { kindOf } from '../../src/model/react/components.ts';
import { bodiesOf, effectsOf, type Effect } from '../../src/model/react/effects.ts';
import { initialUseOf } from '../../src/model/react/initial-values.ts';
import { stateSetAt } from '../../src/model/react/state.ts';
import { conditionsAt, contradict } from '../../src/model/time/conditions.ts';
import { guardReadsAt } from '../../src/model/time/flags.ts';
import { callsOf, immediateRuns, runsInRender, stackOf } from '../../src/model/time/runs.ts';
import { dependencyListAround } from '../../src/model/values/flow.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { functionsOf, returnedBy } from '../../src/model/values/origins.ts';
import { isNode, pathOf, valueOf, type Value } from '../../src/model/values/values.ts';
import { accessOn, consumerOf, contains, isPath, unwrap, wrapped } from '../../src/syntax/ast.ts';
import { guardsOf } from '../../src/syntax/control-flow.ts';
import { readsCurrent } from '../../src/syntax/search.ts';
import type { RenderAccess } from './render-access.ts';

// The idioms in which a ref is meant to lag behind, known by their shape.

/** The effect whose own function makes a write, or whose cleanup does. */
const effectRunning = ({ node, frame }: Site): Effect | undefined =>
  effectsOf(frame.file).find(
    (effect) =>
      contains(effect.call.node, node) &&
      bodiesOf(effect).some(
        (body) =>
          body.unit === frame.unit ||
          returnedBy(body)
            .flatMap(functionsOf)
            .some((cleanup) => cleanup.node === frame.unit.node),
      ),
  );

/** `useEffect(() => { before.current = value; })`, a mounted flag, a count of renders, or a cleanup's reset. */
export function holdsPreviousValue({ change, owner }: RenderAccess): boolean {
  const effect = change?.kind === 'written' && effectRunning(change);
  if (!effect) return false;
  const { node, frame } = change;
  if (frame.outer?.unit !== effect.owner.unit) return true;
  if (node.type !== 'AssignmentExpression' || node.operator !== '=') return effect.deps.kind === 'every-render';
  const written = valueOf(node.right, frame);
  if (written.kind === 'constant') return typeof written.constant === 'boolean' && runsOnEachMount(effect, change);
  return (
    isPath(unwrap(node.right)) &&
    (effect.deps.kind === 'every-render' || kindOf(effect.owner) === 'hook' || isUsedInRender(written, owner))
  );
}

const runsOnEachMount = ({ deps }: Effect, { node, frame }: Site): boolean =>
  (deps.kind !== 'list' || deps.values.length === 0) &&
  guardsOf(node, frame.unit).every(({ test }) => readsCurrent(test));

/** A render that uses only the ref, and never the value that goes into it, compares nothing. It merely lags. */
const isUsedInRender = (value: Value, owner: Frame): boolean =>
  owner.file.scopes.referencesIn(owner.unit.node).some((name) => {
    const site = { node: name, frame: owner.at(name) };
    const isRead = [name, accessOn(name) ?? name].some((node) => valueOf(node, site.frame) === value);
    return isRead && runsInRender(site.frame.unit, owner) && !dependencyListAround(name) && !initialUseOf(site);
  });

/** `value ?? last.current`, or a ref that is written under a condition and read only under its opposite. */
export function holdsLastKnownValue({ node, frame, change }: RenderAccess): boolean {
  if (change?.kind !== 'written') return false;
  const choice = consumerOf(node);
  if (
    choice.type === 'LogicalExpression' &&
    choice.operator !== '&&' &&
    choice.right === wrapped(node) &&
    effectRunning(change)
  )
    return true;
  return contradict(conditionsAt(change), conditionsAt({ node, frame }));
}

/** `height.current = next; update();`, where render calls `update` too. */
export function isCheckedByWriter(access: RenderAccess): boolean {
  const { change } = access;
  const readers = stackOf(access).flatMap(({ frame, run }) => (run.from ? frame.unit : []));
  return (
    change?.kind === 'written' &&
    readers.length > 0 &&
    callsOf(immediateRuns(change.frame)).some((call) => readers.includes(call.frame.unit) && stateSetAt(call))
  );
}

/** `this.state.isOpen && <Menu anchor={this.button.current} />` */
export const isOpenedByClassState = (access: RenderAccess): boolean =>
  access.change?.kind === 'attached' &&
  guardReadsAt(access).some(({ node, frame }) => {
    const { root, keys } = pathOf(valueOf(node, frame));
    return (
      isNode(root, 'ClassBody') &&
      keys[0] === 'state' &&
      !guardReadsAt(access.change as Site).some((own) => own.node === node)
    );
  });
