import { component, ruleCases, source } from '../../../tests/support/cases.ts';

const pressed = (handler, before = '') =>
  component(`${before} const go = () => { ${handler} }; show(<button onClick={go} />);`);
const klass = (members) =>
  source(`export class Clock extends React.Component { ${members} render() { return <b onClick={this.go} />; } }`);
const CLEARED = 'const timer = useRef(); useEffect(() => () => clearInterval(timer.current), []);';

ruleCases('no-leaked-subscription', {
  silent: {
    released: {
      'a timer that is cleared before each start and on unmount': pressed(
        'clearInterval(timer.current); timer.current = setInterval(poll);',
        CLEARED,
      ),
      'a timer that starts only if none runs': pressed(
        'if (timer.current) return; timer.current = setInterval(poll);',
        CLEARED,
      ),
      'a class that checks a flag after the wait': klass(
        'async componentDidMount() { await load(); if (this.gone) return; this.t = setInterval(poll); } componentWillUnmount() { this.gone = true; clearInterval(this.t); }',
      ),
    },
    'handed-on': {
      'a handle that goes to a parent': pressed('onDone(setInterval(poll));'),
      'a handle in state that a child gets': pressed(
        'setTimer(setInterval(poll));',
        'const [timer, setTimer] = useState(); show(<Stop timer={timer} />);',
      ),
    },
  },
  low: {
    'releases-itself': {
      'a drag': pressed(
        "const up = () => window.removeEventListener('mouseup', up); «window.addEventListener»('mouseup', up);",
      ),
    },
  },
  reported: {
    "a handler's dropped handle": [pressed('«setInterval»(poll);'), { says: 'The handler of `onClick`' }],
    'a handle that each press overwrites': [
      pressed('timer.current = «setInterval»(() => poll());', CLEARED),
      { says: 'overwritten', confidence: 'high' },
    ],
    'a handle in state that only a button clears': pressed(
      'setTimer(«setInterval»(poll));',
      'const [timer, setTimer] = useState(); show(<i onClick={() => clearInterval(timer)} />);',
    ),
    'a listener that each press adds': [
      pressed("«AppState.addEventListener»('change', () => sync());"),
      { says: 'Each `onClick`', confidence: 'high' },
    ],
    'a helper that a wrapped submit handler calls': component(
      'const watch = () => { «navigator.geolocation.watchPosition»(log); }; show(<form onSubmit={handleSubmit(() => watch())} />);',
    ),
    'a method that a handler calls': klass('go = () => this.start(); start() { this.t = «setInterval»(poll); }'),
    'a class that subscribes after a wait': [
      klass(
        'async componentDidMount() { await load(); this.t = «setInterval»(poll); } componentWillUnmount() { clearInterval(this.t); }',
      ),
      { says: 'only after a wait' },
    ],
    'a class that subscribes when it updates': klass(
      "componentDidUpdate() { «AppState.addEventListener»('change', log); }",
    ),
  },
});
