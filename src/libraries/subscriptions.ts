import { words } from '../collections.ts';
import { apis, table } from './table.ts';

export interface SubscriptionApi {
  /** What to call the thing that is left running. */
  noun: 'listener' | 'subscription' | 'interval' | 'loop' | 'observer' | 'connection' | 'watcher';
  /** What the call returns: an object with a release method, a release function, an id, or nothing of use. */
  returns: 'object' | 'function' | 'id' | 'nothing' | 'unknown';
  /** The returned object's release method, the method that takes the id, or the global function that does. */
  release?: string;
  /** Where the release method is, if not on the result itself. */
  handlePath?: string;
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
}

const REMOVABLE: SubscriptionApi = { noun: 'listener', returns: 'object', release: 'remove' };
const CALLABLE: SubscriptionApi = { noun: 'subscription', returns: 'function' };
const OBSERVABLE: SubscriptionApi = { noun: 'subscription', returns: 'object', release: 'unsubscribe' };
const NATIVE_EVENT: SubscriptionApi = { ...REMOVABLE, hasEvent: true, remover: 'removeEventListener' };
const AUTH_CHANGE: SubscriptionApi = { ...OBSERVABLE, handlePath: '.data.subscription' };

export const DOM_LISTENER: SubscriptionApi = {
  noun: 'listener',
  returns: 'nothing',
  hasEvent: true,
  remover: 'removeEventListener',
};
const ANIMATED_LISTENER: SubscriptionApi = { noun: 'listener', returns: 'id', release: 'removeListener' };
export const RX_SUBSCRIPTION: SubscriptionApi = { ...OBSERVABLE, needsThis: true };
const NAVIGATION_LISTENER: SubscriptionApi = { noun: 'listener', returns: 'function', hasEvent: true };
export const OBSERVER: SubscriptionApi = { noun: 'observer', returns: 'nothing', remover: 'disconnect' };

/** A hand-made store's `listeners.add(fn)`. It counts only in a helper that returns the way to undo it. */
export const LISTENER_SET: SubscriptionApi = { noun: 'listener', returns: 'nothing', remover: 'delete' };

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
  'firebase:{onAuthStateChanged,onIdTokenChanged,onSnapshot,onValue,onChildAdded,onChildChanged,onMessage}': CALLABLE,
  'firebase:().{onMessage,onTokenRefresh,onNotificationOpenedApp}': CALLABLE,
  '{redux:createStore,redux:configureStore,react-redux:useStore,zustand:create,zustand:create()}().subscribe': CALLABLE,
  'react-hook-form:{useForm,useFormContext}().watch': OBSERVABLE,
  'react-hook-form:{useForm,useFormContext}().subscribe': CALLABLE,
  'socket.io-client:{io,connect,}().on': { noun: 'listener', returns: 'nothing', hasEvent: true, remover: 'off' },
  'global:addEventListener': DOM_LISTENER,
  'global:matchMedia().addListener': { noun: 'listener', returns: 'nothing', remover: 'removeListener' },
  'global:setInterval': { noun: 'interval', returns: 'id', release: 'clearInterval' },
  'global:navigator.geolocation.watchPosition': { noun: 'watcher', returns: 'id', release: 'clearWatch' },
  'global:{WebSocket,EventSource}': { noun: 'connection', returns: 'object', release: 'close' },
});

/** Methods that subscribe, whatever object they are on. What they return is mostly not known. */
export const SUBSCRIBING_METHODS = table<SubscriptionApi>({
  addEventListener: { ...DOM_LISTENER, returns: 'unknown' },
  addListener: { noun: 'listener', returns: 'unknown', hasEvent: true, remover: 'removeListener' },
  on: { noun: 'listener', returns: 'unknown', hasEvent: true, remover: 'off' },
  onAny: { noun: 'listener', returns: 'nothing', remover: 'offAny' },
  subscribe: { noun: 'subscription', returns: 'unknown' },
  '{onAuthStateChanged,onIdTokenChanged,onSnapshot}': CALLABLE,
  onAuthStateChange: AUTH_CHANGE,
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

export const OBSERVERS = apis('global:{Intersection,Resize,Mutation,Performance}Observer');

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

/** Names that say that a function keeps its callback. */
export const SUBSCRIBING_NAME =
  /^(?:subscribe|listen|observe|watch)(?:[A-Z]\w*)?$|^(?:add|register|attach)\w*(?:Listener|Handler|Observer|Subscriber)s?$/;

/** Methods that take the listener, or its event, and detach it. */
export const REMOVER_NAME = /^(?:off|un[a-z]+|remove\w*(?:Listener|Handler|Subscription|Observer)s?)(?:[A-Z]\w*)?$/;

/** Methods that shut an object down, listeners and all. */
export const TEARDOWN_NAME =
  /^(?:destroy|dispose|close|disconnect|terminate|stop|end|kill|leave|remove|release|unload|clear|clean[uU]p|tear[dD]own|reset|abort|complete|detach)/;

/** Events that fire once for a request or a resource. */
export const ONE_SHOT_EVENTS = words(
  'load loadend error abort timeout readystatechange success complete upgradeneeded',
);

/** RxJS operators that end a subscription by themselves. */
export const COMPLETING_OPERATOR = /\b(?:take|takeUntil|takeWhile|first|single)\(/;

/** An imported helper is read if it is given a callback, or if its name suggests that it starts something. */
export const STARTING_NAME =
  /^(?:start|begin|subscribe|listen|watch|observe|set[uU]p|init|attach|register|track|connect|poll|bind|monitor|install|keep|on[A-Z])|Listener/;

/** Matches the name of every call in the tables above, by itself or in a file's text. */
export const SUBSCRIBING_WORD =
  /add\w*Listener|setInterval|\b(?:subscribe|observe)(?:$|\s*[(<?]|\s+as\b)|watch(?:Position|Heading|Motion|Step)|WebSocket|EventSource|on(?:Any|AuthStateChange|IdTokenChanged|Snapshot|Value\b|Child[AC]|Message\b|TokenRefresh|NotificationOpenedApp)|^(?:on|watch)$|\.on\(|\bwatch\((?!['"[)])/;

/** Methods that find elements which exist already. */
export const ELEMENT_QUERIES = words(
  'querySelector querySelectorAll getElementById getElementsByClassName getElementsByTagName closest',
);

/** Events that are listened to only while something is being dragged. */
export const DRAG_EVENTS = words('mousemove mouseup pointermove pointerup touchmove touchend');

/** An options argument that ends a subscription after its first event. */
export const ONCE_OPTION = /^\{[^{}]*\b(?:once|onlyOnce):\s*true/;

/** Names that say that a function calls back once. */
export const ONE_SHOT_NAME = /^(?:runAfter\w+|delay|defer|start|once|schedule\w*|request\w*|\w*[tT]imeout)$/;

/** In a file's text: an interval, or a timer that names its callback and so may be a loop. */
export const REPEATING_TIMER = /setInterval|requestAnimationFrame|setTimeout\(\s*[\w$]+\s*,/;
