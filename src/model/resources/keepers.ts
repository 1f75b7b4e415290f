import { renderersOf } from '../react/components.ts';
import { bodiesOf, effectsOf } from '../react/effects.ts';
import { hookCallsIn } from '../values/api.ts';
import { perFile } from '../values/source-file.ts';
import { keptByEffect } from './kept-by-effects.ts';
import { keptByHook, timersInHandlers } from './kept-by-hooks.ts';
import { keptByLibraryHook, keptOnMount } from './kept-by-libraries.ts';
import type { KeptCallback } from './kept-callbacks.ts';

export const keptCallbacksOf = perFile((file): KeptCallback[] => {
  const inEffects = effectsOf(file).flatMap((effect) => bodiesOf(effect).flatMap((body) => keptByEffect(effect, body)));
  const reached = new Set(inEffects.map(({ node }) => node));

  const inRenderers = renderersOf(file).flatMap((owner) => [
    ...hookCallsIn(owner).flatMap((hook) => [...keptByHook(hook, owner), ...keptByLibraryHook(hook, owner)]),
    ...keptOnMount(owner),
    ...timersInHandlers(owner).filter(({ node }) => !reached.has(node)),
  ]);
  return [...inEffects, ...inRenderers];
});
