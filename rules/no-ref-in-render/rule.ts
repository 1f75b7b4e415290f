import { groupBy, lazy } from '../../src/collections.ts';
import { calleeLabel, label, placeOf, quote } from '../../src/engine/labels.ts';
import { defineRule, type Problem } from '../../src/engine/rule.ts';
import { inComponents, matches } from '../../src/engine/text-filters.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { dependencyListAround } from '../../src/model/values/flow.ts';
import { soleOrigin } from '../../src/model/values/origins.ts';
import { batchLabels } from '../../src/reasons/wording.ts';
import { closest, consumerOf, isOfType, isStatement, unwrap, type Node } from '../../src/syntax/ast.ts';
import { REASONS } from './reasons.ts';
import type { RefChange } from './ref-changes.ts';
import { renderAccessesOf, type RenderAccess } from './render-access.ts';
import { occasionOfAccess } from './renders.ts';
import { stateRepair } from './repairs.ts';

const CHANGE_LABELS: Record<RefChange['kind'], string> = {
  attached: 'React sets it here, after rendering',
  written: 'changed here, which causes no render',

  passed: 'handed out here, to be changed at any time',
  received: 'comes from outside, and may change at any time',
};

export default defineRule({
  name: 'no-ref-in-render',
  description: 'Disallow reading a ref that can change while rendering',
  recommended: 'warn',
  mentions: inComponents(matches(/\bcurrent\b/)),
  options: { checkWrites: false },
  repairs: 'suggestions',
  messages: {
    attached: {
      problem:
        '`{{ref}}.current` is read during render, but React attaches it afterwards ({{place}}): it is null on the first render, and setting it causes no render.',
      remedy: 'Keep the element in state with a callback ref (`ref={setElement}`), or read it in an effect.',
    },
    written: {
      problem:
        '`{{ref}}.current` is read during render, but changing it ({{place}}) causes no render, so {{result}} until the next render.',
      remedy: 'Keep the value in state.',
    },
    constant: {
      problem:
        '`{{ref}}.current` is rendered, but changing a ref causes no render, so the screen would keep the old value.',
      remedy: 'Keep the value in state.',
    },
    shared: {
      problem:
        '`{{ref}}.current` is read during render, but other code can change it ({{place}}) without causing a render.',
      remedy: 'Read it in an effect or a handler, or keep the value in state.',
    },
    dependency: {
      problem:
        '`{{ref}}.current` in a dependency array is read during render, so a change to it ({{place}}) is noticed late or never.',
      remedy: 'Keep the value in state (for an element, with a callback ref) and depend on that.',
    },
    update: {
      problem:
        '`{{ref}}.current` is updated from its own value during render, so it counts every render attempt, also those that React repeats or discards.',
      remedy: 'Update it in an effect or a handler.',
    },
    write: {
      problem: '`{{ref}}.current` is written during render, so a render that React discards still changes it.',
      remedy: 'Write it in an effect.',
    },
  },
  reasons: REASONS,
  *check(file, judge, { checkWrites }) {
    // `box.current && box.current.id` is one mistake.
    const together = groupBy(renderAccessesOf(file), ({ node }) => statementOf(node));
    const alike = [...together.values()].flatMap((group) => [...groupBy(group, ({ kind }) => kind).values()]);
    for (const group of alike.flatMap((accesses) => [...groupBy(accesses, ({ ref }) => ref).values()])) {
      const access = group[0] as RenderAccess;
      const { node, frame, kind, ref } = access;
      const best =
        (kind !== 'write' || checkWrites) &&
        judge.bestOf(
          REASONS,
          group.map((each) => ({ ...each, occasion: lazy(() => occasionOfAccess(each, judge)) })),
          () => access,
        );
      if (!best) continue;
      const {
        candidate: { change, occasion },
        verdict,
      } = best;
      const holder = node.type === 'MemberExpression' ? node.object : consumerOf(node.parent);
      const declaration = soleOrigin(ref);
      const at = label(access, kind === 'read' ? 'read while rendering' : 'changed while rendering');
      const created = declaration && isRefHook(declaration) ? calleeLabel(declaration, 'ref created here') : undefined;
      const changed = change && label(change, CHANGE_LABELS[change.kind]);
      yield {
        verdict,
        messageId: kind === 'read' ? readMessage({ ...access, change }) : kind,
        data: {
          ref:
            holder.type === 'VariableDeclarator' && holder.init
              ? quote({ node: holder.init, frame })
              : node.type === 'Property'
                ? 'ref'
                : quote({ node: holder, frame }),
          place: placeOf(change ?? access, file),
          result: verdict.level === 'high' ? 'the screen shows the old value' : 'the result is stale',
        },
        at,
        related: [created, changed],
        trace: [[created], [at], change?.kind === 'written' ? batchLabels(occasion()?.story) : [], [changed]],
        problem: problemOfRef(access),
        repairs: () => [verdict.level !== 'low' && kind === 'read' ? stateRepair(access) : undefined],
      };
    }
  },
});

function readMessage({ node, change }: RenderAccess): 'dependency' | 'attached' | 'written' | 'constant' | 'shared' {
  if (dependencyListAround(node)) return 'dependency';
  return change?.kind === 'passed' || change?.kind === 'received' ? 'shared' : (change?.kind ?? 'constant');
}

const statementOf = (node: Node): Node =>
  !node.parent || isOfType(node.parent, 'BlockStatement', 'SwitchCase', 'Program') ? node : statementOf(node.parent);

/** A ref with all its reads. One that comes from elsewhere goes by the name that it has here. */
function problemOfRef({ ref, node, frame }: RenderAccess): Problem | undefined {
  const { file } = frame;
  const hook = soleOrigin(ref);
  if (hook && isRefHook(hook) && hook.frame.file === file && !hook.frame.caller)
    return { cause: hook.node, commentAt: closest(hook.node, isStatement) };
  const holder = node.type === 'MemberExpression' ? unwrap(node.object) : undefined;
  const id = holder?.type === 'Identifier' ? file.scopes.bindingOf(holder)?.id : undefined;
  if (id) return { cause: id, commentAt: closest(id, isStatement) ?? id };
  const first = renderAccessesOf(file).find((other) => other.ref === ref);
  return first && { cause: first.node };
}
