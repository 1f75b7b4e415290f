import type { Rule } from '../src/engine/rule.ts';
import noAsyncEffect from './no-async-effect/rule.ts';
import noBlockingLayoutEffect from './no-blocking-layout-effect/rule.ts';
import noConditionalHook from './no-conditional-hook/rule.ts';
import noCreateRef from './no-create-ref/rule.ts';
import noDroppedRef from './no-dropped-ref/rule.ts';
import noEffectLoop from './no-effect-loop/rule.ts';
import noInvalidCleanup from './no-invalid-cleanup/rule.ts';
import noLayoutThrashing from './no-layout-thrashing/rule.ts';
import noLeakedSubscription from './no-leaked-subscription/rule.ts';
import noOwnProviderRead from './no-own-provider-read/rule.ts';
import noRecreatedInitialValue from './no-recreated-initial-value/rule.ts';
import noRefInRender from './no-ref-in-render/rule.ts';
import noRemovedListenerApi from './no-removed-listener-api/rule.ts';
import noSideEffectInRender from './no-side-effect-in-render/rule.ts';
import noStaleClosure from './no-stale-closure/rule.ts';
import noStaleMemo from './no-stale-memo/rule.ts';
import noStateMutation from './no-state-mutation/rule.ts';
import noSubscriptionInRender from './no-subscription-in-render/rule.ts';
import noUnstableContextValue from './no-unstable-context-value/rule.ts';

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
  noStaleMemo,
  noInvalidCleanup,
  noSideEffectInRender,
  noRecreatedInitialValue,
  noBlockingLayoutEffect,
  noLayoutThrashing,
  noConditionalHook,
];
