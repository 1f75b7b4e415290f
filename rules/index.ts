import noAsyncEffect from './no-async-effect.ts';
import noBlockingLayoutEffect from './no-blocking-layout-effect.ts';
import noConditionalHook from './no-conditional-hook.ts';
import noCreateRef from './no-create-ref.ts';
import noDroppedRef from './no-dropped-ref.ts';
import noEffectLoop from './no-effect-loop.ts';
import noLayoutThrashing from './no-layout-thrashing.ts';
import noLeakedSubscription from './no-leaked-subscription.ts';
import noOwnProviderRead from './no-own-provider-read.ts';
import noRecreatedInitialValue from './no-recreated-initial-value.ts';
import noRefInRender from './no-ref-in-render.ts';
import noRemovedListenerApi from './no-removed-listener-api.ts';
import noStaleClosure from './no-stale-closure.ts';
import noStateMutation from './no-state-mutation.ts';
import noSubscriptionInRender from './no-subscription-in-render.ts';
import noUnstableContextValue from './no-unstable-context-value.ts';
import type { Rule } from '../src/engine/rule.ts';

export const RULES: readonly Rule[] = [
  noStaleClosure,
  noLeakedSubscription,
  noAsyncEffect,
  noRefInRender,
  noUnstableContextValue,
  noRemovedListenerApi,
  noEffectLoop,
  noSubscriptionInRender,
  noCreateRef,
  noStateMutation,
  noDroppedRef,
  noOwnProviderRead,
  noRecreatedInitialValue,
  noBlockingLayoutEffect,
  noLayoutThrashing,
  noConditionalHook,
];
