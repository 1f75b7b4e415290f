import { words } from '../collections.ts';
import { apis, table } from './table.ts';

// Facts about JavaScript itself, the web platform and general-purpose helpers.

/** Methods that call their callback at once, with each element. */
export const ITERATORS = words('forEach map flatMap filter find findLast findIndex findLastIndex some every');

/** Methods that call their callback at once. */
export const SYNCHRONOUS_METHODS = new Set([
  ...ITERATORS,
  ...words('reduce reduceRight sort toSorted replace replaceAll'),
]);

export const SYNCHRONOUS_CALLERS = apis(
  'global:{Promise,Array.from,Object.groupBy,Map.groupBy}',
  'react:{startTransition,Children.map,Children.forEach}',
  'react-dom:{flushSync,unstable_batchedUpdates}',
  'react-redux:batch',
);

export const PROMISE_METHODS = words('then catch finally');

/** Functions that call their callback once, later. */
export const SCHEDULERS = apis(
  'global:{setTimeout,setImmediate,queueMicrotask,requestAnimationFrame,requestIdleCallback}',
  'react-native:InteractionManager.runAfterInteractions',
);

export const PROMISE_MAKERS = apis(
  'global:{fetch,Promise,navigator.clipboard.writeText,navigator.clipboard.readText,navigator.mediaDevices.getUserMedia}',
  'global:Promise.{all,allSettled,any,race,resolve,reject}',
  'react-native:Linking.{openURL,canOpenURL,getInitialURL}',
  'netinfo:fetch',
  'expo-location:{watchPositionAsync,watchHeadingAsync,watchMotionActivityAsync}',
  'react-query:{useQuery,useInfiniteQuery,useSuspenseQuery}().refetch',
  'react-query:{useInfiniteQuery().fetchNextPage,useMutation().mutateAsync}',
  'react-query:{useQueryClient,QueryClient}().{invalidate,refetch,reset,cancel}Queries',
  'react-query:{useQueryClient,QueryClient}().{fetchQuery,prefetchQuery}',
  'next/router:{useRouter().,}{push,replace}',
  'tauri-event:{listen,once,emit}',
  'tauri-window:{getCurrentWindow(),getCurrentWebview(),getCurrentWebviewWindow(),getCurrent(),appWindow}.' +
    '{listen,once,onCloseRequested,onResized,onMoved,onFocusChanged,onScaleChanged,onThemeChanged,onDragDropEvent}',
);

/** Functions that return a promise from React Router 7, under one of the data routers or in framework mode. */
export const ROUTER_PROMISE_MAKERS = apis('react-router:{useNavigate,useSubmit}()');
export const DATA_ROUTERS = apis('react-router:create{Browser,Hash,Memory}Router');

/** Functions that return their first argument. */
export const PASS_THROUGH = apis('global:Object.{freeze,seal}');

/** Functions that return a new object on every call. */
export const ALLOCATORS = apis(
  'global:Object.{keys,values,entries,fromEntries,create}',
  'global:{Array,Array.from,Array.of,structuredClone,JSON.parse}',
  'react:{createRef,createElement}',
  'lodash:{debounce,throttle,cloneDeep,pick,omit}',
);

/** Methods that return a new object on every call. `slice` and `concat` may give strings, so they are not here. */
export const ALLOCATING_METHODS = words('map filter flatMap flat toSorted toReversed toSpliced split bind');

/** Functions whose result differs from call to call. */
export const EVER_CHANGING = apis('global:{Math.random,performance.now,crypto.randomUUID,Symbol}');

/** Functions that tell the time when they are given nothing. */
export const CLOCKS = apis('global:{Date,Date.now}');

/** Functions whose result differs whenever their argument does. */
export const FAITHFUL_CALLS = apis('global:{JSON.stringify,String,encodeURIComponent}');

/** Methods that show their receiver to be plain data rather than a handle to something. */
export const DATA_METHODS = new Set([
  ...SYNCHRONOUS_METHODS,
  ...words(`has includes indexOf lastIndexOf slice concat join at trim split startsWith endsWith toLowerCase toUpperCase
    toString toFixed match getTime`),
]);

export const ARRAY_MUTATORS = words('push pop shift unshift splice sort reverse fill copyWithin');
export const COLLECTION_MUTATORS = words('set add delete clear');
export const COLLECTIONS = apis('global:{Map,Set}');

/** Constructors and helpers whose work is too small to matter. */
export const CHEAP_CALL =
  /^global:(?:Map|Set|WeakMap|WeakSet|Date|Array|Object|Error|RegExp|URL|URLSearchParams|AbortController|Symbol|String|Number|Boolean|BigInt|parseInt|parseFloat|Math|performance|Promise\.resolve)\b|^react:|^react-native:(?:Animated|PanResponder|Dimensions|Platform|Appearance)\./;

/** Methods that return one element of their receiver. */
export const ELEMENT_METHODS = words('find findLast at');

export const LOGICAL_ASSIGNMENTS = words('??= ||= &&=');

/** What people call the results of some built-in functions. */
export const RESULT_NAMES = table({
  matchMedia: 'mediaQuery',
  now: 'now',
  '{querySelector,getElementById,closest}': 'element',
});

export const RESERVED_WORDS = words(
  'case class const default delete enum export function import in new package private public return static switch this void',
);

/** Calls that only compute from what they are given. */
export const PURE_CALL =
  /^global:(?:Boolean|Number|String|parseInt|parseFloat|Array|Object|JSON|Map|Set|Math(?!\.random))\b/;

/** Methods that make a new array out of an array, but a plain string out of a string. */
export const COPYING_METHODS = words('concat slice');

/** Members and methods that give a number, a string or a boolean. */
export const PRIMITIVE_MEMBERS = words(
  'length size includes has some every indexOf findIndex join trim toString toFixed toLowerCase toUpperCase startsWith endsWith getTime',
);

export const PRIMITIVE_CALL = /^global:(?:Boolean|Number|String|parseInt|parseFloat|Math\.\w+|JSON\.stringify)$/;

/** Methods that look for the very element that they are given. */
export const SEARCHING_METHODS = words('indexOf lastIndexOf includes has delete');

/** Methods of windows and elements that return a promise from Chrome 150. */
export const SCROLL_METHODS = words('scroll scrollTo scrollBy scrollIntoView');

/** Functions that return the id of a timer that fires once, and the functions that cancel it. */
export const TIMEOUTS = table({
  'global:setTimeout': 'clearTimeout',
  'global:setImmediate': 'clearImmediate',
  'global:requestAnimationFrame': 'cancelAnimationFrame',
  'global:requestIdleCallback': 'cancelIdleCallback',
});

/** Properties of the page that are assigned a text. */
export const DOCUMENT_TEXT = /^global:document\.(?:title|cookie|.*\.(?:className|lang|dir|style\.\w+))$/;

/** Methods that change their receiver and return it. */
export const RETURNING_MUTATORS = words('sort reverse fill copyWithin');

/** The same for a Map or a Set. Immutable collections have methods of these names that return a copy. */
export const RETURNING_COLLECTION_MUTATORS = words('add set');

/** Functions that change their first argument and return it. */
export const ARGUMENT_MUTATORS = apis('global:Object.assign', 'lodash:{set,merge,assign,extend,defaults,pull}');

/** Operators that only ask something about a value. */
export const TESTING_OPERATORS = words('! typeof == != === !== < <= > >= in instanceof');

export const SORTING_METHODS = words('sort toSorted sortBy orderBy shuffle');

/** Methods that put something in a collection, and that take something out. */
export const STORING_METHODS = words('push add set');
export const REMOVING_METHODS = words('delete splice filter');

/** Default exports, which the importer names, that return a new object on every call. */
export const DATE_MAKERS = apis('dayjs:', 'moment:');

/** Methods of an event, which do the same however often they are called. */
export const EVENT_METHODS = words('preventDefault stopPropagation stopImmediatePropagation');
