import { ruleCases, source } from '../../../tests/support/cases.ts';

const INPUT = '<input onChange={(event) => setForm({ ...form, title: event.target.value })} />';

const editor = (hooks, elements = INPUT) =>
  source(`export function Editor({ files }) { const [form, setForm] = useState({ title: '', photo: '' });
    ${hooks} return <form onSubmit={save}>${elements}</form>; }`);

const SAVE = 'const save = async () => { const photo = await upload(); setForm({ ...«form», photo }); };';
const BUSY_SAVE = `const [isBusy, setBusy] = useState(false);
  const save = async () => { setBusy(true); const photo = await upload(); setForm({ ...«form», photo }); setBusy(false); };`;

ruleCases('no-stale-closure', {
  silent: {
    'no-candidate': {
      'an updater': editor(
        'const save = async () => { const photo = await upload(); setForm((old) => ({ ...old, photo })); };',
      ),
      'a spread before the wait': editor(
        'const save = async () => { setForm({ ...form, photo: 1 }); await upload(); };',
      ),
    },
  },
  low: {
    'no-rival-update': {
      'no other writer': editor(SAVE, ''),
      'a writer of the same field': editor(SAVE, '<b onClick={() => setForm({ ...form, photo: null })} />'),
      'a field that is hidden during the wait': editor(BUSY_SAVE, `{!isBusy && ${INPUT}}`),
      'a field that is disabled during the wait': editor(BUSY_SAVE, INPUT.replace('/>', 'disabled={isBusy} />')),
    },
    'waits-for-dialog': { 'a question': editor(SAVE.replace('upload', 'confirm')) },
    'rival-is-loading': {
      'the first load': editor(`${SAVE} useEffect(() => { load().then((all) => setForm(all)); }, []);`, ''),
    },
    'late-write-behind-flag': {
      'an effect that calls its last run off': editor(
        'useEffect(() => { let ignore = false; upload().then((photo) => { if (!ignore) setForm({ ...«form», photo }); }); return () => { ignore = true; }; }, [form]);',
      ),
    },
  },
  reported: {
    'typing during an upload': [
      editor(SAVE),
      { confidence: 'high', offers: ['setForm((previous) => ({ ...previous, photo }))'] },
    ],
    'a field that stays open during the wait': [editor(BUSY_SAVE), { confidence: 'high' }],
    'a helper that is called after the wait': editor(
      'const patch = (part) => setForm({ ...«form», ...part }); const save = () => upload().then((photo) => patch({ photo }));',
    ),
    'an update that the same run has made': [
      editor(
        "const save = async () => { setForm({ ...form, title: 'Saved' }); await upload(); setForm({ ...«form», photo: 1 }); };",
        '',
      ),
      { confidence: 'medium' },
    ],
    'a loop that keeps only its last item': [
      editor(
        'const save = async () => { for (const file of files) setForm({ ...«form», [file]: await upload(file) }); };',
        '',
      ),
      { says: 'the earlier items' },
    ],
  },
});
