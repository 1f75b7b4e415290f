import noAsyncEffect from './no-async-effect.ts';
import noLeakedSubscription from './no-leaked-subscription.ts';
import noRefInRender from './no-ref-in-render.ts';
import noRemovedListenerApi from './no-removed-listener-api.ts';
import noStaleClosure from './no-stale-closure.ts';
import noUnstableContextValue from './no-unstable-context-value.ts';
import type { Rule } from '../src/engine/rule.ts';

export const RULES: readonly Rule[] = [
  noStaleClosure,
  noLeakedSubscription,
  noAsyncEffect,
  noRefInRender,
  noUnstableContextValue,
  noRemovedListenerApi,
];
