import { ruleCases, source } from '../../tests/support/cases.ts';

const app = (body, top = '') =>
  source(
    `const Theme = createContext(), Other = createContext(); ${top}\nexport function App({ children }) { ${body} }`,
  );

ruleCases('no-own-provider-read', {
  silent: {
    'no-candidate': {
      'a derived value': app(
        'const depth = useContext(Theme); const next = useMemo(() => depth + 1, [depth]); return <Theme value={next}>{depth}</Theme>;',
      ),
      'another context': app('const other = useContext(Other); return <Theme value="a">{other}</Theme>;'),
      'a provider only where there is none': app(
        'const theme = useContext(Theme); if (theme) return children; return <Theme value="a">{children}</Theme>;',
      ),
      'a use outside the provider': app(
        'const theme = useContext(Theme); return <p className={theme}><Theme value="a" /></p>;',
      ),
    },
  },
  reported: {
    'a name that says which is meant': app(
      'const outerTheme = «useContext»(Theme); return <Theme value="a">{outerTheme}</Theme>;',
    ),

    useContext: app('const theme = «useContext»(Theme); return <Theme.Provider value="a">{theme}</Theme.Provider>;'),
    use: app('const theme = «use»(Theme); return <Theme value="a">{theme}</Theme>;'),
    'a custom hook and a provider component': app(
      'const { name } = «useTheme»(); return <ThemeProvider>{name}</ThemeProvider>;',
      'const useTheme = () => useContext(Theme); const ThemeProvider = ({ children }) => <Theme value="a">{children}</Theme>;',
    ),
  },
});
