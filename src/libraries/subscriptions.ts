import { words } from '../collections.ts';
import { apis, lastNameOf, table, unnamedTable } from './table.ts';

export interface SubscriptionApi {
  /** What to call the thing that is left running. */
  noun:
    | 'listener'
    | 'subscription'
    | 'interval'
    | 'loop'
    | 'timer'
    | 'observer'
    | 'connection'
    | 'watcher'
    | 'interceptor'
    | 'chart'
    | 'map';
  /** What the call returns: an object with a release method, a release function, an id, or nothing of use. */
  returns: 'object' | 'function' | 'id' | 'nothing' | 'unknown';
  /** The returned object's release method, the method that takes the id, or the global function that does. */
  release?: string;
  /** Where the release method is, if not on the result itself. */
  handlePath?: string;
  /** Where older versions have it, which counts too while the version is not known. */
  formerPath?: string;
  /** The target's method that takes the same arguments and undoes the call. */
  remover?: string;
  /** The first argument names an event, and the listener is the second. */
  hasEvent?: true;
  /** The result comes in a promise. */
  promised?: true;
  /** The release method needs its `this`. */
  needsThis?: true;
  /** The React Native version before which the call returned nothing. */
  returnsSince?: string;
  /** The call returns the listener that it was given. */
  returnsListener?: true;
  /** The call makes the object that lives on, and takes no listener. */
  isInstance?: true;
  /** Functions of its library that release it without its handle, or find the instance again. */
  releasedAllBy?: string[];
  /** The argument that holds options with an abort signal. */
  signalIn?: number;
  /** The argument that, if true, ends it after its first call. */
  onceIn?: number;
  /** Every new listener is called with the current value. */
  emitsAtOnce?: true;
  /** The call returns its target or another object that is no function, so React throws if that is the cleanup. */
  returnsObject?: true;
  /** Its remover removes only the very listener that it is given. */
  needsListener?: true;
  /** Methods that close its target but leave the listeners in place. */
  outlives?: string[];
  /** No table knows the call, so it takes evidence to say that it keeps its callback. */
  isUnconfirmed?: true;
}

const REMOVABLE: SubscriptionApi = { noun: 'listener', returns: 'object', release: 'remove' };
export const CALLABLE: SubscriptionApi = { noun: 'subscription', returns: 'function' };
const OBSERVABLE: SubscriptionApi = { noun: 'subscription', returns: 'object', release: 'unsubscribe' };
const NATIVE_EVENT: SubscriptionApi = {
  ...REMOVABLE,
  hasEvent: true,
  remover: 'removeEventListener',
  needsListener: true,
};
const SNAPSHOTS: SubscriptionApi = { ...CALLABLE, emitsAtOnce: true };
const CONNECTION: SubscriptionApi = { noun: 'connection', returns: 'object', release: 'close', isInstance: true };

/** The React Native version from which an emitter's `remove` works without its `this`. */
export const DETACHED_REMOVE_SINCE = '0.70.0';

/** The React Native version from which its own type declarations outrank `@types/react-native`. */
export const OWN_TYPES_SINCE = '0.71.0';

/** Emitters whose listeners take `any`, unless they are made with a type argument. */
export const UNTYPED_EMITTERS = apis('{events:,events:EventEmitter}');

/** `client.interceptors.response.use(…)`, in axios and the clients modelled on it. */
export const INTERCEPTOR: SubscriptionApi = { noun: 'interceptor', returns: 'id', release: 'eject' };

/** `on` of a Firebase Realtime Database reference. */
export const DATABASE_LISTENER: SubscriptionApi = {
  noun: 'listener',
  returns: 'nothing',
  hasEvent: true,
  remover: 'off',
  returnsListener: true,
  emitsAtOnce: true,
};

/** Supabase from version 2, whose clients keep the method on their `auth`. */
export const AUTH_CHANGE: SubscriptionApi = { ...OBSERVABLE, handlePath: '.data.subscription', formerPath: '.data' };

/** `subscribe` of a Supabase channel, which returns the channel. */
export const CHANNEL: SubscriptionApi = { noun: 'subscription', returns: 'unknown', returnsObject: true };

export const DOM_LISTENER: SubscriptionApi = {
  noun: 'listener',
  returns: 'nothing',
  hasEvent: true,
  remover: 'removeEventListener',
};
const EMITTER_LISTENER: SubscriptionApi = { noun: 'listener', returns: 'nothing', hasEvent: true, remover: 'off' };
const NODE_LISTENER: SubscriptionApi = { ...EMITTER_LISTENER, returnsObject: true, needsListener: true };
const TAURI_LISTENER: SubscriptionApi = { noun: 'listener', returns: 'function', promised: true };
const ANIMATED_LISTENER: SubscriptionApi = { noun: 'listener', returns: 'id', release: 'removeListener' };
export const RX_SUBSCRIPTION: SubscriptionApi = { ...OBSERVABLE, needsThis: true };
const NAVIGATION_LISTENER: SubscriptionApi = { noun: 'listener', returns: 'function', hasEvent: true };
export const OBSERVER: SubscriptionApi = { noun: 'observer', returns: 'nothing', remover: 'disconnect' };

/** A hand-made store's `listeners.add(fn)`. It counts only in a helper that returns the way to undo it. */
export const LISTENER_SET: SubscriptionApi = { noun: 'listener', returns: 'nothing', remover: 'delete' };

export const releasedBy = (release: string): SubscriptionApi => ({ noun: 'subscription', returns: 'object', release });
export const removedBy = (remover: string): SubscriptionApi => ({ noun: 'listener', returns: 'nothing', remover });

const TAURI_WINDOWS =
  'tauri-window:{getCurrentWindow(),getCurrentWebview(),getCurrentWebviewWindow(),getCurrent(),appWindow,WebviewWindow()}';

export const SUBSCRIPTIONS = table<SubscriptionApi>({
  'react-native:{AppState,Linking,Dimensions,AccessibilityInfo}.addEventListener': {
    ...NATIVE_EVENT,
    returnsSince: '0.65.0',
  },
  'react-native:Appearance.addChangeListener': {
    ...REMOVABLE,
    remover: 'removeChangeListener',
    returnsSince: '0.65.0',
  },
  'react-native:BackHandler.addEventListener': NATIVE_EVENT,
  'react-native:{Keyboard,DeviceEventEmitter,NativeAppEventEmitter,NativeEventEmitter()}.addListener': {
    ...NATIVE_EVENT,
    remover: 'removeListener',
  },
  'react-native:{Animated.Value,Animated.ValueXY,useAnimatedValue,useAnimatedValueXY}().addListener': ANIMATED_LISTENER,
  'netinfo:addEventListener': { ...CALLABLE, noun: 'listener' },
  'navigation:useNavigation().addListener': NAVIGATION_LISTENER,
  'expo-notifications:add{NotificationReceived,NotificationResponseReceived,NotificationsDropped,PushToken}Listener':
    REMOVABLE,
  'expo-sensors:{Accelerometer,Barometer,DeviceMotion,Gyroscope,LightSensor,Magnetometer}.addListener': REMOVABLE,
  'expo-sensors:{MagnetometerUncalibrated.addListener,Pedometer.watchStepCount}': REMOVABLE,
  'expo-location:watch{Position,Heading,MotionActivity}Async': { ...REMOVABLE, noun: 'watcher', promised: true },
  'firebase:{onAuthStateChanged,onIdTokenChanged}': CALLABLE,
  'firebase:{onChildAdded,onChildChanged,onChildRemoved}': { ...CALLABLE, remover: 'off' },
  'firebase:onSnapshot': SNAPSHOTS,
  'firebase:onValue': { ...SNAPSHOTS, remover: 'off' },
  'firebase:{,().,getMessaging().}{onMessage,onTokenRefresh,onNotificationOpenedApp}': CALLABLE,
  'notifee:onForegroundEvent': CALLABLE,
  'pragmatic-dnd:{dropTargetForElements,draggable,monitorForElements,autoScrollForElements,autoScrollWindowForElements}':
    CALLABLE,
  'mobx:autorun': { ...CALLABLE, signalIn: 1 },
  'mobx:reaction': { ...CALLABLE, signalIn: 2 },
  'xterm:Terminal().on{Data,Key,Resize,Binary,TitleChange,SelectionChange,Scroll,LineFeed,CursorMove,Bell}': {
    ...REMOVABLE,
    release: 'dispose',
  },
  '@floating-ui/dom:autoUpdate': CALLABLE,
  'jotai:{createStore,getDefaultStore,useStore}().sub': CALLABLE,
  'zustand:{createStore,createStore()}().subscribe': CALLABLE,
  'tauri-event:listen': { ...TAURI_LISTENER, hasEvent: true },
  [`${TAURI_WINDOWS}.listen`]: { ...TAURI_LISTENER, hasEvent: true },
  [`${TAURI_WINDOWS}.on{CloseRequested,Resized,Moved,DragDropEvent,FileDropEvent,FocusChanged,ScaleChanged,ThemeChanged}`]:
    TAURI_LISTENER,
  'electron:ipcRenderer.on': NODE_LISTENER,
  'electron:ipcRenderer.addListener': { ...NODE_LISTENER, remover: 'removeListener' },
  'next/router:{,useRouter().}events.on': { ...EMITTER_LISTENER, needsListener: true },
  'expo-battery:add{BatteryLevel,BatteryState,LowPowerMode}Listener': REMOVABLE,
  'expo-clipboard:addClipboardListener': REMOVABLE,
  'expo-screen-capture:addScreenshotListener': REMOVABLE,
  '@react-native-community/geolocation:watchPosition': {
    noun: 'watcher',
    returns: 'id',
    release: 'clearWatch',
    releasedAllBy: ['stopObserving'],
  },
  'react-native-orientation-locker:addOrientationListener': removedBy('removeOrientationListener'),
  'react-native-orientation-locker:addDeviceOrientationListener': removedBy('removeDeviceOrientationListener'),
  'react-native-orientation-locker:addLockListener': removedBy('removeLockListener'),
  'react-native-mmkv:{MMKV,createMMKV,useMMKV}().addOnValueChangedListener': REMOVABLE,
  'react-native-keyboard-controller:KeyboardEvents.addListener': { ...REMOVABLE, hasEvent: true },
  'expo-linking:addEventListener': { ...REMOVABLE, hasEvent: true, remover: 'removeEventListener' },
  'expo-screen-orientation:addOrientationChangeListener': REMOVABLE,
  'expo-network:addNetworkStateListener': REMOVABLE,
  'expo-notifications:addNotificationResponseClearedListener': REMOVABLE,
  '{redux:createStore,redux:configureStore,react-redux:useStore,zustand:create,zustand:create()}().subscribe': CALLABLE,
  'react-hook-form:{useForm,useFormContext}().watch': OBSERVABLE,
  'react-hook-form:{useForm,useFormContext}().subscribe': CALLABLE,
  'socket.io-client:{io,connect,}().on': {
    ...EMITTER_LISTENER,
    returnsObject: true,
    outlives: ['disconnect', 'close'],
  },
  'socket.io-client:{io,connect,}().onAny': { noun: 'listener', returns: 'nothing', remover: 'offAny' },
  '{events:,events:EventEmitter,mitt:}().on': EMITTER_LISTENER,
  '{events:,events:EventEmitter}().addListener': { ...EMITTER_LISTENER, remover: 'removeListener' },
  'global:addEventListener': DOM_LISTENER,
  'global:matchMedia().addListener': { noun: 'listener', returns: 'nothing', remover: 'removeListener' },
  'global:setInterval': { noun: 'interval', returns: 'id', release: 'clearInterval' },
  'global:navigator.geolocation.watchPosition': { noun: 'watcher', returns: 'id', release: 'clearWatch' },
  'global:{WebSocket,EventSource}': CONNECTION,
});

/** Calls whose last name is common or of the importer's choosing. They count only where the file imports them itself. */
export const IMPORTED_SUBSCRIPTIONS = unnamedTable<SubscriptionApi>({
  'chart.js:{,Chart}': { ...CONNECTION, noun: 'chart', release: 'destroy', releasedAllBy: ['getChart'] },
  'echarts:init': { ...CONNECTION, noun: 'chart', release: 'dispose', releasedAllBy: ['dispose', 'getInstanceByDom'] },
  '{leaflet:map,leaflet:Map,mapbox:Map}': { ...CONNECTION, noun: 'map', release: 'remove' },
  'socket.io-client:{,io,connect}': { ...CONNECTION, release: 'disconnect' },
  'gsap:{,gsap.}ticker.add': { ...removedBy('remove'), returnsListener: true, onceIn: 1 },
});

/** Methods that subscribe, whatever object they are on. What they return is mostly not known. */
export const SUBSCRIBING_METHODS = table<SubscriptionApi>({
  addEventListener: { ...DOM_LISTENER, returns: 'unknown' },
  addListener: { noun: 'listener', returns: 'unknown', hasEvent: true, remover: 'removeListener' },
  on: { noun: 'listener', returns: 'unknown', hasEvent: true, remover: 'off' },
  onAny: { noun: 'listener', returns: 'unknown', remover: 'offAny' },
  subscribe: { noun: 'subscription', returns: 'unknown' },
  '{onAuthStateChanged,onIdTokenChanged}': CALLABLE,
  onSnapshot: SNAPSHOTS,
  onAuthStateChange: { noun: 'subscription', returns: 'unknown' },
});

/** Timers that are subscriptions only when their callback sets them again. */
export const LOOPS = table<SubscriptionApi>({
  'global:requestAnimationFrame': { noun: 'loop', returns: 'id', release: 'cancelAnimationFrame' },
  'global:setTimeout': { noun: 'loop', returns: 'id', release: 'clearTimeout' },
});

/** The functions that stop a timer, and for each the releases that it can stand in for. */
export const TIMER_CLEARERS = table({
  'global:{clearInterval,clearTimeout}': words('clearInterval clearTimeout'),
  'global:cancelAnimationFrame': words('cancelAnimationFrame'),
});

export const OBSERVERS = apis('global:{Intersection,Resize,Mutation,Performance}Observer', 'resize-observer-polyfill:');

/** Objects that stay alive, with their listeners, until they are closed. */
export const CONNECTIONS = apis(
  'global:{WebSocket,EventSource,BroadcastChannel,Worker}',
  'socket.io-client:{io,connect,}',
);

/** Calls that give a view of something that lives on, so their listeners do too. */
export const SHARED_TARGETS = apis('global:matchMedia', 'react-native:NativeEventEmitter');

/** Calls that make objects of handlers to be kept and called for a long time. */
export const HANDLER_KEEPER =
  /^react-native:(?:PanResponder\.create|Animated\.event)$|^gesture-handler:Gesture\.|^global:\w+Observer$/;

/** Events that fire once for a request or a resource. */
export const ONE_SHOT_EVENTS = words(
  'load loadend error abort timeout readystatechange success complete upgradeneeded',
);

/** Methods that find elements which exist already. */
export const ELEMENT_QUERIES = words(
  'querySelector querySelectorAll getElementById getElementsByClassName getElementsByTagName closest',
);

/** A page fires these once. */
export const PAGE_LOAD_EVENTS = words('load DOMContentLoaded');

/** Options that end a subscription after its first event. */
export const ONCE_OPTIONS = ['once', 'onlyOnce'];

/** RxJS operators that end a subscription by themselves. */
export const COMPLETING_OPERATORS = words('take takeUntil takeWhile first single');

/** RxJS operators that go on after their source has completed. */
export const CONTINUING_OPERATORS = words(
  'switchMap mergeMap concatMap exhaustMap flatMap expand repeat concatWith mergeWith combineLatestWith',
);

/** Methods that give back what they were called on. */
export const CHAINING_METHODS = words('on catch finally subscribe setView fitBounds');

export const TIMER_NAMES = words('setInterval setTimeout requestAnimationFrame');

/** The last name of every call in the tables above. A call of any other name is not looked into. */
export const SUBSCRIBING_CALLS = new Set(
  [...SUBSCRIPTIONS.keys(), ...SUBSCRIBING_METHODS.keys(), 'observe'].map(lastNameOf),
);

/** React Native's emitters, which all keep their listeners in one place. */
export const DEVICE_EMITTERS = apis('react-native:{DeviceEventEmitter,NativeAppEventEmitter,NativeEventEmitter()}');

export const DATABASE_REFERENCE = /^firebase:.*\bref\(\)/;

export const IMPORTED_FAMILIES = new Set([...IMPORTED_SUBSCRIPTIONS.keys()].map((name) => name?.split(':')[0]));

/** Methods of a handle that end its subscription. */
export const RELEASE_METHODS = words('unsubscribe remove dispose off cancel');

export const ONE_SHOT_CLEARERS = words('clearTimeout cancelAnimationFrame');

/** Calls that are done with their callback before long: helpers, animations, requests and navigation. */
export const NON_SUBSCRIBING_CALL =
  /^(?:lodash|react|react-dom|reanimated):\w+$|^react:useTransition\(\)\.1$|^react-native:(?:Animated\.\w+\(\)\.start|Image\.getSize|Alert\.|PanResponder\.create|Platform\.)|^react-query:use(?:Mutation|QueryClient)\(\)\.\w+$|^navigation:.*\.(?:navigate|push|replace|dispatch)$|^global:(?:Object|JSON|\w*Array|console)\./;

/** The function with which an Electron preload script puts an object on `window`. */
export const BRIDGE_FUNCTION = 'exposeInMainWorld';

/** Functions that keep nothing of what they are given to remove. */
export const HANDLE_REMOVERS = words('removeListener removeEventListener off');
