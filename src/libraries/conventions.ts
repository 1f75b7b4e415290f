import { words } from '../collections.ts';

// Every guess that is made from a name alone, each with its reason. They are asked of one name, never of code.

// Components and hooks

/** JSX needs a capital to tell a component from a host element. */
export const COMPONENT_NAME = /^[A-Z]/;
export const HOST_TAG = /^[a-z]/;

/** What a wrapper's result is called when it is a component, unlike a CONSTANT. */
export const PASCAL_CASE = /^[A-Z][a-z]/;

/** Functions that take a component and return one. Most come from packages, which are not read. */
export const COMPONENT_WRAPPER = /^(?!use)(?:memo|observer|track|\w*[fF]orwardRef|\w+Memo|with[A-Z]\w*)$/;

/** Private and experimental components and hooks keep their usual name behind a prefix. */
export const PREFIXED_RENDERER_NAME = /^_*(?:[A-Z]|use[A-Z0-9]|(?:unstable|experimental)_?[uU]se)/;

/** Base classes of class components, a project's own among them. */
export const COMPONENT_CLASS_NAME = /Component$/;

/** The names under which `createElement` is imported. Other calls are not worth resolving. */
export const ELEMENT_FACTORY_NAME = /^(?:h|e|el)$|^create\w*Element$/;

/** Tags that may provide a context. Reading every component that is given an object would cost more than it finds. */
export const PROVIDER_NAME = /Provider|Context/;

/** Hooks that take a function, but neither run it as an effect nor keep it as a listener. */
export const EFFECT_FREE_HOOK =
  /^use(?:State|Reducer|Ref|Memo|Callback|Context|ImperativeHandle|Select|\w*Selector|Animated[A-Z]\w*|DerivedValue)$/;

/** Wrappers of `useEffect` keep the word at their end. */
export const EFFECT_HOOK_NAME = /Effect$/;

/** Typed wrappers of a store's selector hook, for when their file cannot be read. */
export const SELECTOR_NAME = /^use\w*Selector$/;
/** RTK Query, tRPC and code generators name their hooks so. */
export const QUERY_HOOK_NAME = /^use\w*Query$/;
export const STORE_HOOK_NAME = /^use\w*Store$/;

/** What projects and libraries call their hooks for a ref, and for a function, that always has the latest value. */
export const LATEST_REF_HOOK = /^use(?:Latest(?:Ref|Value)?|SyncedRef|ValueRef|AsRef)$/;
export const LATEST_CALLBACK_HOOK = /^use(?:MemoizedFn|(?:Event|Stable|Latest)Callback)$/;

// Values

/** Props and parameters that keep their identity, as the libraries that make them promise. */
export const STABLE_NAME = /^(?:dispatch|navigation|navigate|history|router|store|ref)$|Ref$/;

/** The props through which React Navigation and React Router 5 let a screen navigate. */
export const NAVIGATOR_PROP = /^(?:navigation|history)$/;

/** What `useState` returns keeps its name when it is passed down. */
export const SETTER_NAME = /^set[A-Z]/;

/** What hooks call the functions that change their state or store. */
export const STATE_CHANGING_NAME = /^(?:set[A-Z]|dispatch$|mutate)/;
/** In untyped code nothing else shows that a prop is a ref. */
export const REF_NAME = /^ref$|Ref$/;

/** Types of mutable boxes, which are read at the time of use. */
export const REF_TYPE = /^(?:RefObject|MutableRefObject|Ref|ForwardedRef)$/;
export const ELEMENT_TYPE = /^(?:(?:HTML|SVG)\w*)?Element$/;
export const BOX_TYPE = /^(?:SharedValue|DerivedValue|Value|ValueXY|AnimatedValue|MotionValue|Dispatch)$/;

/** The fields by which a record is known. */
export const ID_NAME = /^(?:_?id|uu?id|hash|key|slug)$|[a-z](?:Id|ID|_id|_uuid)$/;

/** A function to be called back, where its value cannot be seen. */
export const CALLBACK_NAME = /^(?:on|handle)[A-Z]|(?:[cC]allback|[hH]andler|[lL]istener)$|^(?:cb|fn)$/;

/** A member of an object of event handlers. */
export const HANDLER_NAME = /^(?:on|handle)[A-Z]/;

/** A prop that is called in answer to an event, and so not while rendering. */
export const EVENT_PROP = /^on[A-Z]/;

/** Props that answer a person's input, which no effect calls on every run. */
export const INPUT_EVENT_PROP =
  /^on(?:Click|Press|LongPress|Submit|Close|Cancel|Confirm|Blur|Focus|Key|Mouse|Pointer|Touch|Drag|Drop|ChangeText)/;

/** Props that answer a press, a submit or the like, which can come again at any time. */
export const USER_EVENT_PROP =
  /^on(?:\w*(?:Click|Press|Submit|Change|Down|Start|Select|Confirm|Tap)|Focus|PressIn|MouseEnter)$/;

/** Props that answer typing or the like. */
export const EDITING_PROP = /^on(?:Input|\w*Change(?:Text)?)$/;

/** Functions that open a dialog, and resolve when it is closed. */
export const DIALOG_NAME = /^(?:show|confirm|prompt|alert)|(?:Modal|Dialog|Picker)(?:Async)?$/;

/** What a person does to make an event prop fire. */
export const USER_ACTIONS: [prop: RegExp, verb: string][] = [
  [/^on\w*Click$/, 'clicked'],
  [/^on\w*Press(?:In|Out)?$/, 'pressed'],
  [/^on(?:Input|ChangeText|Key(?:Down|Up))$/, 'typed'],
  [/^on\w*Change$/, 'edited'],
  [/^onSubmit/, 'submitted'],
  [/^on\w*Select$/, 'selected'],
  [/^onScroll/, 'scrolled'],
];

/** Functions that may set state. Telling for any other call would mean reading nearly every component. */
export const UPDATER_NAME = /^(?:set|on[A-Z]|handle[A-Z]|update|dispatch)/;

/** The DOM's handler properties, as in `socket.onmessage`. The group is the event. */
export const EVENT_PROPERTY = /^on([a-z]{3,})$/;

/** Functions that return a function which calls their first argument. Projects often write their own. */
export const CALLBACK_WRAPPER = /^(?:_?debounce|_?throttle|rafThrottle|rafSchd|memoize|once)$/;

/** Functions that make a new object, unlike those that hand out a shared one. */
export const FACTORY_NAME = /^(?:create|make|init)(?:[A-Z]|$)/;

/** Methods that put their argument in a collection, as a cache does on a miss. */
export const STORING_METHOD = /^(?:set|put|push)/;

/** Methods that give back something stored earlier, which may be the very listener that was added. */
export const LOOK_UP_METHOD = /^(?:get|find|at|pop|shift)/;

/** Methods that only fetch or convert a value, which is too little work to matter. */
export const ACCESSOR_METHOD = /^(?:get|is|has|to)[A-Z]|^(?:get|now)$/;

/** Type guards, which show that a wrapper looks at a result before it hands it to React. */
export const RESULT_CHECK_NAME = /[iI]s(?:Function|Promise|Thenable)|^then$/;

/** Functions that only let time pass, which makes a loop through them a clock. */
export const PAUSE_NAME = /sleep|delay|wait|timeout/i;

/** Props for which a new function mounts something anew, or that a list refuses to have replaced. */
export const MOUNTING_PROP = /[cC]omponents?$|^onViewableItemsChanged$|^viewabilityConfig/;
/** Props that keep an overlay from drawing its content until it is opened. */
export const VISIBILITY_PROPS = ['open', 'isOpen', 'opened', 'visible', 'isVisible', 'show'];

/** Handlers that run once, straight after the render that made their options. */
export const CREATION_HANDLER = /^on(?:Before)?(?:Create|Init|Mount)/;

/** Props that a component reads once, when it mounts. */
export const INITIAL_PROP = /^(?:default|initial)(?:[A-Z]|$)/;

/** Loggers and analytics, by their dotted name. What they are given changes nothing that the app does. */
export const LOGGER_NAME =
  /(?:^|\.)(?:(?:console|log|logger|logManager|analytics)\.\w+|(?:log|track|capture)(?:Event|Error|Exception)|posthog\.capture|(?:mixpanel|amplitude)\.track)$/i;

/** Functions that load a component, and render it with the props that they get. */
export const LAZY_LOADER = /lazy|^(?:dynamic|loadable)$/i;

// Subscriptions

/** Functions that keep their callback. */
export const SUBSCRIBING_NAME =
  /^(?:subscribe|listen|observe|watch)(?:[A-Z]\w*)?$|^(?:add|register|attach)\w*(?:Listener|Handler|Observer|Subscriber)s?$/;

/** Functions that add one more listener on each call. */
export const LISTENER_ADDING_NAME = /^add\w*Listener$/;

/** Names of functions that may subscribe, for which the rest of the project is worth searching. */
export const SUBSCRIBING_WORD =
  /^(?:on(?:[A-Z]\w*)?|(?:subscribe|listen|watch|register)\w*|add\w*(?:Listener|Handler))$/;
/** What types call the function that ends a subscription. */
export const RELEASE_TYPE = /^(?:Unsub|Unlisten|Dispose[rF]|Cleanup)/;
/** The names that a function's remover may have: `off` for `on`, `removeHandler` for `addHandler`, `unwatch` for `watch`. */
export const removerNamesFor = (name: string): string[] =>
  [
    name.replace(/^on/, 'off'),
    name.replace(/^add/, 'remove'),
    name.replace(/^subscribeTo/, 'unsubscribeFrom'),
    `un${name}`,
  ].filter((other) => other !== name);
/** `subscribe(topic)` asks a server for something; `subscribe(onChange)` adds a listener. */
export const SUBSCRIBER_NAME = /^(?:on|set|handle)[A-Z]|[cC]allback|[hH]andler|[lL]istener|^cb$|[uU]pdate/;

/** RxJS code marks its observables with a dollar, and `pipe` and WatermelonDB's `observe` return one. */
export const OBSERVABLE_NAME = /\$$|^(?:pipe|asObservable|observe(?:WithColumns|Count)?)$/;

/** Imported helpers that may start something, and are therefore worth reading. */
export const STARTING_NAME =
  /^(?:start|begin|subscribe|listen|watch|observe|set[uU]p|init|attach|register|track|connect|poll|bind|monitor|install|keep|on[A-Z])|Listener/;

/** Functions that call back once, so that what they keep has no time to grow old. */
export const ONE_SHOT_NAME = /^(?:runAfter\w+|delay|defer|start|once|schedule\w*|request\w*|\w*[tT]imeout)$/;

/** Where an HTTP client keeps its interceptors, however the client is obtained. */
export const INTERCEPTORS_PATH = /\.interceptors\.(?:request|response)$/;

/** Methods that call off a request, unlike those that release a listener. */
export const CANCELLING_METHOD = /^(?:abort|cancel)$/;

/** Methods that take the listener, or its event, and detach it. */
export const REMOVER_NAME = /^(?:off|un[a-z]+|remove\w*(?:Listener|Handler|Subscription|Observer)s?)(?:[A-Z]\w*)?$/;

/** Removers that say so even when they stand alone, unlike `unlock` or `undo`. */
export const UNSUBSCRIBING_NAME = /^(?:unsub|unlisten|off)/;

/** Methods that shut an object down, listeners and all. */
export const TEARDOWN_NAME =
  /^(?:destroy|dispose|close|disconnect|terminate|stop|end|kill|leave|remove|release|unload|clear|clean[uU]p|tear[dD]own|reset|abort|complete|detach)/;

/** Functions that end what they are called on or given, unlike `clear` and `reset`, after which it still works. */
export const ENDING_CALLS = words(
  `destroy dispose close terminate kill remove removeChild removeChannel release unload abort cancel unsubscribe disconnect
  stop clearTimeout clearInterval cancelAnimationFrame`,
);

/** Methods that put an object to work, also after it has been stopped. */
export const RESUMING_METHODS = words('start restart resume connect reconnect open play observe subscribe');

/** In a condition, these show that code asks which way of removing a listener it has. */
export const FEATURE_TEST_NAME = /^remove|[vV]ersion|^web$/;

// Files and packages

/** The default patterns of Jest, Vitest, Cypress and Storybook, for a path within its package. */
export const TEST_FILE =
  /(?:^|[\\/])(?:__(?:[\w-]*tests?|mocks|fixtures|stories)__|tests?|e2e|cypress|\.storybook)[\\/]|\.(?:test|spec|cy|stories|story)\.\w+$/;

/** Under a router's folder, `test` is a part of an address. */
export const TEST_NAMED_ROUTE = /(?<=(?:^|[\\/])(?:app|pages|routes)[\\/](?:[^\\/]+[\\/])*)(?:tests?|e2e)(?=[\\/])/g;
/** In a published package, the stories that its documentation shows. */
export const DEMO_FILE = /(?:^|[\\/])demos?[\\/]/;

/** Frameworks render what these files export by default, so they are in use although nothing imports them. */
export const ROUTE_FILE = /(?:^|[\\/])(?:(?:app|pages|routes)[\\/]|(?:App|root)\.\w+$)/;

/** Files whose component is mounted once, for as long as the app runs. */
export const ROOT_FILE = /[\\/](?:_?[aA]pp|[rR]oot|main|_?layout|(?:App|Root)Layout)\.\w+$/;
/** Where tools put what they build. It repeats the sources, and imports nothing from them. */
export const BUILD_FOLDERS = words('dist build out coverage storybook-static');

/** Folders of packages, tools and their output, wherever they are. */
export const TOOL_FOLDERS = words(
  'node_modules .git .yarn .next .expo .expo-shared .turbo .vercel .output .docusaurus .open-next .react-router .cache Pods',
);

/** The folders that a package's sources are built from and into, which its manifest names interchangeably. */
export const SOURCE_OR_BUILD_PREFIX = /^(?:\.\/)?(?:(?:src|dist|build|lib|es|esm|cjs|commonjs|module)\/)*/;

/** What test runners call their blocks, and the objects whose `useFakeTimers` is no hook. */
export const TEST_BLOCKS = words('describe it test beforeEach beforeAll renderHook');
export const TEST_RUNNERS = words('jest vi sinon');

/** An npm name. Aliases start with `@/`, `~` or a capital. */
export const PACKAGE_SPECIFIER = /^(?:@\w|[a-z])/;

/** Bundlers take these files for the web alone. */
export const WEB_FILE = /\.web\.\w+$/;

/** React Compiler 1.0 leaves a function with such a comment as it is. */
export const HOOKS_LINT_SUPPRESSION = /eslint-disable(?:-next-line)? react-hooks\//;
