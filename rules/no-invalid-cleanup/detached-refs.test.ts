import { component, ruleCases } from '../../tests/support/cases.ts';

const cleaning = (body, hook = 'useEffect', element = '<video ref={clip} />') =>
  component(
    `const clip = useRef(null); ${hook}(() => { const kept = clip.current; return () => { ${body} }; }, [id]); show(${element});`,
  );

ruleCases('no-invalid-cleanup', {
  silent: {
    'no-candidate': {
      'an element that the set-up has kept': cleaning('kept.pause();'),
      'an optional access': cleaning('clip.current?.pause();'),
      'a test of the ref': cleaning('if (clip.current) clip.current.pause();'),
      'a test of a copy': cleaning('const now = clip.current; if (!now) return; now.pause();'),
      'a stand-in': cleaning('(clip.current ?? kept).pause();'),
      'a caught error': cleaning('try { clip.current.pause(); } catch {}'),
      'a condition that the model cannot read': cleaning('if (isPlaying()) clip.current.pause();'),
      'a layout effect': cleaning('clip.current.pause();', 'useLayoutEffect'),
      'an insertion effect': cleaning('clip.current.pause();', 'React.useInsertionEffect'),
      'React 16': [cleaning('clip.current.pause();'), { settings: { versions: { react: '16.14.0' } } }],
      'a ref of no element': cleaning('clip.current.pause();', 'useEffect', '<video />'),
      'a ref that the code fills too': cleaning('clip.current = kept; clip.current.pause();'),
      "a listener's removal, which is a leak's matter": cleaning("clip.current.removeEventListener('ended', onDone);"),
    },
  },
  reported: {
    'a method of the element': [
      cleaning('«clip.current.pause»(); clip.current.load();'),
      { confidence: 'high', says: 'sets `clip.current` to null' },
    ],
    'an assignment to a member': cleaning('«clip.current.srcObject» = null;'),
    'a copy that is made too late': cleaning('const now = clip.current; «now.pause»();'),
    "a component's handle": cleaning('«clip.current.stop»();', 'useEffect', '<Player ref={clip} />'),
    'a condition on a prop': [cleaning('if (id) «clip.current.pause»();'), { confidence: 'medium' }],
    'a helper of the cleanup': component(
      'const clip = useRef(null); const halt = () => «clip.current.pause»(); useEffect(() => () => halt(), []); show(<video ref={clip} />);',
    ),
  },
});
