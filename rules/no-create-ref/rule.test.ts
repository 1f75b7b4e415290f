import { component, ruleCases, source } from '../../tests/support/cases.ts';

const made = (call, code) => component(`const box = ${call}; ${code} log(<i ref={box} />);`);
const LISTENER = 'useEffect(() => bus.subscribe(() => box.current.focus()), []);';

ruleCases('no-create-ref', {
  silent: {
    'no-candidate': {
      'a handler of the same render': made('createRef()', 'const focus = () => box.current.focus();'),
      'an effect of the same render': made('createRef()', 'useEffect(() => { box.current.focus(); }, []);'),
      'a listed ref': made('createRef()', LISTENER.replace('[]', '[box]')),
      'useRef(createRef())': made('useRef(createRef()).current', LISTENER),
      'a memo': made('useMemo(() => createRef(), [])', LISTENER),
      'initial state': made('useState(createRef())[0]', LISTENER),
      'a class': source('class A { box = createRef(); render() { return <i ref={this.box} />; } }'),
    },
  },
  reported: {
    'a listener': [made('«createRef»<HTMLElement>()', LISTENER), { offers: ['useRef<HTMLElement>(null)'] }],
    'a memoised callback': made('«React.createRef»()', 'const focus = useCallback(() => box.current.focus(), []);'),
    'a timer after an update': made(
      '«createRef»()',
      'const open = () => { setCount(1); setTimeout(() => box.current.focus()); };',
    ),
  },
});
