import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';

// react-native is not here: its source is Flow, which oxlint cannot read.
const PACKAGES = [
  'stream-chat-react-native-core@9.9.1',
  'react-native-paper@5.15.4',
  '@gorhom/bottom-sheet@5.2.14',
  'react-native-calendars@1.1314.0',
  '@sendbird/uikit-react-native@3.12.9',
  'ra-core@5.15.7',
  'ra-ui-materialui@5.15.7',
  'tldraw@5.1.1',
  '@tldraw/editor@5.1.1',
  '@wordpress/block-editor@18.0.0',
];

/** Unpacks the source of the pinned packages, once. */
export function fetchPackages(folder) {
  for (const name of PACKAGES) {
    const home = join(folder, name.replace('/', '-'));
    if (fs.existsSync(join(home, 'src'))) continue;
    fs.mkdirSync(home, { recursive: true });
    const tarball = execFileSync('npm', ['pack', name, '--silent'], { cwd: home, encoding: 'utf8' }).trim();
    execFileSync('tar', ['xzf', tarball, '--strip-components=1', 'package/package.json', 'package/src'], { cwd: home });
    fs.rmSync(join(home, tarball));
  }
  return folder;
}

/** One component with `count` groups of hooks, half of them faulty. */
export function componentWithHooks(count) {
  const groups = Array.from(
    { length: count },
    (_, n) => `
  const [value${n}, setValue${n}] = useState(0);
  const box${n} = useRef(null);
  const grow${n} = useCallback(() => setValue${n}(value${n} + size), [value${n}, size]);
  useEffect(() => {
    const onResize = () => { box${n}.current = 1; grow${n}(); };
    window.addEventListener('resize', onResize);
    ${n % 2 ? "return () => window.removeEventListener('resize', onResize);" : ''}
  }, [${n % 2 ? `grow${n}` : ''}]);
  rows.push(<Row ref={box${n}} value={${n % 2 ? `value${n}` : `box${n}.current`}} />);`,
  );
  return `import { useCallback, useEffect, useRef, useState } from 'react';\nexport function Big({ size }) {\n  const rows = [];${groups.join('')}\n  return rows;\n}\n`;
}

const repeated = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');

/** One effect with `count` listeners, of which every second is removed. */
export const effectWithListeners = (count) => `import { useEffect, useState } from 'react';
export function Board() {
  const [total, setTotal] = useState(0);
  useEffect(() => {
${repeated(count, (n) => `    const on${n} = () => setTotal(total + ${n});\n    window.addEventListener('event${n}', on${n});`)}
    return () => {
${repeated(count, (n) => (n % 2 ? `      window.removeEventListener('event${n}', on${n});` : ''))}
    };
  }, []);
  return <p>{total}</p>;
}
`;

/** One effect that adds one and the same listener for `count` events, and removes it from every second. */
export const effectWithOneListener = (count) => `import { useEffect } from 'react';
export function Board() {
  useEffect(() => {
    const touch = () => save();
${repeated(count, (n) => `    window.addEventListener('event${n}', touch);`)}
    return () => {
${repeated(count, (n) => (n % 2 ? `      window.removeEventListener('event${n}', touch);` : ''))}
    };
  }, []);
  return <p />;
}
`;

/** A component with `count` thousand characters of base64, which the text filters have to pass over. */
export const fileWithData = (count) =>
  `export const logo = '${Buffer.from(Array.from({ length: count * 750 }, (_, n) => (n % 50 < 4 ? 255 : n * 37))).toString('base64')}';\nexport const Logo = () => <img src={logo} />;\n`;

/** `count` providers, each with an unstable value and a listener that reads it. */
export const fileWithProviders = (count) => `import { createContext, useContext, useEffect, useState } from 'react';
${repeated(
  count,
  (n) => `const Context${n} = createContext();
export function Provider${n}({ children }) {
  const [value, setValue] = useState(0);
  return <Context${n}.Provider value={{ value, setValue }}>{children}</Context${n}.Provider>;
}
export function useValue${n}() {
  const { value } = useContext(Context${n});
  useEffect(() => feed.subscribe(() => send(value)), []);
}`,
)}
`;

/** A component with a stale prop, and `count` uses that each pass a constant. */
export const componentWithUses = (count) => `import { useEffect } from 'react';
function Tick({ rate }) {
  useEffect(() => feed.subscribe(() => send(rate)), []);
  return null;
}
${repeated(count, (n) => `export const Page${n} = () => <Tick rate={${n}} />;`)}
`;

const listening = (event, handler, deps = '') =>
  `useEffect(() => { addEventListener('${event}', ${handler}); return () => removeEventListener('${event}', ${handler}); }, [${deps}]);`;

const component = (body, head = '') =>
  `import { useCallback, useEffect, useRef, useState } from 'react';\n${head}\nexport function Board(props) {\n${body}\n}\n`;

/** `count` effects that register one handler, which reads stale state `count` times. */
export const effectsWithOneHandler = (count) =>
  component(`const [total, setTotal] = useState(0);
const handle = ({ type }) => {\n${repeated(count, (n) => `if (type === 'event${n}') send(total);`)}\n};
${repeated(count, (n) => listening(`event${n}`, 'handle'))}
return <p onClick={() => setTotal(total + 1)} />;`);

/** One listener that reads `count` stale states. */
export const listenerWithStates = (count) =>
  component(`${repeated(count, (n) => `const [value${n}, setValue${n}] = useState(0);`)}
const handle = () => {\n${repeated(count, (n) => `send(value${n});`)}\n};
${listening('online', 'handle')}
return <p>${repeated(count, (n) => `<b onClick={() => setValue${n}(value${n} + 1)} />`)}</p>;`);

/** One effect that adds and removes a prop as the listener of `count` events. */
export const effectWithPropListener = (count) =>
  component(`useEffect(() => {
${repeated(count, (n) => `window.addEventListener('event${n}', props.onEvent);`)}
return () => {\n${repeated(count, (n) => `window.removeEventListener('event${n}', props.onEvent);`)}\n};
}, [props.onEvent]);`);

/** A handler that waits `count` times, and after each wait writes a ref that is rendered. */
export const handlerWithWaits = (count) =>
  component(`const step = useRef(0);
const run = async () => {\n${repeated(count, (n) => `await load(${n}); step.current = ${n};`)}\n};
return <p onClick={run}>{step.current}</p>;`);

/** `count` memoized callbacks that each miss the same state. */
export const memosWithOneState = (count) =>
  component(`const [total, setTotal] = useState(0);
${repeated(count, (n) => `const save${n} = useCallback(() => send(total, ${n}), []);`)}
return <p onBlur={() => setTotal(total + 1)}>${repeated(count, (n) => `<b onClick={save${n}} />`)}</p>;`);

/** A class component with `count` methods, each of which a listener calls. */
export const classWithMethods = (count) => `import { Component } from 'react';
export class Board extends Component {
${repeated(count, (n) => `  on${n} = () => { this.last${n} = window.host.onStep${n}(() => this.setState({ step: ${n} })); };`)}
  componentDidMount() {\n${repeated(count, (n) => `    window.addEventListener('event${n}', this.on${n});`)}\n  }
  componentWillUnmount() {\n${repeated(count, (n) => `    window.removeEventListener('event${n}', this.on${n});`)}\n  }
  render() { return <p>${repeated(count, (n) => `<b onClick={this.on${n}} />`)}</p>; }
}
`;

/** The files of a project in which `count` components each import another hook from one barrel. */
export const projectWithBarrel = (count) =>
  Object.fromEntries([
    ['index.js', repeated(count, (n) => `export * from './hook${n}';`)],
    ...Array.from({ length: count }, (_, n) => [
      [
        `hook${n}.js`,
        `import { useEffect } from 'react';\nexport function useOnline${n}(handle) { ${listening('online', 'handle', 'handle')} }`,
      ],
      [
        `Board${n}.jsx`,
        component(`useOnline${n}(() => props.onOnline());`, `import { useOnline${n} } from './index';`),
      ],
    ]).flat(),
  ]);
