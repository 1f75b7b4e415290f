import parser from '@typescript-eslint/parser';
import { Linter } from 'eslint';

// The faults that can be planted in working code. Each undoes something that the author wrote. A planter gets a call of a
// hook, and gives the replacements, as [node or range, text], if the fault fits there.

const UNDOING = /\b(?:remove(?:EventListener|Listener)?|off|unsubscribe|unlisten|disconnect|clearInterval)(?:\?\.)?\(/;

const isFunction = (node) => node?.type.includes('Function');
const hookOf = (node) => node?.type === 'CallExpression' && (node.callee.name ?? node.callee.property?.name);
const isEffect = (call) => /^use(?:Layout)?Effect$/.test(hookOf(call)) && isFunction(call.arguments[0]);
const isWithin = (node, outer) => outer.range[0] <= node.range[0] && node.range[1] <= outer.range[1];
const functionAround = ({ parent }) => parent && (isFunction(parent) ? parent : functionAround(parent));

function cleanupOf(call, source) {
  const last = isEffect(call) && call.arguments[0].body.body?.at?.(-1);
  return last?.type === 'ReturnStatement' && UNDOING.test(source.getText(last)) && last;
}

/** The reads of a `useState`'s value and the uses of its setter, if the setter is used at all. */
function stateOf(call, source) {
  const variables =
    hookOf(call) === 'useState' && call.parent.id?.elements ? source.getDeclaredVariables(call.parent) : [];
  const [reads, sets] = variables.map(({ references }) =>
    references.filter(({ init }) => !init).map(({ identifier }) => identifier),
  );
  return variables.length === 2 && sets.length > 0 && { name: variables[0].name, reads, sets };
}

/** The reads, in a hook's callback, of the component's own state that it lists. */
const listedReads = (call, { states }) =>
  states
    .filter(({ reads }) => reads.some(({ parent }) => parent === call.arguments[1]))
    .flatMap(({ reads }) => reads.filter((read) => isWithin(read, call.arguments[0])));

export const PLANTERS = {
  'Cleanup removed': (call, { source }) => cleanupOf(call, source) && [[cleanupOf(call, source), '']],

  "Listener's dependency array emptied"(call, file) {
    const cleanup = cleanupOf(call, file.source);
    const isReadLater = (read) => functionAround(read) !== call.arguments[0] && !isWithin(read, cleanup);
    return cleanup && listedReads(call, file).some(isReadLater) && [[call.arguments[1], '[]']];
  },

  "Memo's dependency array emptied": (call, file) =>
    /^use(?:Memo|Callback)$/.test(hookOf(call)) && listedReads(call, file).length > 0 && [[call.arguments[1], '[]']],

  'Rendered state turned into a ref'(call, { source }) {
    const state = stateOf(call, source);
    const isRendered = (read) =>
      read.parent.type === 'JSXExpressionContainer' && functionAround(read) === functionAround(call);
    const isPlainSet = (use) =>
      use.parent.callee === use && use.parent.arguments.length === 1 && !isFunction(use.parent.arguments[0]);
    if (!state || !state.reads.some(isRendered) || !state.sets.every(isPlainSet) || isFunction(call.arguments[0]))
      return false;
    // A handler that also sets other state would render anyway.
    if (!state.sets.some(({ parent }) => functionAround(parent).body === parent)) return false;
    const current = `${state.name}.current`;
    return [
      [{ range: [0, 0] }, /\buseRef\b/.test(source.text) ? '' : "import { useRef } from 'react'; "],
      [call.parent.id, state.name],
      [call.callee.property ?? call.callee, 'useRef'],
      ...state.reads.map((read) => [read, read.parent.shorthand ? `${state.name}: ${current}` : current]),
      ...state.sets.flatMap(
        ({
          parent: {
            range,
            arguments: [given],
          },
        }) => [
          [{ range: [range[0], given.range[0]] }, `void (${current} = `],
          [{ range: [given.range[1], range[1]] }, ')'],
        ],
      ),
    ];
  },

  "Context value's memo removed"(call, { source }) {
    const value = hookOf(call) === 'useMemo' && call.arguments[0].body;
    const [variable] =
      value?.type === 'ObjectExpression' && call.parent.id ? source.getDeclaredVariables(call.parent) : [];
    const isProvided = ({ identifier: { parent } }) =>
      parent.parent.name?.name === 'value' && /Context|Provider/.test(source.getText(parent.parent.parent.name));
    return (
      variable?.references.some(isProvided) && [
        [{ range: [call.range[0], value.range[0]] }, ''],
        [{ range: [value.range[1], call.range[1]] }, ''],
      ]
    );
  },

  'Effect made async': (call) =>
    isEffect(call) &&
    !call.arguments[0].async && [[{ range: [call.arguments[0].range[0], call.arguments[0].range[0]] }, 'async ']],
};

/** Every line stays where it was, so that findings from before and after can be compared. */
function replaced(text, replacements) {
  for (const [{ range }, put] of replacements.toSorted(([a], [b]) => b.range[0] - a.range[0])) {
    const breaks = '\n'.repeat(text.slice(...range).split('\n').length - 1);
    text = text.slice(0, range[0]) + put + breaks + text.slice(range[1]);
  }
  return text;
}

/** For each kind, the file with that fault at the first place that fits, and the lines of its component. */
export function faultsIn(path, text) {
  const calls = [];
  const linter = new Linter({ cwd: '/' });
  const collect = {
    create: () => ({
      CallExpression: (call) => /^use[A-Z]/.test(hookOf(call)) && functionAround(call) && calls.push(call),
    }),
  };
  const config = {
    files: ['**/*.{js,jsx,ts,tsx}'],
    languageOptions: { parser },
    plugins: { bench: { rules: { collect } } },
    rules: { 'bench/collect': 'warn' },
  };
  linter.verify(text, config, path);
  const source = linter.getSourceCode();
  const file = { source, states: calls.map((call) => stateOf(call, source)).filter(Boolean) };
  return Object.entries(PLANTERS).flatMap(([kind, plant]) => {
    const call = calls.find((one) => plant(one, file));
    return call
      ? { kind, path, text, planted: replaced(text, plant(call, file)), lines: functionAround(call).loc }
      : [];
  });
}
