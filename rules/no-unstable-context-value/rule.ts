import { calleeLabel, calleeOrLabel, label, placeOf, quote, withArticle } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { causeIn } from '../../src/engine/trigger-labels.ts';
import { isCompiled } from '../../src/model/react/compiled.ts';
import { nameOfFunction, rendererAround } from '../../src/model/react/components.ts';
import { nameOfProp } from '../../src/model/react/elements.ts';
import { isStoryDecorator, isTestCode } from '../../src/model/react/test-code.ts';
import type { Frame } from '../../src/model/values/frame.ts';
import { unwrap } from '../../src/syntax/ast.ts';
import { mentionsProviders } from './filter.ts';
import { contextValueRepair } from './repairs.ts';
import { needlessRenderOf, unstableValuesOf, type UnstableValue } from './unstable-values.ts';

const RERENDERS = 'so every consumer of the context renders again whenever {{owner}} does{{occasion}}.';

export default defineRule({
  name: 'no-unstable-context-value',
  description: 'Disallow context values that get a new identity on every render',
  recommended: 'warn',
  mentions: mentionsProviders,
  repairs: 'suggestions',
  messages: {
    fresh: {
      problem: `\`{{tag}}\` gets a new {{kind}} on every render ({{place}}), ${RERENDERS}`,
      remedy: '{{remedy}}',
    },
    defeated: {
      problem: `The memo for \`{{tag}}\` depends on {{aKind}} that is new on every render ({{place}}), ${RERENDERS}`,
      remedy: 'Memoise that dependency, or move it inside the memo.',
    },
    noDeps: {
      problem: `The memo for \`{{tag}}\` ({{place}}) has no dependency array, ${RERENDERS}`,
      remedy: 'Add one.',
    },
  },
  *check(file) {
    for (const unstable of unstableValuesOf(file)) {
      const { owner, prop, provider, freshness } = unstable;
      const { site, kind, defeated } = freshness;
      // What a compiled hook returns is memoised too, whoever calls it.
      if (
        isTestCode(owner) ||
        isStoryDecorator(owner) ||
        isCompiled(owner) ||
        isCompiled(rendererAround(site.frame) ?? owner)
      )
        continue;
      const cause = needlessRenderOf(unstable);
      const isInline = site.node === unwrap(prop.given);
      const at = label(
        { node: nameOfProp(prop), frame: prop.frame },
        isInline ? `a new ${kind} on every render` : 'changes on every render',
      );
      const created = isInline ? undefined : label(site, 'created anew here');
      const memo =
        defeated && defeated.node !== site.node ? calleeLabel(defeated, 'so this memo never holds') : undefined;
      const handed = provider.node === prop.node ? undefined : label(provider, 'handed to the provider here');
      yield {
        messageId: !defeated ? 'fresh' : defeated.node === site.node ? 'noDeps' : 'defeated',
        data: {
          tag: quote({ node: prop.tag, frame: prop.frame }),
          owner: componentName(owner),
          kind,
          aKind: withArticle(kind),
          place: placeOf(site, file),
          occasion: cause ? `, as for ${causeIn(cause, file)}, which the value does not use` : '',
          remedy: remedyFor(unstable),
        },
        at,
        related: [created, memo, handed],
        trace: [[cause && calleeOrLabel(cause, 'makes the provider render again')], [created], [memo], [at], [handed]],
        detail: file.textOf(prop.tag),
        repairs: () => [contextValueRepair(unstable)],
      };
    }
  },
});

function remedyFor({ owner, prop, freshness }: UnstableValue): string {
  if (owner.unit.node.parent?.type === 'MethodDefinition') return 'Keep it in state or in a field of the class.';
  const maker = rendererAround(freshness.site.frame);
  if (maker && maker !== owner && !freshness.defeated) return `Memoise it where ${componentName(maker)} makes it.`;
  if (prop.frame !== owner) return 'Move the provider into a component of its own, and memoise the value there.';
  return `Memoise it with \`${freshness.kind === 'function' ? 'useCallback' : 'useMemo'}\`.`;
}

function componentName({ unit: { node } }: Frame): string {
  const name = node.parent?.type === 'MethodDefinition' ? node.parent.parent.parent.id?.name : nameOfFunction(node);
  return name ? `\`${name}\`` : 'this component';
}
