import { transformSync } from 'esbuild';
import { JSDOM } from 'jsdom';
import { createRequire } from 'node:module';
import { onTestFinished, vi } from 'vitest';

// Runs a program in real React, with the network, the clock and the window in the test's hands.

const require = createRequire(import.meta.url);

export const HEAD = `import React, { createContext, memo, useCallback, useContext, useEffect, useMemo, useReducer, useRef, useState } from 'react';
import debounce from 'lodash/debounce';
import { create } from 'zustand';
`;

export const send = (value) => `fetch('/log', { method: 'POST', body: JSON.stringify(${value}) })`;

export function openPage() {
  const { window } = new JSDOM('<body></body>');
  const globals = { window, document: window.document, navigator: window.navigator, IS_REACT_ACT_ENVIRONMENT: true };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => {
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
  });
}

function createStore(React, creator) {
  const listeners = new Set();
  let state = creator((next) => {
    state = { ...state, ...(typeof next === 'function' ? next(state) : next) };
    listeners.forEach((listener) => listener());
  });
  const subscribe = (listener) => (listeners.add(listener), () => listeners.delete(listener));
  return (select = (all) => all) => React.useSyncExternalStore(subscribe, () => select(state));
}

/** A request that the app does not wait for. `mount` lists these. */
export const request = (value) => `fetch('/visit?' + JSON.stringify(${value}));`;

export const compile = (program, head = HEAD) => transformSync(head + program, { loader: 'jsx', format: 'cjs' }).code;

/** Mounts the `App` of a compiled program. `modules` stand in for its imports. */
export async function mount(code, modules = {}) {
  const [React, { createRoot }] = [require('react'), require('react-dom/client')];
  const [events, intervals, timeouts, responses] = [new EventTarget(), new Map(), new Map(), []];
  const requests = [];
  let [sent, ids] = [[], 0];
  const known = {
    react: React,
    'lodash/debounce': (run) => () => run(),
    zustand: { create: (creator) => createStore(React, creator) },
    ...modules,
  };
  const world = {
    module: { exports: {} },
    require: (name) => known[name],
    window: events,
    setInterval: (run) => (intervals.set(++ids, run), ids),
    clearInterval: (id) => void intervals.delete(id),
    setTimeout: (run) => (timeouts.set(++ids, run), ids),
    clearTimeout: (id) => void timeouts.delete(id),
    fetch(url, options) {
      if (options) return void sent.push(String(options.body));
      if (url.startsWith('/visit')) return void requests.push(url);
      return new Promise((resolve, reject) => responses.push({ resolve, reject: url === '/flaky' && reject }));
    },
  };
  new Function(...Object.keys(world), code)(...Object.values(world));
  const page = document.body.appendChild(document.createElement('div'));
  const root = createRoot(page);
  const act = (run) => React.act(async () => void run());
  const render = () => act(() => root.render(React.createElement(world.module.exports.App)));
  const respond = ({ resolve }) => resolve({ id: ++ids + 100, title: `loaded ${ids}` });
  await render();
  return {
    render,
    requests,
    shown: () => page.querySelector('output')?.textContent,
    click: (index) => act(() => page.querySelectorAll('button')[index].click()),
    /** All that can happen next. */
    events: () =>
      [
        ...[...page.querySelectorAll('button')].map((button) => () => button.click()),
        ...responses.map((_, index) => () => respond(responses.splice(index, 1)[0])),
        ...responses.flatMap(({ reject }, index) =>
          reject ? () => responses.splice(index, 1)[0].reject(new Error()) : [],
        ),
        ...[...timeouts].map(
          ([id, run]) =>
            () => (timeouts.delete(id), run()),
        ),
        ...(code.includes('"focus"') ? [() => events.dispatchEvent(new Event('focus'))] : []),
      ].map((run) => () => act(run)),
    /** Calls the listeners, intervals and handlers that send something, and returns what they send. */
    async fire() {
      sent = [];
      await act(() => {
        events.dispatchEvent(new Event('online'));
        intervals.forEach((run) => run());
        page.querySelector('output')?.click();
      });
      return sent;
    },
    /** Unmounts it, and lets all that it waits for arrive. */
    async close() {
      await act(() => root.unmount());
      page.remove();
      while (responses.length + timeouts.size > 0)
        await act(() => {
          responses.splice(0).forEach(respond);
          for (const [id, run] of timeouts) if (timeouts.delete(id)) run();
        });
    },
  };
}

/** Whether an app has gone wrong in each of the three ways. */
export const FAULTS = {
  /** A callback sends what the screen no longer shows. */
  stale: { now: async (app) => (await app.fire()).some((value) => value !== app.shown()) },
  /** A render for no reason changes the screen. */
  ref: {
    async now(app) {
      const before = app.shown();
      await app.render();
      return app.shown() !== before;
    },
  },
  /** A callback still sends after unmounting. */
  leak: { afterwards: async (app) => (await app.fire()).length > 0 },
};

/** Plays the events that `choose` picks, and tells whether the fault shows. */
export async function showsFault(code, { now, afterwards }, length, choose, modules = {}) {
  const app = await mount(code, modules);
  let isWrong = Boolean(await now?.(app));
  for (let count = 0; count < length && !isWrong; count++) {
    const events = app.events();
    if (events.length === 0) break;
    await events[choose(events.length)]();
    isWrong = Boolean(await now?.(app));
  }
  await app.close();
  return isWrong || Boolean(await afterwards?.(app));
}
