import { label, placeOf, quote } from '../../src/engine/labels.ts';
import { defineRule } from '../../src/engine/rule.ts';
import { nameOfProp } from '../../src/model/react/elements.ts';
import { isFunction } from '../../src/syntax/ast.ts';
import { REASONS, droppedRefsOf } from './dropped-refs.ts';
import { mentionsComponentRef } from './filter.ts';

export default defineRule({
  name: 'no-dropped-ref',
  description: 'Disallow giving a `ref` to a function component that never attaches it',
  recommended: 'error',
  mentions: mentionsComponentRef,
  messages: {
    'not-forwarded': {
      problem:
        '`{{component}}` ({{place}}) is a plain function component, and React {{version}} does not pass it a ref, so `{{ref}}` is never set.',
      remedy: 'Wrap `{{component}}` in `forwardRef` and attach the ref there.',
    },
    unused: {
      problem:
        '`{{component}}` ({{place}}) is given {{given}} but does nothing with it, so the ref never gets an element.',
      remedy: 'Inside `{{component}}`, pass the ref to an element.',
    },
  },
  reasons: REASONS,
  *check(file, judge) {
    for (const dropped of droppedRefsOf(file)) {
      const { prop, component, cause } = dropped;
      const { frame } = prop;
      const verdict = judge.verdictOn(prop, REASONS, dropped);
      if (!verdict) continue;

      yield {
        verdict,
        messageId: cause,
        data: {
          component: quote({ node: prop.tag, frame }),
          ref:
            isFunction(prop.given) || prop.node.type === 'JSXSpreadAttribute'
              ? 'ref'
              : quote({ node: prop.given, frame }),
          given: prop.node.type === 'JSXSpreadAttribute' ? 'a ref in the spread props' : 'a ref',
          place: placeOf(component, file),
          version: file.environment.versionOf('react') ?? '',
        },
        at: label({ node: nameOfProp(prop), frame }, 'passes a ref, which stays null'),
        related: [label(component, cause === 'unused' ? 'never uses the ref' : 'never receives the ref')],
        detail: file.textOf(prop.tag),
      };
    }
  },
});
