import { lazy } from '../../src/collections.ts';
import { calleeLabel, calleeOrLabel, label, placeOf, quote, withArticle } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { guess, high, medium, proof, type Reason } from '../../src/engine/verdict.ts';
import { HOOKS_LINT_SUPPRESSION } from '../../src/libraries/conventions.ts';
import { isCompiled } from '../../src/model/react/compiled.ts';
import { nameOfFunction, rendererAround } from '../../src/model/react/components.ts';
import { nameOfProp } from '../../src/model/react/elements.ts';
import { isStoryDecorator, isTestCode } from '../../src/model/react/test-code.ts';
import { anyOf, fact, surely, type Answer } from '../../src/model/time/answers.ts';
import { creationOf, type Frame, type Site } from '../../src/model/values/frame.ts';
import { isMadeByPattern, remedyOtherThanMemo } from '../../src/reasons/fresh-values.ts';
import { nameOfCause } from '../../src/reasons/wording.ts';
import { endOf, startOf, unwrap } from '../../src/syntax/ast.ts';
import { someNode } from '../../src/syntax/search.ts';
import { mentionsProviders } from './filter.ts';
import { contextValueRepair } from './repairs.ts';
import { unstableValuesOf, type UnstableValue } from './unstable-values.ts';
import { wasteOf, type Waste } from './waste.ts';

const RERENDERS = 'so every consumer of the context re-renders whenever {{owner}} does{{occasion}}.{{consumer}}';

const REASONS: Reason<UnstableValue & { waste: () => Waste }>[] = [
  proof('compiled', 'React Compiler memoizes the value.', (unstable) => surely(isMemoizedByCompiler(unstable))),
  proof('test-code', 'The provider is part of a test or a story.', ({ owner }) => fact(isTestCode(owner))),
  guess(
    'may-be-compiled',
    'React Compiler is on, but may skip a component that reads a ref while rendering, has a `finally` block or disables a lint rule for hooks.',
    (unstable) => isMemoizedByCompiler(unstable) === 'unknown',
  ),
  guess('story-decorator', 'The function has the parameters of a decorator of stories.', ({ owner }) =>
    isStoryDecorator(owner),
  ),
  high(
    'defeats-memo',
    'The provider has state that the value does not use, and a memoized component below it reads the context.',
    ({ waste }) => waste().consumer,
  ),
  medium('new-value', 'The value is new on every render.'),
];

export default defineRule({
  name: 'no-unstable-context-value',
  description: 'Disallow context values that get a new identity on every render',
  recommended: 'warn',
  mentions: mentionsProviders,
  repairs: 'suggestions',
  editsKeepUpdates: true,
  messages: {
    fresh: {
      problem: `\`{{tag}}\` gets a new {{kind}} on every render ({{place}}), ${RERENDERS}`,
      remedy: '{{remedy}}',
    },
    defeated: {
      problem: `The memo for \`{{tag}}\` depends on {{aKind}} that is new on every render ({{place}}), ${RERENDERS}`,
      remedy: '{{remedy}}',
    },
    noDeps: {
      problem: `The memo for \`{{tag}}\` ({{place}}) has no dependency array, ${RERENDERS}`,
      remedy: 'Add a dependency array.',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const unstable of unstableValuesOf(file)) {
      const { owner, prop, provider, freshness } = unstable;
      const { site, kind, defeated } = freshness;
      const waste = lazy(() => wasteOf(unstable));
      const verdict = judge.verdictOn({ ...prop, node: nameOfProp(prop) }, REASONS, { ...unstable, waste });
      if (!verdict) continue;
      const { cause, consumer } = waste();
      const isInline = site.node === unwrap(prop.given);
      const at = label(
        { node: nameOfProp(prop), frame: prop.frame },
        isInline ? `a new ${kind} on every render` : 'changes on every render',
      );
      const created = isInline ? undefined : label(site, 'created anew here');
      const memo =
        defeated && defeated.node !== site.node
          ? calleeLabel(defeated, 'so this memo is re-created on every render')
          : undefined;
      const handed = provider.node === prop.node ? undefined : label(provider, 'handed to the provider here');
      yield {
        verdict,
        messageId: !defeated ? 'fresh' : defeated.node === site.node ? 'noDeps' : 'defeated',
        data: {
          tag: quote({ node: prop.tag, frame: prop.frame }),
          owner: componentName(owner),
          kind,
          aKind: withArticle(kind),
          place: placeOf(site, file),
          occasion: cause
            ? `, even when only ${nameOfCause(cause)} (${placeOf(cause, file)}) has caused that and the data is the same`
            : '',
          consumer: consumer
            ? ` That defeats the \`memo\` around ${componentName(consumer)} (${placeOf(creationOf(consumer) as Site, file)}).`
            : '',
          remedy: remedyFor(unstable),
        },
        at,
        related: [created, memo, handed],
        trace: [
          [cause && calleeOrLabel(cause, 'makes the provider render again')],
          [created],
          [memo],
          [at],
          [handed],
          [consumer && label(creationOf(consumer) as Site, 'renders again despite its memo')],
        ],
        detail: file.textOf(prop.tag),
        repairs: () => [contextValueRepair(unstable)],
      };
    }
  },
});

/** What a compiled hook returns is memoized too, whoever calls it. */
const isMemoizedByCompiler = ({ owner, freshness }: UnstableValue): Answer =>
  anyOf(
    [owner, rendererAround(freshness.site.frame) ?? owner].map((frame) =>
      !isCompiled(frame) ? 'no' : mayBeSkipped(frame) ? 'unknown' : 'yes',
    ),
  );

/** Whether a function has code or a comment for which the compiler may leave it as it is. */
const mayBeSkipped = ({ unit, file }: Frame): boolean =>
  file.outline.currents.some((node) => file.scopes.unitOf(node) === unit) ||
  someNode(unit.node, (node) => node.type === 'TryStatement' && node.finalizer !== null) ||
  HOOKS_LINT_SUPPRESSION.test(file.text.slice(startOf(unit.node), endOf(unit.node)));

function remedyFor({ owner, prop, freshness }: UnstableValue): string {
  const { site, defeated } = freshness;
  const maker = rendererAround(site.frame);
  const other = (defeated ?? isMadeByPattern(site)) ? remedyOtherThanMemo(site) : undefined;
  if (other) return other;
  // The dependency may be a memo itself, so the remedy names what defeats it.
  const culprit = `the ${freshness.kind} (${placeOf(site, owner.file)})`;
  if (defeated && maker && maker !== owner) return `Memoize ${culprit} where ${componentName(maker)} makes it.`;
  if (defeated) return `Memoize ${culprit}, or move it inside the memo that depends on it.`;
  if (owner.unit.node.parent?.type === 'MethodDefinition') return 'Keep it in state or in a field of the class.';
  if (maker && maker !== owner) return `Memoize it where ${componentName(maker)} makes it.`;
  if (prop.frame !== owner) return 'Move the provider into a component of its own, and memoize the value there.';
  return `Memoize it with \`${freshness.kind === 'function' ? 'useCallback' : 'useMemo'}\`.`;
}

function componentName({ unit: { node } }: Frame): string {
  const name = node.parent?.type === 'MethodDefinition' ? node.parent.parent.parent.id?.name : nameOfFunction(node);
  return name ? `\`${name}\`` : 'this component';
}
