// The style and the script of the HTML report.

export const PAGE_STYLE = `
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --ink: #1c2128; --soft: #59636e; --line: #d1d9e0; --error: #b3261e; --warn: #8a5a00; --link: #0b57d0; --mark: #fff1a8; --added: #dcf7e3; --removed: #ffe5e3; }
@media (prefers-color-scheme: dark) { :root { --page: #0f1318; --card: #181d24; --ink: #e6edf3; --soft: #9aa5b1; --line: #343c46; --error: #ff8f87; --warn: #e9bd5c; --link: #8ab4f8; --mark: #54460f; --added: #143321; --removed: #46201f; } }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0 auto; max-width: 96rem; padding: 1.5rem; font: 15px/1.5 system-ui, sans-serif; background: var(--page); color: var(--ink); overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.5rem; }
h2 { margin: 0; font-size: 1rem; }
p { margin: .5rem 0; }
code, pre, h2.place { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: .87rem; }
pre { margin: .2rem 0 .6rem; padding: .35rem .6rem; background: var(--page); border-radius: 4px; white-space: pre-wrap; tab-size: 2; }
mark { background: var(--mark); color: inherit; }
ins, del { display: block; text-decoration: none; }
ins { background: var(--added); }
del { background: var(--removed); }
.layout { display: grid; grid-template-columns: 16rem minmax(0, 1fr); gap: 1.5rem; margin-top: 1rem; align-items: start; }
form { position: sticky; top: 1rem; max-height: calc(100vh - 2rem); overflow-y: auto; padding: 4px; }
article, .rule { margin-bottom: 1rem; padding: 1rem; background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
fieldset { margin: 1rem 0; padding: 0; border: 0; }
legend, form summary, .rule summary { font-weight: 600; }
output { font-weight: 400; }
form summary { margin-top: .5rem; }
a { color: var(--link); }
fieldset label { display: flex; gap: .5rem; align-items: baseline; padding: .1rem 0; cursor: pointer; }
fieldset label span:last-child { margin-left: auto; color: var(--soft); white-space: nowrap; font-variant-numeric: tabular-nums; }
input[type=search] { width: 100%; padding: .45rem; font: inherit; color: inherit; background: var(--card); border: 1px solid var(--soft); border-radius: 6px; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
summary { cursor: pointer; }
ol, ul { margin: .5rem 0; padding-left: 1.6rem; }
.soft { color: var(--soft); }
article.error { border-left: 6px solid var(--error); }
.badge { padding: .1rem .5rem; border: 1px solid; border-radius: 1rem; color: var(--warn); font-weight: 600; }
.error .badge { background: var(--error); border-color: var(--error); color: var(--card); }
.badge, .story a { margin-right: .5rem; white-space: nowrap; }
main > .problems { margin-bottom: 1rem; background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
main > .problems:empty { display: none; }
.problem + .problem { border-top: 1px solid var(--line); }
.problem > summary { display: grid; grid-template-columns: 1ch 4.2rem 17rem minmax(0, 1fr) auto; gap: .1rem .6rem; align-items: baseline; padding: .35rem .75rem; font-size: .9rem; list-style: none; }
.problem > summary::-webkit-details-marker { display: none; }
.problem > summary::before { content: '\\25B8' / ''; color: var(--soft); }
.problem[open] > summary::before { content: '\\25BE' / ''; }
.problem > summary:hover, .problem[open] > summary { background: var(--page); }
.problem:not([open]) > summary > span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.place, .rank.high { font-weight: 600; }
.rank { color: var(--soft); }
.rank.high { color: var(--error); }
.tags { font-size: .8rem; }
.story { padding: .25rem 1rem .75rem; }
[data-line] { display: block; color: var(--soft); }
[data-line].own { color: var(--ink); }
[data-line]::before { content: attr(data-line); display: inline-block; min-width: 5ch; color: var(--soft); }
li pre { white-space: pre; overflow-x: auto; }
@media (max-width: 50rem) { body { padding: .75rem; } .layout { grid-template-columns: minmax(0, 1fr); gap: .5rem; } form { position: static; max-height: none; } article, .story { padding: .5rem .75rem; } .problem > summary { grid-template-columns: 1ch auto minmax(0, 1fr) auto; } .problem .text { grid-area: 2 / 2 / auto / -1; } h1 { font-size: 1.1rem; } li pre { white-space: pre-wrap; } [data-line] { padding-left: 5ch; text-indent: -5ch; } [data-line]::before { text-indent: 0; } }
`;

export const PAGE_SCRIPT = `
const form = document.querySelector('form');
const problems = [...document.querySelectorAll('.problem')].map((node) => ({ node, text: node.textContent.toLowerCase() }));
function filter() {
  const { search, ...chosen } = Object.fromEntries(new FormData(form));
  const words = search.toLowerCase().split(/\\s+/);
  for (const { node, text } of problems) {
    node.hidden = Object.entries(chosen).some(([name, value]) => value && node.dataset[name] !== value) || !words.every((word) => text.includes(word));
  }
  document.querySelector('output').textContent = problems.filter(({ node }) => !node.hidden).length + ' of ' + problems.length + ' shown';
}
form.addEventListener('input', filter);
form.addEventListener('submit', (event) => event.preventDefault());
for (const link of document.querySelectorAll('.problem a')) link.addEventListener('click', () => { document.querySelector(link.hash).open = true; });
// On a phone the filters would push the problems off the screen.
if (matchMedia('(max-width: 50rem)').matches) form.querySelector('details').open = false;
filter();
`;
