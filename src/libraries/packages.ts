import { cached, words } from '../collections.ts';

/** Packages that share an API go by one family name in the tables. */
const FAMILIES: [specifier: RegExp, family: string][] = [
  [/^(?:react|preact\/(?:hooks|compat)|@wordpress\/element)$/, 'react'],
  [/^react-native(?:-web|-tvos|-macos|-windows)?$/, 'react-native'],
  [/^@react-navigation\/|^expo-router(?:\/react-navigation)?$/, 'navigation'],
  [/^react-router(?:-dom|-native)?$/, 'react-router'],
  [/^@?firebase\/|^@react-native-firebase\//, 'firebase'],
  [/^@react-native-community\/netinfo$/, 'netinfo'],
  [/^@tanstack\/react-query$|^react-query$/, 'react-query'],
  [/^react-native-reanimated$/, 'reanimated'],
  [/^react-native-gesture-handler$/, 'gesture-handler'],
  [/^@supabase\//, 'supabase'],
  [/^(?:redux|@reduxjs\/toolkit)$/, 'redux'],
  [/^(?:node:)?events$|^eventemitter3$/, 'events'],
  [/^(?:@xterm\/)?xterm$/, 'xterm'],
  [/^rxjs(?:\/|$)/, 'rxjs'],
  [/^zustand(?:\/|$)/, 'zustand'],
  [/^jotai(?:\/react)?$/, 'jotai'],
  [/^mobx-react(?:-lite)?$/, 'mobx-react'],
  [/^lodash(?:-es)?(?:\.|\/(?!fp)|$)/, 'lodash'],
  [/^@apollo\/(?:client(?:\/react)?|react-hooks)$/, 'apollo'],
  [/^@atlaskit\/pragmatic-drag-and-drop(?:-auto-scroll)?\//, 'pragmatic-dnd'],
  [/^@tauri-apps\/api\/event$/, 'tauri-event'],
  [/^@tauri-apps\/api\/(?:window|webview|webviewWindow)$/, 'tauri-window'],
  [/^electron(?:\/renderer)?$/, 'electron'],
  [/^@lexical\/utils$/, 'lexical'],
  [/^chart\.js(?:\/auto)?$/, 'chart.js'],
  [/^echarts(?:\/core)?$/, 'echarts'],
  [/^map(?:box|libre)-gl$/, 'mapbox'],
  [/^@notifee\/react-native$/, 'notifee'],
  [/^@react-native(?:-community)?\/async-storage$|^@react-native-async-storage\//, 'async-storage'],
];

/** Packages that are a family of their own. */
const SINGLES = new Set([
  '@floating-ui/dom',
  '@monaco-editor/react',
  '@react-native-community/geolocation',
  '@react-native-community/hooks',
  '@nanostores/react',
  '@tiptap/react',
  '@wordpress/compose',
  '@wordpress/data',
  'ahooks',
  'axios',
  'dayjs',
  'embla-carousel-react',
  'expo-battery',
  'expo-clipboard',
  'expo-linking',
  'expo-location',
  'expo-network',
  'expo-notifications',
  'expo-screen-capture',
  'expo-screen-orientation',
  'expo-sensors',
  'expo-video',
  'formik',
  'gsap',
  'js-cookie',
  'leaflet',
  'mitt',
  'mobx',
  'moment',
  'next-intl',
  'next-themes',
  'next/navigation',
  'next/router',
  'react-dnd',
  'react-dom',
  'react-hook-form',
  'react-hotkeys-hook',
  'react-i18next',
  'react-intl',
  'react-native-keyboard-controller',
  'react-native-mmkv',
  'react-native-orientation-locker',
  'react-native-safe-area-context',
  'react-redux',
  'react-tracked',
  'react-use',
  'resize-observer-polyfill',
  'socket.io-client',
  'swr',
  'use-debounce',
  'use-latest-callback',
  'usehooks-ts',
]);

const families = new Map<string, string | undefined>();

export function familyOf(specifier: string): string | undefined {
  if (specifier.startsWith('.')) return undefined;
  if (SINGLES.has(specifier)) return specifier;
  return cached(families, specifier, findFamily);
}

const findFamily = (specifier: string): string | undefined =>
  FAMILIES.find(([pattern]) => pattern.test(specifier))?.[1];

/** The tables' name for a module. `lodash/debounce` and `lodash.debounce` are that one function. */
export function moduleApi(specifier: string): string | undefined {
  const family = familyOf(specifier);
  return family && `${family}:${(family === 'lodash' && /[./](\w+)$/.exec(specifier.replace(/\.js$/, ''))?.[1]) || ''}`;
}

/** The tables speak for these packages, so their files are never looked for. */
export const isKnownPackage = (specifier: string): boolean => familyOf(specifier) !== undefined;

const REACT_GLOBAL =
  /^(?:use(?:State|Reducer|Ref|Memo|Callback|Context|EffectEvent|(?:Layout|Insertion)?Effect)|create(?:Context|Ref)|forwardRef)$/;

/** Globals that stand for something else: the global object, and React where a bundler imports it for you. */
export function familyOfGlobal(name: string): string | undefined {
  if (name === 'window' || name === 'globalThis' || name === 'self' || name === 'global') return 'global:';
  if (name === 'React') return 'react:';
  return REACT_GLOBAL.test(name) ? `react:${name}` : undefined;
}

/** Frameworks whose components look like React's, but run once or by other rules. */
export const OTHER_FRAMEWORKS = ['solid-js', 'vue', '@builder.io/qwik', '@qwik.dev/core', '@stencil/core', 'svelte'];

/** Families that have no hooks, whatever their functions are called. */
export const HOOKLESS_FAMILIES = words('global firebase');
