import { RULES } from '../../../rules/index.ts';
import { cached } from '../../collections.ts';
import { activeRules, type ActiveRule } from '../../engine/presets.ts';
import type { ConfigFile, Level, Preset, RuleEntry } from '../../project/config.ts';
import { ignoreLayer, isIgnored } from '../../project/ignores.ts';

type Layer = ConfigFile['layers'][number];

/** Which rules are on for a file: by the preset, then the config and its overrides, the flags, and its own comments. */
export class RuleSelection {
  private readonly matchers = new WeakMap<Layer, (path: string) => boolean>();
  private readonly selections = new WeakMap<object, Map<string, ActiveRule[]>>();

  constructor(
    private readonly preset: Preset | undefined,
    private readonly flags: Record<string, Level>,
  ) {}

  rulesFor(path: string, config: ConfigFile | undefined, inline?: Record<string, RuleEntry>): ActiveRule[] {
    const layers = (config?.layers ?? []).map((layer) => (this.appliesTo(layer, path) ? layer.rules : undefined));
    const select = (): ActiveRule[] =>
      activeRules(
        RULES,
        this.preset ?? config?.preset ?? 'recommended',
        [...layers, this.flags, inline].filter((layer) => layer !== undefined),
      );
    return inline
      ? select()
      : cached(
          cached(this.selections, config ?? this, () => new Map()),
          layers.map(Boolean).join(),
          select,
        );
  }

  private appliesTo(layer: Layer, path: string): boolean {
    return (
      !layer.files ||
      cached(this.matchers, layer, () => {
        const patterns = ignoreLayer(layer.folder, layer.files);
        return (file) => isIgnored(patterns, file, false);
      })(path)
    );
  }
}
