// Code that a tool has written. Much of it is large, and none of it is the app's to mend.

const SAMPLE_LENGTH = 64 * 1024;
const HEADER_LENGTH = 1000;

const JAVASCRIPT = /\.[mc]?js$/;
const MINIFIED_NAME = /[.-]min\.[mc]?js$/;

/** What webpack, esbuild, Rollup's UMD output and Emscripten leave near the top. */
const BUNDLER_MARK = /__webpack_require__|__commonJS\b|\bdefine\.amd\b|\b_script(?:Dir|Name) = /;

const LEADING_COMMENTS = /^(?:\s*(?:\/\/.*|\/\*[^]*?(?:\*\/|$)))+/;
const GENERATOR_NOTICE =
  /@generated\b|^\W*(?:this (?:file|code) (?:is|was|has been) (?:auto(?:matically)?[- ]?)?|code |auto(?:matically)?[- ]?)generated\b/im;

const REACT_MARK = /['"](?:p?react|expo)\b|\bReact\.|\buse(?:State|Ref|Context|Memo|Callback|\w{0,20}Effect)\b/;

/** Mostly very long lines, full of statements: not just a long string or a line of data. */
export function isMinified(path: string, text: string): boolean {
  if (text.length < 2000 || !JAVASCRIPT.test(path)) return false;
  const sample = text.slice(0, SAMPLE_LENGTH);
  let lines = 1;
  for (let at = 0; (at = sample.indexOf('\n', at) + 1) > 0;) if (++lines * 400 > sample.length) return false;
  return (sample.match(/;[\w}(!]|\b(?:function|return|var)\b/g)?.length ?? 0) * 300 > sample.length;
}

const isBundle = (path: string, text: string): boolean =>
  JAVASCRIPT.test(path) && BUNDLER_MARK.test(text.slice(0, SAMPLE_LENGTH));

export const isBundleWithoutReact = (path: string, text: string): boolean =>
  isBundle(path, text) && !REACT_MARK.test(text);

export const isGenerated = (path: string, text: string): boolean =>
  MINIFIED_NAME.test(path) ||
  isBundle(path, text) ||
  GENERATOR_NOTICE.test(LEADING_COMMENTS.exec(text.slice(0, HEADER_LENGTH))?.[0] ?? '');
