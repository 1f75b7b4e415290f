import { transformSync } from 'esbuild';
import { JSDOM } from 'jsdom';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { onTestFinished, vi } from 'vitest';
import plugin from '../../src/plugin/index.ts';
import { applyFix, lint } from '../support/lint.ts';
import { createReactNative } from './react-native.ts';

export const REACTS = {
  '18': createRequire(new URL('react-18/', import.meta.url)),
  '19.2': createRequire(new URL('react-19.2/', import.meta.url)),
  '19': createRequire(import.meta.url),
};

const MAX_RECORDS = 200;

/** One fixture, with the versions that it is analysed for and run on. */
export class Fixture {
  constructor(name, react, native = '0.89.1', code = undefined) {
    this.filename = name.includes('.') ? name : `${name}.jsx`;
    this.code = code ?? readFileSync(new URL(`../../fixtures/runtime/${this.filename}`, import.meta.url), 'utf8');
    this.react = react;
    this.native = native;
  }

  /** With every rule on. The tests run on react-dom, so React Native's version is given only where it is the point. */
  findings() {
    const versions = {
      react: REACTS[this.react]('react').version,
      ...(this.native !== '0.89.1' && { 'react-native': this.native }),
    };
    const rules = { ...plugin.configs.strict.rules, 'hook-pitfalls/no-ref-in-render': 'error' };
    return lint(this.code, { filename: this.filename, rules, settings: { versions } });
  }

  rules() {
    return this.findings().map(({ ruleId }) => ruleId.replace('hook-pitfalls/', ''));
  }

  /** The fixture after each of the edits that the product offers for its first finding. */
  repaired() {
    const suggestions = this.findings()[0]?.suggestions ?? [];
    return suggestions.map(({ desc, fix }) => ({
      desc,
      fixture: new Fixture(this.filename, this.react, this.native, applyFix(this.code, fix)),
    }));
  }

  /** Loads the component in a new page. */
  load() {
    const { window } = new JSDOM('<main></main>');
    const globals = {
      window,
      document: window.document,
      navigator: window.navigator,
      AbortController: window.AbortController,
      IS_REACT_ACT_ENVIRONMENT: true,
    };
    for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
    vi.clearAllTimers();
    vi.spyOn(console, 'error').mockImplementation(() => undefined);
    window.addEventListener('error', (event) => event.preventDefault());
    onTestFinished(() => {
      vi.useRealTimers();
      vi.restoreAllMocks();
      vi.unstubAllGlobals();
    });

    const require = REACTS[this.react];
    const native = createReactNative(this.native);
    const records = [];
    const record = (value) => {
      if (records.push(value) > MAX_RECORDS) throw new Error('It does not stop');
    };
    const modules = { 'react-native': native.exports, './probe': { record } };
    const { code } = transformSync(this.code, {
      loader: 'tsx',
      format: 'cjs',
      jsx: 'automatic',
      banner: "'use strict';",
    });
    const module = { exports: {} };
    new Function('module', 'require', code)(module, (name) => modules[name] ?? require(name));
    return { window, require, native, records, Component: module.exports.default };
  }

  async mount() {
    const { window, require, native, records, Component } = this.load();
    const { act, createElement } = require('react');
    const container = window.document.querySelector('main');
    const root = require('react-dom/client').createRoot(container);
    const run = async (action) => void (await act(async () => action()));
    await run(() => root.render(createElement(Component)));
    const element = container.firstElementChild;
    const fire = (type) =>
      run(() => container.querySelector('button').dispatchEvent(new window.MouseEvent(type, { bubbles: true })));

    return {
      records,
      text: () => container.textContent,
      fire,
      click: () => fire('click'),
      wait: (milliseconds) => run(() => vi.advanceTimersByTimeAsync(milliseconds)),
      changeAppState: () => run(native.emit),
      unmount: () => run(() => root.unmount()),
      /** Sets off every event source, and counts the calls that get through. */
      async countCalls() {
        records.length = 0;
        native.emit();
        for (const target of [window, element]) target?.dispatchEvent(new window.Event('ping'));
        await vi.advanceTimersByTimeAsync(1000);
        return records.length;
      },
    };
  }
}
