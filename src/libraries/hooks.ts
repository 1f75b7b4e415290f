import { words } from '../collections.ts';
import { apis, table, unnamedTable } from './table.ts';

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
  takesAsync?: boolean;
  layout?: true;
  /** Whether it runs on fewer renders than its deps suggest. */
  skipsRuns?: true;
  /** How older versions of its package differ, oldest first. */
  before?: { package: string; versions: [version: string, differences: Partial<EffectHook>][] };
}

export const PLAIN_EFFECT: EffectHook = { deps: 'argument', result: 'react' };

/** A project's wrapper that compares the deps itself. What it does with a promise is not known. */
export const COMPARING_EFFECT: EffectHook = { deps: 'argument', result: 'checked', takesAsync: true, skipsRuns: true };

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
  'ahooks:useMount': {
    deps: 'once',
    result: 'checked',
    takesAsync: true,
    before: {
      package: 'ahooks',
      versions: [
        ['3.9.1', { result: 'dropped' }],
        ['3.11.0', { result: 'react', takesAsync: false }],
      ],
    },
  },
  '@wordpress/compose:useRefEffect': { ...PLAIN_EFFECT, skipsRuns: true },
  'navigation:useFocusEffect': { deps: 'callback', result: 'checked' },
});

/**
 * `changes`: a later render may get another value. `selection`: data changes, but functions tend not to.
 * `route`: it changes only if the screen sets it, as going elsewhere mounts another screen.
 * `bound`: it changes with the hook's arguments.
 * `rarely`: it changes with the language, the theme or the device's notch, which is not taken as a trigger.
 */
export type HookResult = 'stable' | 'changes' | 'selection' | 'route' | 'rarely' | 'bound';

/** The longest matching path decides. What is not listed is unknown. */
export const HOOK_RESULTS = table<HookResult>({
  'react:{useRef,useId,useEffectEvent}()': 'stable',
  'react:{useTransition,useOptimistic,useActionState}().0': 'changes',
  'react:useActionState().2': 'changes',
  'react-dom:useFormStatus()': 'changes',
  'react:{useDeferredValue,useSyncExternalStore}()': 'changes',
  'react-native:{useAnimatedValue,useAnimatedValueXY,useAnimatedColor}()': 'stable',
  'react-native:{useWindowDimensions,useColorScheme,useAppState}()': 'changes',
  'react-native-safe-area-context:useSafeAreaFrame()': 'changes',
  'react-native-safe-area-context:useSafeAreaInsets()': 'rarely',
  'react-redux:{useDispatch,useStore}()': 'stable',
  'react-redux:{useSelector,useSelector.withTypes()}()': 'selection',
  '@wordpress/data:useSelect()': 'selection',
  'zustand:{useStore,create(),create()(),()}()': 'selection',
  'zustand:{useStoreWithEqualityFn,createWithEqualityFn(),createWithEqualityFn()()}()': 'selection',
  '@nanostores/react:useStore()': 'selection',
  'jotai:useSetAtom()': 'stable',
  'jotai:{useAtomValue(),useAtom().0}': 'selection',
  'reanimated:{useSharedValue,useAnimatedRef,useDerivedValue}()': 'stable',
  'navigation:{useNavigation,useRouter}()': 'stable',
  'navigation:{useIsFocused(),useNavigationState()}': 'changes',
  'navigation:{usePathname,useSegments,useGlobalSearchParams}()': 'changes',
  'navigation:{useLocalSearchParams,useRoute}()': 'route',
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
  'react-query:{useQuery,useInfiniteQuery,useMutation}().{isError,isSuccess,isFetched,isRefetching}': 'changes',
  'apollo:{useQuery(),useSubscription(),useLazyQuery().1,useMutation().1}.{data,error,loading}': 'changes',
  'netinfo:useNetInfo()': 'changes',
  'navigation:useHeaderHeight()': 'changes',
  'navigation:useTheme()': 'rarely',
  'react-router:{useMatch,useNavigation}()': 'changes',
  'react-native-mmkv:useMMKV{String,Boolean,Number,Object}().0': 'changes',
  'react-native-mmkv:useMMKV{String,Boolean,Number,Object}().1': 'bound',
  'react-intl:useIntl()': 'rarely',
  'next-intl:{useTranslations,useLocale}()': 'rarely',
  'next-themes:useTheme().{theme,resolvedTheme}': 'changes',
  'use-debounce:useDebounce().0': 'changes',
  'use-debounce:{useDebouncedCallback,useThrottledCallback}()': 'stable',
  'use-latest-callback:()': 'stable',
  'formik:{useFormik,useFormikContext}().{values,errors,touched}': 'changes',
  'formik:{useFormik,useFormikContext}().{setFieldValue,setValues,setFieldTouched,handleChange,handleSubmit,submitForm}':
    'stable',
  'react-hook-form:{useFieldArray().fields,useFormState()}': 'changes',
  '@react-native-community/hooks:useAppState()': 'changes',
});

/** Hooks whose result is a new object on every render. */
export const FRESH_RESULTS = apis(
  'react:{useState,useReducer,useTransition}()',
  'react-query:{useMutation,useQuery,useInfiniteQuery}()',
  '{ahooks,usehooks-ts}:{useToggle,useBoolean}()',
  'usehooks-ts:useCounter()',
  'navigation:useLocalSearchParams()',
  'react-native-mmkv:useMMKV{String,Boolean,Number,Object}()',
  'formik:useFormik()',
  'react:useEffectEvent()',
);

/** Calls whose result is new each time if they are given nothing or a list, or options that lack `unlessOption`. */
export const FRESH_LISTINGS = table<{ unlessOption?: string }>({
  'react-hook-form:{useForm,useFormContext}().watch': {},
  'react-query:{useQueries,useSuspenseQueries}': { unlessOption: 'combine' },
});

/** Hooks that take their argument once, on mount, as `useRef` does. */
export const SEEDED_HOOKS = apis('reanimated:useSharedValue', 'react-native:{useAnimatedValue,useAnimatedValueXY}');

/** Functions that render their component again whatever they are given. */
export const MUTATIONS = apis('react-query:useMutation().{mutate,mutateAsync}');

/** Results that are undefined until a request has been answered. */
export const PENDING_RESULTS = apis('{react-query:useQuery,react-query:useInfiniteQuery,apollo:useQuery,swr:}().data');

/** Hooks that run an inline selector again in every render. */
export const SELECTOR_HOOKS = apis('react-redux:{useSelector,useSelector.withTypes()}', 'zustand:{create,}{(),()()}');

/** A library's hook that keeps its callback until the deps that it is given change. */
export interface KeepingHook {
  /** The arguments that are kept. With `isFactory` they are called, and return an object of handlers. */
  callbacks: number[];
  isFactory?: true;
  /** The arguments that may be the deps. A factory without them is called once. */
  deps: number[];
  /** The version of its package before which it keeps the first callback when it is given no deps. */
  keepsFirstBefore?: [name: string, version: string];
  /** The version of its package from which it takes no notice of the deps, and follows what the callback reads. */
  ignoresDepsFrom?: [name: string, version: string];
}

const WORKLET_HOOK: KeepingHook = { callbacks: [0], deps: [1], ignoresDepsFrom: ['react-native-reanimated', '4.6.0'] };

export const KEEPING_HOOKS = table<KeepingHook>({
  'react-hotkeys-hook:useHotkeys': { callbacks: [1], deps: [2, 3], keepsFirstBefore: ['react-hotkeys-hook', '4.0.0'] },
  'react-dnd:{useDrag,useDrop}': { callbacks: [0], isFactory: true, deps: [1] },
  'mobx-react:useLocalObservable': { callbacks: [0], isFactory: true, deps: [] },
  'reanimated:{useDerivedValue,useAnimatedStyle,useAnimatedProps}': WORKLET_HOOK,
  'reanimated:useAnimatedReaction': { ...WORKLET_HOOK, callbacks: [0, 1], deps: [2] },
});

/** Wrappers in which React 19.2 never refreshes an Effect Event, if they are given the component alone. */
export const EVENT_FREEZING_WRAPPERS = apis('react:{memo,forwardRef}', 'mobx-react:observer');

/** Wrappers that render their component again when an observable that it reads is changed in place. */
export const OBSERVING_WRAPPERS = apis('mobx-react:observer');

/** Components that call one prop once, with an instance on which callbacks are then registered. */
export const MOUNT_PROPS = table({ '@monaco-editor/react:{,Editor,DiffEditor}': 'onMount' });

/** Results of which an old copy works like a new one, before some version. */
export const CHANGES_SINCE = table({
  'react-i18next:useTranslation': { package: 'react-i18next', version: '16.2.0' },
});

/** Results that stay one object whose members are reassigned, so that a read through the object is current. */
export const LIVE_RESULTS = apis('react-hook-form:useForm()');

/** Methods that change the parameters of a route that stays mounted. */
export const ROUTE_SETTERS = words('setParams replaceParams');

/** Functions whose only job is to render their component again. */
export const FORCE_RENDERS = apis('{react-use,ahooks}:useUpdate()');

/** Hooks that make an instance for their component, and destroy it with its listeners when that unmounts. */
export const OWN_INSTANCES = apis(
  'embla-carousel-react:().1',
  '@tiptap/react:useEditor()',
  'expo-video:useVideoPlayer()',
);

/** Components that skip a render when their props are the same objects. */
export const PURE_COMPONENTS = apis('react-native:{FlatList,SectionList,VirtualizedList}');

export const COMPONENT_CLASSES = apis('react:{Component,PureComponent}');

/** The methods of a class component that run once for each mount, before any update. */
export const MOUNTING_METHODS = ['constructor', 'componentWillMount', 'UNSAFE_componentWillMount', 'componentDidMount'];

/** Objects of props that include a `ref`. */
export const REF_BEARERS = apis('react-hook-form:{useForm,useFormContext}().register()');

/** Options with which a query has data from its first render. */
export const PRESET_DATA_OPTIONS = words('initialData placeholderData fallbackData suspense');

export const CLASS_UPDATES = words('setState forceUpdate');

export const STORE_CREATORS = apis('zustand:{,create,createStore,createWithEqualityFn}{,()}');

/** Props of lists and tables that draw one row: the prop with the rows, and where the function gets its row. */
export const ROW_RENDERERS = unnamedTable<{ data: string; parameter: number; key?: string }>({
  renderItem: { data: 'data', parameter: 0, key: 'item' },
  columns: { data: 'dataSource', parameter: 1 },
});

/** What the result of a query hook has, whichever tool generates the hook. */
export const QUERY_FIELDS = words('data currentData error isLoading isFetching isPending isError isSuccess loading');
