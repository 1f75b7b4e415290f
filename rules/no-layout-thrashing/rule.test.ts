import { component, effect, ruleCases } from '../../tests/support/cases.ts';

const layout = (body) => component(`const box = useRef(); useLayoutEffect(() => { const el = box.current; ${body} });`);

ruleCases('no-layout-thrashing', {
  silent: {
    'no-candidate': {
      'reads, then writes': layout(
        'const w = el.offsetWidth, h = el.offsetHeight; el.style.width = h; el.style.height = w;',
      ),
      'a write, a read and a write': layout("el.style.height = 'auto'; el.style.height = el.scrollHeight;"),
      'a style that needs no layout': layout('log(el.offsetWidth); el.style.opacity = 1; log(el.offsetWidth);'),
      'two loops': layout(
        'const all = items.map((i) => i.offsetTop); items.forEach((i, n) => { i.style.top = all[n]; });',
      ),
      'a read in a later frame': layout(
        'log(el.offsetWidth); el.style.width = 1; requestAnimationFrame(() => log(el.offsetWidth));',
      ),
      'a passive effect': effect('log(el.offsetWidth); el.style.width = 1; log(el.offsetWidth);'),
    },
  },
  reported: {
    'read, write, read': layout('const w = el.offsetWidth; el.style.width = w; log(«el.getBoundingClientRect»());'),
    'a class change in a helper': layout(
      "const grow = () => el.classList.add('big'); log(el.clientHeight); grow(); log(«el.clientHeight»);",
    ),
    'a for loop': layout('for (const row of items) row.style.height = «row.scrollHeight»;'),
    forEach: layout('items.forEach((row) => { row.style.width = «el.offsetWidth»; });'),
  },
});
