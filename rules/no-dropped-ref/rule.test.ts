import { component, ruleCases } from '../../tests/support/cases.ts';

const given = (definition, name = 'ref') =>
  component(`const box = useRef(); useFocus(box); log(<Field ${name}={box} />);`, `const Field = ${definition};`);
const dropped = (definition) => given(definition, '«ref»');
const react18 = { settings: { versions: { react: '18.3.1' } } };

ruleCases('no-dropped-ref', {
  silent: {
    'no-candidate': {
      'an attached ref': [given('memo(forwardRef((props, ref) => <input ref={ref} />))'), react18],
      useImperativeHandle: given('forwardRef((props, ref) => { useImperativeHandle(ref, make); return null; })'),
      'a ref prop in React 19': given('({ ref }) => <input ref={ref} />'),
      'spread props in React 19': given('({ label, ...rest }) => <input {...rest} />'),
      'props that are passed on': given('(props) => draw(props)'),
      'a class': [given('class extends React.Component {}'), react18],
      'a component that cannot be read': [given('styled(Input)'), react18],
    },
  },
  low: {
    'never-read': {
      'a ref that nobody reads': component(
        'const box = useRef(); log(<Field «ref»={box} />);',
        'const Field = () => <input />;',
      ),
    },
  },
  reported: {
    'a form widget that reports its own value': component(
      "const { register } = useForm(); show(<Stars «{...register('a')}» />);",
      "import { useForm } from 'react-hook-form'; const Stars = ({ name, onChange }) => <b onClick={() => onChange({ target: { name, value: 5 } })} />;",
    ),

    "the ref in a form field's props": component(
      "const { register } = useForm(); show(<Field «{...register('a')}» />);",
      "import { useForm } from 'react-hook-form'; function Field({ name }) { return <input name={name} />; }",
    ),
    'no forwardRef before React 19': [
      dropped('({ ref }) => <input ref={ref} />'),
      { ...react18, says: 'React 18.3.1 does not pass it a ref' },
    ],
    'memo without forwardRef': [dropped('memo((props) => <input {...props} />)'), react18],
    'forwardRef without its second parameter': dropped('forwardRef((props) => <input {...props} />)'),
    'a forwarded ref that is never used': dropped('forwardRef((props, ref) => <input />)'),
    'props without ref in React 19': dropped('({ label }) => <input name={label} />'),
    'a ref that is taken out of the rest': dropped('({ ref, ...rest }) => <input {...rest} />'),
    'only other members of the props': dropped('(props) => <input name={props.label} />'),
  },
});
