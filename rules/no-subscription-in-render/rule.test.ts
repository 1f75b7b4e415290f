import { component, effect, ruleCases } from '../../tests/support/cases.ts';

ruleCases('no-subscription-in-render', {
  silent: {
    'no-candidate': {
      'a server function that is named like a hook':
        "export function useAgent(signal) { signal.addEventListener('abort', () => {}); }",
      'an effect': effect('setInterval(log);'),
      'a handler': component('const start = () => setInterval(log);'),
      'a state initialiser': component("useState(() => Keyboard.addListener('a', log));"),
      'a timeout': component('setTimeout(log);'),
      'a function that builds DOM nodes':
        "export default function (view) { view.append(document.createElement('p')); view.addEventListener('a', () => {}); }",
    },
    'behind-flag': {
      'guarded lazy initialisation': component('const t = useRef(); if (!t.current) t.current = setInterval(log);'),
    },
    replaced: {
      'a listener that replaces the last': component("bus.off('a'); bus.on('a', () => {});"),
    },
  },
  low: {
    'same-listener': {
      'a DOM listener that is the same each time': component("«window.addEventListener»('a', log);"),
    },
    'may-be-replaced': {
      'a handle in a variable of the render': component('let timer; clearInterval(timer); timer = «setInterval»(log);'),
      'a release under a condition': component(
        'const timer = useRef(); if (count > 5) clearInterval(timer.current); timer.current = «setInterval»(log);',
      ),
    },
    'own-target': {
      'an object made by this render': component(
        "const image = new Image(); «image.addEventListener»('load', () => {});",
      ),
    },
  },
  reported: {
    'a socket': component("«open»('/chat');", "import open from 'socket.io-client';"),
    'an interval': component('«setInterval»(log);'),
    'a listener': component("«AppState.addEventListener»('change', log);"),
    'a DOM listener that is new each time': component("«window.addEventListener»('a', () => {});"),
    'a condition on a prop': component("if (id) «bus.on»('a', () => {});"),
    "useRef's argument": component('useRef(«setInterval»(log));'),
    'a helper': component('const start = () => «store.subscribe»(() => {}); start();'),
  },
});
