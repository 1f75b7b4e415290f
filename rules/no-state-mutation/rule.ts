import { uniqueBy } from '../../src/collections.ts';
import { calleeLabel, label, placeOf, quote, quoteCallee } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { isCall, targetOf, type Write } from '../../src/syntax/ast.ts';
import { mentionsMutation } from './filter.ts';
import { mutationsOf } from './mutations.ts';
import { otherMutationsOf } from './other-states.ts';
import { REASONS } from './reasons.ts';
import { copyRepair } from './repairs.ts';

export default defineRule({
  name: 'no-state-mutation',
  description: 'Disallow changing state or props in place where React misses the change',
  recommended: 'error',
  mentions: mentionsMutation,
  repairs: 'suggestions',
  messages: {
    sameObject: {
      problem:
        '`{{object}}` is changed in place and `{{setter}}` ({{place}}) gets the same object back, so React sees no change, and skips the render, memos and effects that depend on it.',
      remedy: 'Set a changed copy instead.',
    },
    state: {
      problem:
        '`{{object}}` is state and is changed in place, so React does not notice, and the screen keeps the old value.',
      remedy: 'Pass a changed copy to its setter.',
    },
    reducer: {
      problem:
        '`{{object}}` is changed in place and the reducer returns the same state, so React sees no change and skips the render.',
      remedy: 'Return a changed copy.',
    },
    store: {
      problem:
        '`{{object}}` is changed in place and `{{setter}}` ({{place}}) gets the same state back, so the components that use the store do not re-render.',
      remedy: 'Return the changed fields as new objects.',
    },
    'this.state': {
      problem: '`{{object}}` is assigned to directly, so React does not notice, and the screen keeps the old value.',
      remedy: 'Use `this.setState`.',
    },
    props: {
      problem:
        'The props object `{{object}}` is changed, which throws in development, where React freezes it, and is lost at the next render.',
      remedy: 'Use a local variable or state.',
    },
    prop: {
      problem:
        '`{{object}}` is a prop and is changed in place, so neither this component nor its parent renders the change.',
      remedy: 'Have the parent set a changed copy.',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const mutation of uniqueBy(
      [...mutationsOf(file), ...otherMutationsOf(file)],
      ({ update, site }) => (update ?? site).node,
    )) {
      const { site, object, of, declaration, update } = mutation;
      const verdict = judge.verdictOn(site, REASONS, mutation);
      if (!verdict) continue;

      const { node, frame } = site;
      yield {
        verdict,
        messageId: update && of === 'state' ? 'sameObject' : of,
        data: {
          object: quote(object),
          setter: update ? quoteCallee(update) : '',
          place: placeOf(update ?? site, file),
        },
        at: isCall(node)
          ? calleeLabel({ node, frame }, 'changed in place')
          : label({ node: targetOf(node as Write), frame }, 'changed in place'),
        related: [
          label(declaration, of === 'prop' || of === 'props' ? 'received here' : 'state declared here'),
          update && calleeLabel(update, 'gets the same object'),
        ],
        repairs: () => [copyRepair(mutation)],
      };
    }
  },
});
