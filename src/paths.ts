import { relative, sep } from 'node:path';

export const toPosix = (path: string): string => (sep === '/' ? path : path.replaceAll(sep, '/'));

export const relativePath = (from: string, path: string): string => toPosix(relative(from, path));

export const withSeparator = (folder: string): string => (folder.endsWith(sep) ? folder : folder + sep);

export const isUnderPath = (path: string, root: string): boolean =>
  path === root || path.startsWith(withSeparator(root));
