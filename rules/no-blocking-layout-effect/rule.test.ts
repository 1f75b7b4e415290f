import { component, effect, ruleCases } from '../../tests/support/cases.ts';

const layout = (body, name = 'useLayoutEffect') => component(`const box = useRef(); ${name}(() => { ${body} }, []);`);
const blocking = (body) => layout(body, '«useLayoutEffect»');

ruleCases('no-blocking-layout-effect', {
  silent: {
    'no-candidate': {
      'a passive effect': effect('fetch(url);'),
      'a measurement': layout('console.log(box.current.offsetWidth);'),
      'state that is set before paint': layout('setCount(1); fetch(url);'),
      'a call that may do anything': layout('console.log(1); position();'),
      'an empty effect': layout(''),
    },
  },
  reported: {
    'a request': [
      blocking('fetch(url).then((r) => r.json()).then(setCount);'),
      { offers: ['useEffect(() => { fetch'] },
    ],
    'a request in an async helper': blocking('async function load() { setCount(await fetch(url)); } load();'),
    'a request, whatever a comment says': blocking('/* no delay in this window */ fetch(url);'),
    'a log': blocking("console.log('shown', JSON.stringify(id));"),
  },
});
