import { component, effect, ruleCases } from '../../tests/support/cases.ts';

const returning = (value) => component(`useEffect(() => ${value}, [id]);`);

const gated = (value, use, parameter = 'isOn') =>
  component(`show(${use});`, `function Lamp({ ${parameter} }) { useEffect(() => ${value}, [isOn]); return <i />; }`);

ruleCases('no-invalid-cleanup', {
  silent: {
    'no-candidate': {
      'a condition that is true or left out': gated('isOn && watch()', '<><Lamp isOn /><Lamp /></>'),
      'a function': returning('() => log()'),
      'an unknown result': returning('load(id)'),
      'a setter call': returning('setCount(1)'),
      'an optional cleanup': returning('id && (() => log())'),
      'an assigned function': returning('(window.onblur = () => log())'),
      "an interval, which is a leak's matter": returning('setInterval(log)'),
      'an early return of nothing': effect('if (!id) return undefined; return () => log();'),
    },
  },
  reported: {
    'a condition that a parent makes false': gated('«isOn && watch()»', '<Lamp isOn={count > 1} />'),
    'a condition that is false by default': gated('«isOn && watch()»', '<Lamp />', 'isOn = false'),
    'a timer id': [
      returning('«setTimeout»(log, 5)'),
      { offers: ['const timer = setTimeout(log, 5); return () => clearTimeout(timer);'] },
    ],
    'an assigned title': [returning('(«document.title = id»)'), { offers: ['{ document.title = id; }'] }],
    null: [effect('if (!id) return «null»; return () => log();'), { offers: ['if (!id) { return; }'] }],
    'a false condition': returning('«count > 0 && load()»'),
    'an object': [effect('return «{ stop }»;'), { offers: [] }],
    'a number, on React 17': [
      returning('«count + 1»'),
      { settings: { versions: { react: '17.0.2' } }, says: 'logged' },
    ],
  },
});
