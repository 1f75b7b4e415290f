import { component, ruleCases } from '../../tests/support/cases.ts';

const BUILD = "import { build, Player } from './build';";

ruleCases('no-recreated-initial-value', {
  silent: {
    'no-candidate': {
      'an initialiser function': component('useState(() => build()); useState(build);', BUILD),
      'cheap built-ins': component(
        'useRef(new Map()); useState(Date.now()); useState(String(id)); useState(id.trim()); useRef(createRef());',
      ),
      'Animated.Value': component('useRef(new Animated.Value(0)).current;'),
      'a trivial helper': component('useState(twice(id));', 'const twice = (n) => n * 2;'),
      'a value that is needed anyway': component('const all = build(); useState(all); log(all);', BUILD),
    },
  },
  reported: {
    'an instance in a ref': [component('useRef(new «Player»());', BUILD), { offers: [] }],
    'a call in state': [component('useState(«build»(id));', BUILD), { offers: ['useState(() => build(id))'] }],
    'a call inside an object': [
      component('useState({ all: «items.map»(log) });'),
      { offers: ['useState(() => ({ all: items.map(log) }))'] },
    ],
    storage: component("useState(«JSON.parse»(localStorage.getItem('a')));"),
  },
});
