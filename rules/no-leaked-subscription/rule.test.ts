import { component, effect, ruleCases, source } from '../../tests/support/cases.ts';

const js = { filename: 'Example.jsx' };
const LOCATION = "import * as Location from 'expo-location';";
const NODE_BUS = "import { EventEmitter } from 'events'; const bus = new EventEmitter();";
const WATCH =
  'function watchSize(fn) { window.addEventListener("resize", fn); return () => window.removeEventListener("resize", fn); }';

const LIBRARIES = {
  Linking: ['', 'Linking.addEventListener', "('url', log)", 'subscription.remove()'],
  Dimensions: ['', 'Dimensions.addEventListener', "('change', log)", 'subscription.remove()'],
  Keyboard: ['', 'Keyboard.addListener', "('keyboardDidShow', log)", 'subscription.remove()'],
  BackHandler: ['', 'BackHandler.addEventListener', "('hardwareBackPress', log)", 'subscription.remove()'],
  Appearance: [
    "import { Appearance } from 'react-native';",
    'Appearance.addChangeListener',
    '(log)',
    'subscription.remove()',
  ],
  NativeEventEmitter: [
    "import { NativeEventEmitter } from 'react-native'; const scale = new NativeEventEmitter();",
    'scale.addListener',
    "('weight', log)",
    'subscription.remove()',
  ],
  'Animated.Value': [
    'const fade = new Animated.Value(0);',
    'fade.addListener',
    '(log)',
    'fade.removeListener(listenerId)',
  ],
  NetInfo: [
    "import NetInfo from '@react-native-community/netinfo';",
    'NetInfo.addEventListener',
    '(log)',
    'return unsubscribe;',
  ],
  navigation: ['', 'navigation.addListener', "('focus', log)", 'return unsubscribe;'],
  notifications: [
    "import * as N from 'expo-notifications';",
    'N.addNotificationReceivedListener',
    '(log)',
    'subscription.remove()',
  ],
  sensors: ["import { Gyroscope } from 'expo-sensors';", 'Gyroscope.addListener', '(log)', 'subscription.remove()'],
  Firestore: ["import { onSnapshot } from 'firebase/firestore';", 'onSnapshot', '(query, log)', 'return unsubscribe;'],
  Supabase: ['', 'client.auth.onAuthStateChange', '(log)', 'subscription.data.subscription.unsubscribe()'],
  RxJS: [
    "import { interval } from 'rxjs'; const ticks = interval(9);",
    'ticks.subscribe',
    '(() => {})',
    'subscription.unsubscribe()',
  ],
  Redux: [
    "import { createStore } from 'redux'; const store = createStore();",
    'store.subscribe',
    '(log)',
    'return unsubscribe;',
  ],
  'socket.io': [
    "import { io } from 'socket.io-client'; const socket = io();",
    'socket.on',
    "('bid', log)",
    "socket.off('bid', log)",
  ],
  matchMedia: ["const dark = matchMedia('(dark)');", 'dark.addListener', '(log)', 'dark.removeListener(log)'],
  interval: ['', 'window.setInterval', '(log, 9)', 'window.clearInterval(intervalId)'],
};
const libraryCases = Object.entries(LIBRARIES).map(([name, [top, callee, rest, release]]) => [
  name,
  [effect(`«${callee}»${rest};`, '[]', top), { offers: [release] }],
]);

const classWith = (mount, unmount = '', base = 'React.Component') =>
  source(
    `export class A extends ${base} { onA = () => this.setState({}); componentDidMount() { ${mount} } componentWillUnmount() { ${unmount} } }`,
  );
const ownEmitter = (off, add) =>
  effect(
    `${add}('a', log); return () => bus.off('a');`,
    '[]',
    `class Bus { on(name, fn) { all.push(fn); } off(name, fn) { ${off} } } const bus = new Bus();`,
  );
const inRef = (more) =>
  component(
    `const sub = useRef(); useEffect(() => { if (id) sub.current = ADD('change', log); else sub.current?.remove(); }, [id]); ${more}`,
  );
const DATABASE = "import database from '@react-native-firebase/database';";

ruleCases('no-leaked-subscription', {
  silent: {
    aborted: {
      'an aborted signal': effect(
        "const c = new AbortController(); window.addEventListener('a', () => {}, { signal: c.signal }); return () => c.abort();",
      ),
    },
    'async-effect': {
      'the lost cleanup of an async effect, which has its own rule': component(
        'useEffect(async () => { const t = setInterval(log); return () => clearInterval(t); }, []);',
      ),
    },
    released: {
      "all listeners of one of Node's emitters": effect(
        "bus.on('a', log); return () => { bus.removeAllListeners(); };",
        '[]',
        NODE_BUS,
      ),
      'a MobX reaction with a signal': effect(
        'const c = new AbortController(); const stop = autorun(log, { signal: c.signal }); return stop;',
        '[]',
        "import { autorun } from 'mobx';",
      ),
      'a chart that is found again by its canvas': effect(
        'new Chart(canvas, {}); return () => Chart.getChart(canvas).destroy();',
        '[]',
        "import { Chart } from 'chart.js';",
      ),
      "an own bus's release, returned as the cleanup": effect(
        "return bus.on('a', () => log());",
        '[]',
        'const makeBus = () => { const all = new Map(); return { on(name, fn) { const set = listenersFor(all, name); set.add(fn); return () => { set.delete(fn); }; } }; }; const bus = makeBus();',
      ),
      'a class that removes its field': classWith(
        "window.addEventListener('a', this.onA);",
        "window.removeEventListener('a', this.onA);",
      ),
      'a class that releases through a method': source(
        'export class A extends React.Component { stop() { clearInterval(this.t); } componentDidMount() { this.t = setInterval(log); } componentWillUnmount() { this.stop(); } }',
      ),
      'a class that hands its handle on': classWith(
        "this.sub = AppState.addEventListener('change', log);",
        'release(this.sub);',
      ),
      'a subscription in a timeout that is cleared': effect(
        "let s; const t = setTimeout(() => { s = Keyboard.addListener('a', log); }); return () => { clearTimeout(t); s?.remove(); };",
      ),
      'an own remover that can do without the listener': ownEmitter(
        'all = fn ? all.filter((one) => one !== fn) : [];',
        'bus.on',
      ),
      'a map that is removed after a chained call': effect(
        'const map = L.map(id).setView(at); return () => map.remove();',
        '[]',
        "import L from 'leaflet';",
      ),
      'a database listener that is removed by its result': effect(
        "const at = database().ref(id); const on = at.on('value', () => log()); return () => at.off('value', on);",
        '[]',
        DATABASE,
      ),
      'an ejected interceptor': effect(
        'const n = api.interceptors.request.use(log); return () => api.interceptors.request.eject(n);',
      ),
      'a detached remove on a new React Native': effect("return Keyboard.addListener('a', log).remove;"),
      'an element ref in a cleanup on React 16': [
        component(
          "const box = useRef(); useEffect(() => { box.current.addEventListener('a', onDone); return () => box.current.removeEventListener('a', onDone); }, [onDone]); show(<p ref={box} />);",
        ),
        { settings: { versions: { react: '16.14.0' } } },
      ],
      'an observer that is collected with its element': component(
        'const box = useRef(); useEffect(() => { const o = new ResizeObserver(log); o.observe(box.current); return () => { if (box.current) o.unobserve(box.current); }; }, []); log(<i ref={box} />);',
      ),
      'a release that an own store returns': effect(
        'const stop = store.subscribe(() => log()); return () => stop();',
        '[]',
        'const store = { subscribe(fn) { all.add(fn); return () => all.delete(fn); } };',
      ),
      "an own method with the name of a library's": effect(
        'const stop = service.onAuthStateChange(log); return () => stop();',
        '[]',
        "import { onAuthStateChanged } from 'firebase/auth'; const service = { onAuthStateChange: (fn) => onAuthStateChanged(auth, fn) };",
      ),
      'what an unknown onAny returns': effect('const off = bus.onAny(log); return off;'),
      'a native emitter that is cleared through the device emitter': effect(
        "new NativeEventEmitter(a).addListener('b', log); return () => DeviceEventEmitter.removeAllListeners('b');",
        '[]',
        "import { NativeEventEmitter } from 'react-native';",
      ),
      'an observer that is disconnected whatever the ref holds': component(
        'const box = useRef(); useEffect(() => { const o = new ResizeObserver(log); o.observe(box.current); return () => { if (box.current) o.unobserve(box.current); o.disconnect(); }; }, []); log(<i ref={box} />);',
      ),
      'a removed subscription': effect(
        "const sub = AppState.addEventListener('change', log); return () => sub.remove();",
      ),
      'a matching removal': effect(
        "window.addEventListener('scroll', onDone, true); return () => window.removeEventListener('scroll', onDone, { capture: true });",
      ),
      'events from a list': effect(
        "const all = ['a', 'b']; all.forEach((e) => window.addEventListener(e, log)); return () => { for (const e of all) window.removeEventListener(e, log); };",
      ),
      'a helper that returns the release': effect('return watchSize(log);', '[]', WATCH),
      'an object that the effect creates and destroys': effect(
        "const s = new WebSocket(url); s.addEventListener('message', log); return () => s.close();",
      ),
      'an early return before subscribing': effect(
        'if (!id) return; const t = setInterval(log); return () => clearInterval(t);',
      ),
      'a return that depends on the handle': effect(
        "const sub = id && Keyboard.addListener('a', log); if (!sub) return; return () => sub.remove();",
      ),
      'a cleanup in each branch': effect(
        "if (id) { const t = setInterval(log); return () => clearInterval(t); } else { const s = Keyboard.addListener('a', log); return () => s.remove(); }",
      ),
      'a flag that covers the wait': effect(
        'let gone = false, t; ready().then(() => { if (!gone) t = setInterval(log); }); return () => { gone = true; clearInterval(t); };',
      ),
      'a cleanup that waits too': effect(
        'const p = Location.watchPositionAsync({}, log); return () => { p.then((w) => w.remove()); };',
        '[]',
        LOCATION,
      ),
      'a removed API, which has its own rule': effect(
        "AppState.addEventListener('change', log); return () => AppState.removeEventListener('change', log);",
      ),
      'the old removal where it is the only one': [
        effect("AppState.addEventListener('change', log); return () => AppState.removeEventListener('change', log);"),
        { settings: { versions: { 'react-native': '0.63.4' } } },
      ],
      'a ref that a layout effect reads in its cleanup': component(
        "const box = useRef(); useLayoutEffect(() => { box.current.addEventListener('a', log); return () => box.current.removeEventListener('a', log); }, []); log(<i ref={box} />);",
      ),
      'a configured pair': [
        effect('const key = grab(); return () => drop(key);'),
        { settings: { subscriptions: [{ acquire: 'grab', release: 'drop' }] } },
      ],
    },
    'no-candidate': {
      'a class whose base may clean up': classWith('setInterval(log);', '', 'BaseComponent'),
      'a plain timeout': effect('setTimeout(log, 9);'),
      "watch('name')": component(
        "const { watch } = useForm(); useEffect(() => { log(watch('name')); }, []);",
        "import { useForm } from 'react-hook-form';",
      ),
    },
    'handed-on': {
      'a ref that another effect releases on unmount': inRef(
        'useEffect(() => () => sub.current?.remove(), []);',
      ).replace('ADD', 'AppState.addEventListener'),
      'a ref that an unknown hook may release': inRef('useUnmount(() => sub.current?.remove());').replace(
        'ADD',
        'AppState.addEventListener',
      ),
      'a handle in a ref that another effect releases': component(
        'const t = useRef(); useEffect(() => { t.current = setInterval(log); }, []); useEffect(() => () => clearInterval(t.current), []);',
      ),
      'a handle given to unseen code': effect("register(AppState.addEventListener('change', log));"),
    },
    'released-elsewhere': {
      'a listener that another effect removes': component(
        "useEffect(() => { bus.on('a', onDone); }, []); useEffect(() => () => bus.off('a', onDone), []);",
      ),
    },
  },
  low: {
    completes: {
      'an observable that completes': effect('«ticks.pipe(take(1)).subscribe»(() => {});'),
    },

    'replaces-predecessor': {
      'a module timer that replaces its predecessor': effect(
        'clearInterval(timer); timer = «setInterval»(sweep);',
        '[id]',
        'let timer;',
      ),
    },
    'counts-itself-out': {
      'an interval that counts itself out': effect(
        'let n = 0; const t = «setInterval»(() => { if (++n > 3) clearInterval(t); });',
      ),
    },

    'fires-once': {
      'waiting for the page to load': effect("«window.addEventListener»('load', () => log());"),
      'onlyOnce: true': effect(
        '«onValue»(query, log, { onlyOnce: true });',
        '[]',
        "import { onValue } from 'firebase/database';",
      ),
      'once: true': effect("«window.addEventListener»('focus', () => {}, { once: true });"),
    },
    'own-target': {
      "a listener on the component's own carousel": component(
        "const [, api] = useCarousel(); useEffect(() => { «api?.on»('reInit', () => log()); }, [api]);",
        "import useCarousel from 'embla-carousel-react';",
      ),
      'a class that listens to its own element': classWith("«this.box.addEventListener»('a', log);"),
      'a listener on what every caller makes for itself': component(
        'const player = useRef(createPlayer()); useEnded(player.current);',
        "function useEnded(player) { useEffect(() => { «player.on»('ended', log); }, [player]); }",
      ),
      'a listener on an instance of its own': component(
        "const bus = useRef(new Emitter()); useEffect(() => { «bus.current.on»('a', () => log()); }, []);",
      ),
      'a listener on an element that is mounted with it': component(
        "const box = useRef(); useEffect(() => { «box.current?.addEventListener»('click', () => log()); }, [id]); log(id && <i ref={box} />);",
      ),
      'a listener that goes away with its own element': component(
        "const box = useRef(); useEffect(() => { «box.current.addEventListener»('a', log); }, []); log(<i ref={box} />);",
      ),
      'an object that dies with its listeners': effect(
        "const image = new Image(); «image.addEventListener»('load', log);",
      ),
    },
    'releases-itself': {
      'a listener that removes itself': effect(
        "const once = () => window.removeEventListener('click', once); «window.addEventListener»('click', once);",
      ),
    },
    'started-once': {
      'a listener for the life of the app': effect(
        'listenOnce();',
        '[]',
        "let isOn = false; function listenOnce() { if (isOn) return; isOn = true; «window.addEventListener»('online', log); }",
      ),
    },
    'loop-with-condition': {
      'an animation that ends': effect(
        'const step = (t) => { if (t < 9) «requestAnimationFrame»(step); }; requestAnimationFrame(step);',
      ),
    },
  },
  reported: {
    'a handle in a ref that each run overwrites, and only unmounting clears': [
      component(
        'const timer = useRef(); useEffect(() => { timer.current = «setInterval»(log); }, [count]); useEffect(() => () => clearInterval(timer.current), []);',
      ),
      { says: 'only on unmount' },
    ],
    'a connection whose listener alone is aborted': effect(
      "const own = new AbortController(); const socket = new «WebSocket»(url); socket.addEventListener('message', log, { signal: own.signal }); return () => own.abort();",
    ),
    'with no edit where nothing shows an `off`': [
      effect("«bus.on»('a', log);"),
      { offers: [], says: 'a cleanup that removes it' },
    ],
    'with the release that another effect uses': [
      component("useEffect(() => bus.on('a', log), []); useEffect(() => { «bus.on»('b', log); }, []);"),
      { offers: ['return unsubscribe;'] },
    ],
    "with the `off` of a library's emitter": [
      effect(
        "«bus.on»('a', log);",
        '[]',
        "import { EventEmitter } from 'events'; class Bus extends EventEmitter {} const bus = new Bus();",
      ),
      { offers: ["bus.off('a', log)"] },
    ],
    'with a release in the place of one that throws': [
      effect('const sub = «watchSize»(log); return () => { sub.remove(); };', '[]', WATCH),
      { offers: ['return () => { sub(); };'] },
    ],
    'a listener that piles up and does work': [
      effect("«window.addEventListener»('focus', () => fetch(url));", '[count]'),
      { confidence: 'high', says: 'when `setCount` changes a dependency (line 9), and each one still calls `fetch`' },
    ],
    'a listener on an instance that each run makes anew': [
      effect(
        'const screen = new Terminal(); register(screen); «screen.onData»(() => fetch(url));',
        '[count]',
        "import { Terminal } from 'xterm';",
      ),
      { confidence: 'medium' },
    ],
    'a function of a package that is imported on demand': effect(
      "(async () => { const { listen } = await import('@tauri-apps/api/event'); await «listen»('ready', log); })();",
    ),
    'a listener that only sets own state': [
      effect("«window.addEventListener»('focus', () => setCount(0));", '[count]'),
      { confidence: 'medium' },
    ],
    'a component that mounts again': [
      effect('«setInterval»(() => fetch(url));', '[]', 'const Tabs = ({ on }) => on && <Example />;'),
      { confidence: 'high', says: 'when the component mounts again' },
    ],
    'a listener for the life of the app': effect(
      "if (started) return; started = true; «window.addEventListener»('error', log);",
      '[]',
      'let started = false;',
    ),

    'a class with no release': [
      classWith("«AppState.addEventListener»('change', log);"),
      { says: 'componentWillUnmount' },
    ],
    'a class that binds twice': [
      classWith(
        "«window.addEventListener»('a', this.onA.bind(this));",
        "window.removeEventListener('a', this.onA.bind(this));",
      ),
      { says: 'a different function' },
    ],
    'a subscription in an uncancelled timeout': [
      effect("let s; setTimeout(() => { s = «Keyboard.addListener»('a', log); }); return () => s?.remove();"),
      { says: 'after a wait' },
    ],
    'a release that unmounting never reaches': [
      inRef('').replace('ADD', '«AppState.addEventListener»'),
      { says: 'does not run on unmount' },
    ],
    'an interval that only a button stops': component(
      'const t = useRef(); useEffect(() => { t.current = «setInterval»(log); }, []); const stop = () => clearInterval(t.current); show(<b onClick={stop} />);',
    ),
    'a cleanup that adds again, beside an unrelated stop': [
      component(
        "useEffect(() => () => items.stop(), [items]); useEffect(() => { «items.on»('a', onDone); return () => { items.on('a', onDone); }; }, [items, onDone]);",
      ),
      { says: 'again' },
    ],
    'an own remover that needs the listener': [
      ownEmitter('all = all.filter((one) => one !== fn);', '«bus.on»'),
      { says: 'does not pass the listener' },
    ],
    'a received element ref that the cleanup reads': [
      source(
        "export function useA(box: React.RefObject<HTMLElement>, on) { useEffect(() => { «box.current.addEventListener»('a', on); return () => box.current?.removeEventListener('a', on); }, [on]); }",
      ),
      { says: 'null' },
    ],
    'a capture flag that only the addition has': source(
      "export function useA(early: boolean) { useEffect(() => { «window.addEventListener»('a', log, early); return () => window.removeEventListener('a', log); }, [early]); }",
    ),
    'a chart': [
      effect('new «Chart»(id, {});', '[]', "import Chart from 'chart.js/auto';"),
      { offers: ['return () => chartInstance.destroy();'] },
    ],
    'an interceptor': [
      effect('«api.interceptors.request.use»(log);'),
      { offers: ['api.interceptors.request.eject(interceptorId)'] },
    ],
    'a ticker': effect('«gsap.ticker.add»(log);', '[]', "import gsap from 'gsap';"),
    'a reaction': effect('«autorun»(log);', '[]', "import { autorun } from 'mobx';"),
    'a database listener whose result is called': effect(
      "const stop = «database().ref(id).on»('value', log); return () => stop();",
      '[]',
      DATABASE,
    ),
    'a detached remove on an old React Native': [
      effect("return «Keyboard.addListener»('a', log).remove;"),
      { settings: { versions: { 'react-native': '0.67.5' } } },
    ],
    'a listener that is removed straight away': [
      effect(
        'const stop = «NetInfo.addEventListener»(log); stop();',
        '[]',
        "import NetInfo from '@react-native-community/netinfo';",
      ),
      { says: 'as soon as' },
    ],
    'a timeout whose id never reaches the cleanup': [
      effect('const t = null; «setTimeout»(log); return () => clearTimeout(t);'),
      { says: 'never put there' },
    ],
    'an event in a constant, and a commented statement': [
      effect('// why\n«window.addEventListener»(ROW_SAVED, () => log());'),
      { offers: ['// why const handleRowSaved = () => log();'] },
    ],
    'an interval that the effect starts by resetting its own dependency, with no edit': [
      effect('if (count) { «setInterval»(ring); setCount(0); }', '[count]'),
      { offers: [] },
    ],
    'a listener in a branch that other code follows': [
      effect("if (id) { «window.addEventListener»('a', log); } load();"),
      {
        offers: ["load(); return () => { if (id) window.removeEventListener('a', log); };"],
      },
    ],
    'onAny, with an unrelated removal': effect(
      "const all = () => {}; «socket.onAny»(all); return () => socket.off('a', onDone);",
    ),
    'a detached unsubscribe': effect(
      'const sub = «interval(9).subscribe»(api.tick); return sub.unsubscribe;',
      '[]',
      "import { interval } from 'rxjs';",
    ),
    'an array that is only emptied': effect(
      "const subs = []; subs.push(«Keyboard.addListener»('a', log)); return () => { subs.length = 0; };",
    ),
    'a listener for every event': effect('«channel.on»(() => {});'),
    'an element that is looked up': effect("«page.querySelector('a').addEventListener»('click', () => {});", '[id]'),
    'a variable that is no cancel flag': effect(
      'let t; (async () => { let found; found = await find(); if (found) t = «setInterval»(log); })(); return () => clearInterval(t);',
    ),
    'a listener behind a flag, which a cleanup would remove for good': [
      component(
        "const done = useRef(); useEffect(() => { if (!done.current) { «window.addEventListener»('a', log); done.current = true; } });",
      ),
      { offers: [] },
    ],
    ...Object.fromEntries(libraryCases),
    'AppState with no cleanup': [
      effect("«AppState.addEventListener»('change', log);"),
      {
        says: 'Return a cleanup that calls `.remove()` on the result.',
        offers: ["const subscription = AppState.addEventListener('change', log); return () => subscription.remove();"],
      },
    ],
    'AppState before it returned a subscription': [
      effect("«AppState.addEventListener»('change', () => log());"),
      {
        settings: { versions: { 'react-native': '0.64.4' } },
        offers: ["return () => AppState.removeEventListener('change', handleChange);"],
      },
    ],
    'an inline DOM listener': [
      effect("«window.addEventListener»('keydown', (e) => log(e), true);"),
      { ...js, offers: ["window.removeEventListener('keydown', handleKeydown, true)"] },
    ],
    'an inline DOM listener that needs its type': [
      effect("«window.addEventListener»('keydown', (e) => log(e));"),
      { offers: ['{ signal: controller.signal }); return () => controller.abort();'] },
    ],
    'an observer': [
      effect('const o = new ResizeObserver(log); «o.observe»(document.body);'),
      { offers: ['return () => o.disconnect();'] },
    ],
    'a frame loop': effect('const draw = () => { paint(); «requestAnimationFrame»(draw); }; draw();'),
    'a socket': effect('const s = new «WebSocket»(url); s.onmessage = log;'),
    'a cleanup for something else': [
      effect('«setInterval»(log); return () => { hide(); };'),
      { ...js, says: ') does not', offers: ['hide(); clearInterval(intervalId);'] },
    ],
    'one of two listeners': [
      effect(
        "window.addEventListener('a', log); «window.addEventListener»('b', log); return () => window.removeEventListener('a', log);",
      ),
      { says: ') does not' },
    ],
    'a helper of the effect': effect('const start = () => { «setInterval»(log); }; start();'),
    'an acquisition after an await': effect('(async () => { await ready(); «setInterval»(log); })();'),
    'a wait that the cleanup can overtake': [
      effect(
        'let w; «Location.watchPositionAsync»({}, log).then((x) => { w = x; }); return () => w?.remove();',
        '[]',
        LOCATION,
      ),
      { says: 'only after a wait' },
    ],
    'an early exit': [
      effect('const t = «setInterval»(log); if (!id) return; return () => clearInterval(t);'),
      { offers: ['if (!id) return () => clearInterval(t);'] },
    ],
    'another function': [
      effect("«window.addEventListener»('a', () => log()); return () => window.removeEventListener('a', () => log());"),
      { says: 'a different function' },
    ],
    'two calls of a factory': effect(
      "const make = () => () => log(); «window.addEventListener»('a', make()); return () => window.removeEventListener('a', make());",
    ),
    'another event': [
      effect("«window.addEventListener»('keyup', log); return () => window.removeEventListener('keydown', log);"),
      { says: 'a different event', offers: ["removeEventListener('keyup', log)"] },
    ],
    'another target': [
      effect("«window.addEventListener»('a', log); return () => document.removeEventListener('a', log);"),
      { says: 'a different object' },
    ],
    'another capture flag': [
      effect("«window.addEventListener»('a', log, true); return () => window.removeEventListener('a', log);"),
      { says: 'capture flag' },
    ],
    'a cleanup that adds again': effect(
      "«window.addEventListener»('a', log); return () => window.addEventListener('a', log);",
    ),
    'a signal that is never aborted': effect(
      "const c = new AbortController(); «window.addEventListener»('a', log, { signal: c.signal });",
    ),
    'the wrong kind of release': [
      effect("const sub = «Keyboard.addListener»('a', log); return () => sub();"),
      { offers: ['return () => sub.remove();'] },
    ],
    'an overwritten handle': [
      effect("let s = «Keyboard.addListener»('a', log); s = Keyboard.addListener('b', log); return () => s.remove();"),
      { says: 'overwritten' },
    ],
    'a handle overwritten by each event': effect(
      "let t; const s = Keyboard.addListener('a', () => { t = «setInterval»(log); }); return () => { s.remove(); clearInterval(t); };",
    ),
    'a handle in state': [
      component(
        'const [t, setT] = useState(); useEffect(() => { setT(«setInterval»(log)); return () => clearInterval(t); }, []);',
      ),
      { says: 'goes into state' },
    ],
    'a handle in a ref that nothing reads': component(
      'const t = useRef(); useEffect(() => { t.current = «setInterval»(log); }, []);',
    ),
    'a ref that is read again after unmount': [
      component(
        "const box = useRef(); useEffect(() => { «box.current.addEventListener»('a', log); return () => box.current?.removeEventListener('a', log); }, []); log(<i ref={box} />);",
      ),
      { says: 'React has set to null', offers: ["return () => target.removeEventListener('a', log)"] },
    ],
    'a returned subscription object': [
      component("useEffect(() => «AppState.addEventListener»('change', log), []);"),
      { says: 'React throws', offers: ['return () => subscription.remove();'] },
    ],
    'a cleanup returned to an async function': [
      effect('async function start() { const t = «setInterval»(log); return () => clearInterval(t); } start();'),
      { says: 'never reaches React' },
    ],
    "a helper's dropped release": [
      effect('«watchSize»(log);', '[]', WATCH),
      { offers: ['const unsubscribe = watchSize(log); return unsubscribe;'] },
    ],
    "a helper's subscription object": [
      component('useEffect(() => «watch»(log), []);', "const watch = (fn) => Keyboard.addListener('a', fn);"),
      { says: 'calls `.remove()` on the result' },
    ],
    'a dropped cleanup that does more than release, with no edit': [
      effect(
        'async function start() { const t = «setInterval»(log); return () => { clearInterval(t); logOut(); }; } start();',
      ),
      { offers: [] },
    ],
    'a late start that other work follows': [
      effect('let t; load().then(() => { t = «setInterval»(log); save(); }); return () => clearInterval(t);'),
      { offers: ['if (!isCancelled) { t = setInterval(log); } save();'] },
    ],
    'a name that is taken outside the effect': [
      effect("«Keyboard.addListener»('show', log);", '[]', 'const Subscription = {};'),
      { offers: ['showSubscription.remove()'] },
    ],
    "an untyped emitter's listener": [
      effect("«bus.on»('a', (row) => log(row)); return () => { bus.off('a', (row) => log(row)); };", '[]', NODE_BUS),
      { offers: ['const handleA = (row: any) => log(row);'] },
    ],
    'a remover without its listener': [
      effect("«bus.on»('a', log); return () => { bus.off('a'); };", '[]', NODE_BUS),
      { says: 'does not pass the listener' },
    ],
    'a listener that only another component removes': effect(
      "«window.addEventListener»('a', ping);",
      '[]',
      "const ping = () => {}; function Other() { useEffect(() => () => window.removeEventListener('a', ping), []); return <i />; }",
    ),
    'elements that the cleanup looks up through a ref': [
      component(
        "const box = useRef(); useEffect(() => { Array.from(box.current.querySelectorAll('a')).forEach((a) => «a.addEventListener»('click', log)); return () => Array.from(box.current.querySelectorAll('a')).forEach((a) => a.removeEventListener('click', log)); }, [id]); log(<i ref={box} />);",
      ),
      { says: 'set to null' },
    ],
    'a cleanup that a wrapper drops': component(
      'useMount(() => { const t = «setInterval»(log); return () => clearInterval(t); });',
      'function useMount(fn) { useEffect(() => { fn(); }, []); }',
    ),
    "a cleanup that react-use's useMount drops": component(
      'useMount(() => { const t = «setInterval»(log); return () => clearInterval(t); });',
      "import { useMount } from 'react-use';",
    ),
    'a configured pair': [effect('«grab»();'), { settings: { subscriptions: [{ acquire: 'grab', release: 'drop' }] } }],
    CommonJS:
      "const React = require('react'); const { AppState: State } = require('react-native'); function A() { React.useEffect(() => { «State.addEventListener»('change', log); }, []); }",
    'a custom hook': source(
      "export function useBack(fn) { useEffect(() => { «BackHandler.addEventListener»('hardwareBackPress', fn); }, [fn]); }",
    ),
  },
});
