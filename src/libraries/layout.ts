import { words } from '../collections.ts';

/** Properties and methods that make the browser lay the page out if a style has changed. */
export const LAYOUT_READS =
  words(`offsetWidth offsetHeight offsetTop offsetLeft clientWidth clientHeight clientTop clientLeft
  scrollWidth scrollHeight scrollTop scrollLeft innerText getBoundingClientRect getClientRects getComputedStyle`);

/** Writes that invalidate layout, as the end of the dotted name of an assignment's target or of a callee. */
export const STYLE_WRITE =
  /\.(?:style(?:\.[\w*]+)?|className|innerHTML|textContent|classList\.(?:add|remove|toggle|replace))$/;

/** Styles that are painted or composited without layout. */
export const PAINT_ONLY_STYLE =
  /\.style\.(?:opacity|transform\w*|color|background\w*|cursor|pointerEvents|transition\w*|willChange|getPropertyValue)$/;

export const REQUEST = /^global:(?:fetch|navigator\.sendBeacon)$|^axios:/;
export const LOG = /^global:console\.|^(?:analytics|logger|log)\.\w+$/;

/** Calls that a request or a log line is usually made with, and that have nothing to do with layout. */
export const NEUTRAL_CALL = /^global:(?:JSON\.|Date|URL|String$|Number$|encodeURI|AbortController|Promise\.)/;

/** Names through which code reaches the page. */
export const PAGE_NAMES = words('current window document');
