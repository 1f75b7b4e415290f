import { OTHER_FRAMEWORKS, familyOf } from '../../libraries/packages.ts';
import { specifiersOf } from '../values/exports.ts';
import { perFile } from '../values/source-file.ts';

/** Other frameworks, and servers, have functions called `useThing` too. */
export const isReactFile = perFile(
  (file) =>
    specifiersOf(file).some((specifier) => specifier === 'react' || specifier === 'react-native') ||
    [...file.outline.units.values()].some(({ elements }) => elements.length > 0),
);

/** It imports another framework, or its package depends on one and not on React or Preact. */
export const isForOtherFramework = perFile((file): boolean => {
  const specifiers = specifiersOf(file);
  if (specifiers.some((specifier) => familyOf(specifier) === 'react' || specifier === 'preact')) return false;
  if (OTHER_FRAMEWORKS.some((name) => specifiers.some((specifier) => `${specifier}/`.startsWith(`${name}/`))))
    return true;
  const dependsOn = (name: string): boolean => file.environment.versionOf(name) !== undefined;
  return !['react', 'preact', 'react-native'].some(dependsOn) && OTHER_FRAMEWORKS.some(dependsOn);
});
