import { cached, lazy } from '../../collections.ts';
import { listsEverything } from '../change/omissions.ts';
import { hasFlag } from '../change/once.ts';
import { renderersOf } from '../react/components.ts';
import { bodiesOf, effectsOf, type Effect } from '../react/effects.ts';
import { hookCallsIn } from '../values/api.ts';
import { perFile, type SourceFile } from '../values/source-file.ts';
import { keptByEffect } from './kept-by-effects.ts';
import { keptByHook, timersInHandlers } from './kept-by-hooks.ts';
import { keptByLibraryHook, keptOnMount } from './kept-by-libraries.ts';
import type { KeptCallback } from './kept-callbacks.ts';

export const keptCallbacksOf = perFile((file) => keptIn(effectsOf(file), file));

/** The same without the callbacks of effects that list everything and register them in each run. */
export const suspectCallbacksOf = perFile((file) =>
  keptIn(
    effectsOf(file).filter((effect) => !listsEverything(effect) || bodiesOf(effect).some(hasFlag)),
    file,
  ),
);

const keptByEffectsOf = perFile(() => new Map<Effect, KeptCallback[]>());

function keptIn(effects: Effect[], file: SourceFile): KeptCallback[] {
  const keptBy = (effect: Effect): KeptCallback[] =>
    cached(keptByEffectsOf(file), effect, () => bodiesOf(effect).flatMap((body) => keptByEffect(effect, body)));
  const inEffects = effects.flatMap(keptBy);
  const reached = lazy(
    () =>
      new Set(
        effectsOf(file)
          .flatMap(keptBy)
          .map(({ node }) => node),
      ),
  );

  const inRenderers = renderersOf(file).flatMap((owner) => [
    ...hookCallsIn(owner).flatMap((hook) => [...keptByHook(hook, owner), ...keptByLibraryHook(hook, owner)]),
    ...keptOnMount(owner),
    ...timersInHandlers(owner).filter(({ node }) => !reached().has(node)),
  ]);
  return [...inEffects, ...inRenderers];
}
