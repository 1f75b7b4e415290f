import { words } from '../collections.ts';
import { apis, table } from './table.ts';

export type HookRole = 'state' | 'reducer' | 'ref' | 'memo' | 'callback' | 'context' | 'effect-event' | 'handle';

export const HOOK_ROLES = table<HookRole>({
  'react:useState': 'state',
  'ahooks:useSafeState': 'state',
  'react:useReducer': 'reducer',
  'react:useRef': 'ref',
  'react:useMemo': 'memo',
  'react:useCallback': 'callback',
  'react:{useContext,use}': 'context',
  'react:{useEffectEvent,experimental_useEffectEvent}': 'effect-event',
  'react:useImperativeHandle': 'handle',
});

export interface EffectHook {
  /** Where the deps are: the second argument, nowhere as it runs once, or in the callback's own `useCallback`. */
  deps: 'argument' | 'once' | 'callback';
  /** What becomes of the callback's result: React gets it, it is used only if it is a function, or it is dropped. */
  result: 'react' | 'checked' | 'dropped';
  /** Whether a promise is a mistake. */
  takesAsync?: true;
  layout?: true;
  /** Whether it runs on fewer renders than its deps suggest. */
  skipsRuns?: true;
}

export const PLAIN_EFFECT: EffectHook = { deps: 'argument', result: 'react' };
const LAYOUT_EFFECT: EffectHook = { ...PLAIN_EFFECT, layout: true };

export const EFFECT_HOOKS = table<EffectHook>({
  'react:{useEffect,useInsertionEffect}': PLAIN_EFFECT,
  'react:useLayoutEffect': LAYOUT_EFFECT,
  '{react-use,ahooks,usehooks-ts,@wordpress/compose}:useIsomorphicLayoutEffect': LAYOUT_EFFECT,
  '{react-use,ahooks}:{useUpdateEffect,useDeepCompareEffect}': { ...PLAIN_EFFECT, skipsRuns: true },
  'react-use:{useShallowCompareEffect,useCustomCompareEffect}': { ...PLAIN_EFFECT, skipsRuns: true },
  'ahooks:{useUpdateLayoutEffect,useDeepCompareLayoutEffect}': { ...LAYOUT_EFFECT, skipsRuns: true },
  'react-use:useEffectOnce': { deps: 'once', result: 'react' },
  'react-use:useMount': { deps: 'once', result: 'dropped', takesAsync: true },
  'ahooks:useMount': { deps: 'once', result: 'checked', takesAsync: true },
  '@wordpress/compose:useRefEffect': { deps: 'argument', result: 'checked', skipsRuns: true },
  'navigation:useFocusEffect': { deps: 'callback', result: 'checked' },
});

/**
 * `changes`: a later render may get another value. `selection`: data changes, but functions tend not to.
 * `route`: it changes only if the screen sets it, as going elsewhere mounts another screen.
 */
export type HookResult = 'stable' | 'changes' | 'selection' | 'route' | 'unknown';

/** The longest matching path decides. What is not listed is unknown. */
export const HOOK_RESULTS = table<HookResult>({
  'react:{useRef,useId,useEffectEvent}()': 'stable',
  'react:{useTransition,useOptimistic,useActionState}().0': 'changes',
  'react:{useDeferredValue,useSyncExternalStore}()': 'changes',
  'react-native:{useAnimatedValue,useAnimatedValueXY,useAnimatedColor}()': 'stable',
  'react-native:{useWindowDimensions,useColorScheme,useAppState}()': 'changes',
  'react-native-safe-area-context:{useSafeAreaInsets,useSafeAreaFrame}()': 'changes',
  'react-redux:{useDispatch,useStore}()': 'stable',
  'react-redux:{useSelector,useSelector.withTypes()}()': 'selection',
  '@wordpress/data:useSelect()': 'selection',
  'zustand:{useStore,create(),create()(),()}()': 'selection',
  'jotai:useSetAtom()': 'stable',
  'jotai:{useAtomValue(),useAtom().0}': 'selection',
  'reanimated:{useSharedValue,useAnimatedRef,useDerivedValue}()': 'stable',
  'navigation:{useNavigation,useRouter}()': 'stable',
  'navigation:{useIsFocused(),useNavigationState()}': 'changes',
  'navigation:{usePathname,useSegments}()': 'changes',
  'navigation:{useLocalSearchParams,useGlobalSearchParams,useRoute}()': 'route',
  'react-router:{useLocation,useSearchParams}()': 'changes',
  '{react-router,next/navigation}:useParams()': 'route',
  'next/navigation:{usePathname,useSearchParams}()': 'changes',
  'next/router:useRouter().{query,pathname,asPath}': 'changes',
  'react-tracked:createContainer().{useTracked().0,useTrackedState(),useSelector()}': 'selection',
  'react-query:{useQueryClient(),useMutation().mutate,useMutation().mutateAsync}': 'stable',
  'react-query:{useQuery,useInfiniteQuery,useMutation}().{data,error,status,isLoading,isPending,isFetching}': 'changes',
  'react-query:useInfiniteQuery().{hasNextPage,isFetchingNextPage}': 'changes',
  'swr:().{data,error,isLoading,isValidating}': 'changes',
  'react-hook-form:{useForm,useFormContext}()': 'stable',
  'react-hook-form:{useForm,useFormContext}().{formState,watch()}': 'changes',
  'react-hook-form:useWatch()': 'changes',
  'react-i18next:useTranslation().{t,0}': 'changes',
  '{react-use,ahooks}:{useLatest,useUpdate}()': 'stable',
  '{react-use,ahooks,usehooks-ts}:{useToggle,useBoolean,useSetState}().0': 'changes',
  '{react-use,ahooks,usehooks-ts}:{useToggle,useBoolean,useSetState}().1': 'stable',
  'react-use:useMountedState()': 'stable',
  'ahooks:{useMemoizedFn,useUnmountedRef}()': 'stable',
  'usehooks-ts:{useEventCallback,useIsMounted}()': 'stable',
  'usehooks-ts:{useBoolean().value,useCounter().count}': 'changes',
});

/** Hooks whose result is a new object on every render. */
export const FRESH_RESULTS = apis(
  'react:{useState,useReducer,useTransition}()',
  'react-query:{useMutation,useQuery,useInfiniteQuery}()',
  '{ahooks,usehooks-ts}:{useToggle,useBoolean}()',
  'usehooks-ts:useCounter()',
);

/** Results of which an old copy works like a new one, before some version. */
export const CHANGES_SINCE = table({
  'react-i18next:useTranslation': { package: 'react-i18next', version: '16.0.0' },
});

/** Results that stay one object whose members are reassigned, so that a read through the object is current. */
export const LIVE_RESULTS = apis('react-hook-form:useForm()');

/** Methods that change the parameters of a route that stays mounted. */
export const ROUTE_SETTERS = words('setParams replaceParams');

/** Functions whose only job is to render their component again. */
export const FORCE_RENDERS = apis('{react-use,ahooks}:useUpdate()');

/** Components that skip a render when their props are the same objects. */
export const PURE_COMPONENTS = apis('react-native:{FlatList,SectionList,VirtualizedList}');
