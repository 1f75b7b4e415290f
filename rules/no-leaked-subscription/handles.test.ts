import { component, effect, ruleCases } from '../../tests/support/cases.ts';

const ADD = "Keyboard.addListener('show', log)";
const MARKED = "«Keyboard.addListener»('show', log)";
const TAURI = "import { listen } from '@tauri-apps/api/event';";
const PLATFORM = "import { Platform } from 'react-native';";
const ELECTRON = "import { ipcRenderer } from 'electron';";
const FIREBASE = "import { off, onValue } from 'firebase/database';";
const GAUGE = "import Gauge from 'gauge';";
const IO = "import { io } from 'socket.io-client';";

/** Each keeps the handle, and then goes through what it has kept. */
const CONTAINERS = {
  'an array': ['const all = [HANDLE];', 'all.forEach((each) => each.END());'],
  'a push': ['const all = []; all.push(HANDLE);', 'for (const each of all) each.END();'],
  'an index': ['const all = []; all.push(HANDLE);', 'for (let n = 0; n < all.length; n++) all[n].END();'],
  'a mapped list': ['const all = items.map(() => HANDLE);', 'all.forEach((each) => each.END());'],
  'a set': ['const all = new Set(); all.add(HANDLE);', 'Array.from(all).forEach((each) => each.END());'],
  'a map': ['const all = new Map(); all.set(id, HANDLE);', 'for (const each of all.values()) each.END();'],
  'a field': ['const all = { one: null }; all.one = HANDLE;', 'all.one.END();'],
  'an object': ['const all = {}; all[id] = HANDLE;', 'Object.values(all).forEach((each) => each.END());'],
};

const inContainers = (handle, end) =>
  Object.fromEntries(
    Object.entries(CONTAINERS).map(([name, [keep, release]]) => [
      `a handle in ${name}`,
      effect(`${keep.replace('HANDLE', handle)} return () => { ${release.replace('END', end)} };`),
    ]),
  );

ruleCases('no-leaked-subscription', {
  silent: {
    released: {
      ...inContainers(ADD, 'remove'),
      'ids that are cleared one by one': effect(
        'const ids = [setInterval(log)]; return () => ids.forEach(clearInterval);',
      ),
      'a list in a ref': component(
        `const all = useRef([]); useEffect(() => { all.current.push(${ADD}); return () => all.current.forEach((each) => each.remove()); }, []);`,
      ),
      'a field of a store': effect(`items.sub = ${ADD}; return () => { if (items.sub) items.sub.remove(); };`),
      'a promise with a catch': effect(
        "const stop = listen('a', log).catch(log); return () => void stop.then((end) => end());",
        '[]',
        TAURI,
      ),
      'all promises of a list': effect(
        "const all = Promise.all([listen('a', log), listen('b', log)]); return () => void all.then((ends) => ends.forEach((end) => end()));",
        '[]',
        TAURI,
      ),
      'a function for each platform': effect(
        `const sub = Platform.select({ ios: () => ${ADD}, default: () => ${ADD} })(); return () => sub.remove();`,
        '[]',
        PLATFORM,
      ),
      'combined releases': effect(
        'return combine(draggable({ element }), draggable({ element }));',
        '[]',
        "import { combine } from '@atlaskit/pragmatic-drag-and-drop/combine'; import { draggable } from '@atlaskit/pragmatic-drag-and-drop/element/adapter';",
      ),
      'an unknown listener with its remover': effect(
        'const show = () => log(); Gauge.addFuelListener(show); return () => Gauge.removeFuelListener(show);',
        '[]',
        GAUGE,
      ),
      'Firebase, given the callback': effect(
        "onValue(place, log); return () => off(place, 'value', log);",
        '[]',
        FIREBASE,
      ),
      'a socket of its own run': effect(
        "const socket = io(); socket.on('a', log); return () => socket.disconnect();",
        '[]',
        IO,
      ),
    },
    'handed-on': {
      'a list that other code gets': effect(`const all = [${ADD}]; return () => removeAll(all);`),
      'a list of the module': effect(`all.push(${ADD});`, '[]', 'export const all = [];'),
      'a list that is reduced': effect(`const all = [${ADD}]; return () => all.reduce((_, each) => each.remove(), 0);`),
    },
    'not-known-to-subscribe': { 'an unknown function': effect('Gauge.measure(() => log());', '[]', GAUGE) },
    'no-candidate': {
      'an updater': effect('onDone.setRows((rows) => [...rows]);'),
      'an animation': effect('Animated.timing(fade, {}).start(() => log());'),
    },
  },
  low: {
    'own-target': {
      'a player that its hook releases': component(
        "const player = useVideoPlayer(id); useEffect(() => { «player.addListener»('end', log); }, [player]);",
        "import { useVideoPlayer } from 'expo-video';",
      ),
    },
    'named-like-a-subscription': {
      'a function that may keep one handler': effect('«Gauge.registerAlarmHandler»(() => log());', '[]', GAUGE),
    },
  },
  reported: {
    ...inContainers(MARKED, 'describe'),
    'a list that is only emptied': effect(`const all = [${MARKED}]; return () => { all.length = 0; };`),
    'a list that is filled after a wait': [
      effect(
        "const all = []; (async () => { all.push(await «listen»('a', log)); })(); return () => all.forEach((end) => end());",
        '[]',
        TAURI,
      ),
      { says: 'only after a wait' },
    ],
    'a release that is only named': effect(`const sub = ${MARKED}; const end = () => sub.remove(); return () => end;`),
    'both platforms at once': [
      effect(
        `const sub = Platform.select({ ios: ${MARKED}, android: ${MARKED} }); return () => sub.remove();`,
        '[]',
        PLATFORM,
      ),
      { says: 'on every platform', offers: [] },
    ],
    'an unknown function that adds a listener': [
      effect('«Gauge.addFuelListener»(() => log());', '[]', GAUGE),
      { offers: [] },
    ],
    'the emitter that Electron returns': [
      effect("return «ipcRenderer.on»('a', log);", '[]', ELECTRON),
      { says: 'not a function' },
    ],
    'Electron, without the listener': effect(
      "«ipcRenderer.on»('a', log); return () => { ipcRenderer.off('a'); };",
      '[]',
      ELECTRON,
    ),
    "Next's router, without the listener": effect(
      "«Router.events.on»('a', log); return () => { Router.events.off('a'); };",
      '[]',
      "import Router from 'next/router';",
    ),
    'Firebase, given the result': effect(
      "const stop = «onValue»(place, log); return () => off(place, 'value', stop);",
      '[]',
      FIREBASE,
    ),
    'a shared socket that is only disconnected': effect(
      "«socket.on»('a', log); return () => { socket.disconnect(); };",
      '[]',
      `${IO} const socket = io();`,
    ),
    'the channel that Supabase returns': [
      effect("return «client.channel('a').on('b', {}, log).subscribe»();"),
      { says: 'not a function' },
    ],
    'a window of Tauri': effect(
      'const main = getCurrentWindow(); «main.onResized»(log);',
      '[]',
      "import { getCurrentWindow } from '@tauri-apps/api/window';",
    ),
    "Expo's clipboard": [
      effect('«addClipboardListener»(log);', '[]', "import { addClipboardListener } from 'expo-clipboard';"),
      { offers: ['subscription.remove()'] },
    ],
  },
});
