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

  /** Naming a rule that the preset leaves off turns it on. What a config or a comment turns off stays off. */
  private readonly named: Record<string, Level>;

  constructor(
    private readonly preset: Preset | undefined,
    private readonly flags: Record<string, Level>,
    private readonly only: string[] | undefined,
  ) {
    const off = RULES.filter(({ name, recommended }) => recommended === 'off' && only?.includes(name));
    this.named = Object.fromEntries(off.map(({ name }) => [name, 'warn']));
  }

  rulesFor(path: string, config: ConfigFile | undefined, inline?: Record<string, RuleEntry>): ActiveRule[] {
    const layers = (config?.layers ?? []).map((layer) => (this.appliesTo(layer, path) ? layer.rules : undefined));
    const { only, preset = config?.preset ?? 'recommended' } = this;
    const select = (): ActiveRule[] =>
      activeRules(
        RULES,
        preset,
        [preset === 'recommended' ? this.named : undefined, ...layers, this.flags, inline].filter(
          (layer) => layer !== undefined,
        ),
      ).filter(({ rule }) => only?.includes(rule.name) ?? true);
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
