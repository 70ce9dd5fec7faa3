import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { BookmarkPlus, Trash2 } from 'lucide';
import { keepPreset, ownPresets } from '../../../src/app/processes/presets';
import type { Trial } from '../../../src/app/processes/trial';
import { InputError } from '../../../src/core/errors';
import type { Settings } from '../../../src/flow/parameters';
import { lastingSettings, withDefaults } from '../../../src/flow/settings';
import { binding, button, dropdown } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import '../../base/text-field';

/** A process's presets and the person's own, and a way to save another. */
@customElement('burin-preset-controls')
export class PresetControls extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      .line {
        display: grid;
        grid-template-columns: minmax(0, 1fr) auto;
        align-items: center;
        gap: 2px;
      }
    `,
  ];

  @property({ attribute: false }) trial!: Trial;
  @state() private isNaming = false;

  override render(): TemplateResult {
    const { definition, settings } = this.trial;
    const { parameters } = definition;
    const own = ownPresets(definition);
    const builtIn = Object.entries({
      ...(!definition.suggested && { Defaults: {} }),
      ...definition.presets,
    }).map(([name, values]) => ({ name, settings: values }));
    const textOf = (values: Settings): string => {
      const all = lastingSettings(parameters, withDefaults(parameters, values));
      return JSON.stringify(Object.keys(parameters).map((key) => all[key]));
    };
    const presets = [...builtIn, ...own];
    const current = presets.findLast(
      (preset) => textOf(preset.settings) === textOf(settings.value),
    );
    const choices = [
      ...(current ? [] : [[undefined, 'Custom'] as const]),
      ...presets.map((one) => [one, one.name] as const),
    ];
    const bound = binding(current, (preset) => preset && this.choose(preset.settings));
    const action = own.some((preset) => preset === current)
      ? button(
          { label: 'Delete this preset', run: () => keepPreset(definition, current?.name ?? '') },
          { icon: Trash2 },
        )
      : button(
          { label: 'Save these settings as a preset', run: () => (this.isNaming = !this.isNaming) },
          { icon: BookmarkPlus, pressed: this.isNaming },
        );
    return html`<div class="line">
        ${dropdown('Preset', bound, choices, 'Settings to start from')} ${action}
      </div>
      ${
        this.isNaming
          ? html`<burin-text-field
              label="Save as"
              placeholder="A name, then Enter"
              .commit=${(name: string) => this.save(name)}
            ></burin-text-field>`
          : nothing
      }`;
  }

  private choose(preset: Settings): void {
    const { definition, settings } = this.trial;
    const unset = Object.keys(lastingSettings(definition.parameters, settings.value)).map((key) => [
      key,
      undefined,
    ]);
    this.trial.set({ ...Object.fromEntries(unset), ...preset });
  }

  private save(name: string): void {
    if (name.trim() === '') throw new InputError('Give the preset a name.');
    keepPreset(this.trial.definition, name.trim(), this.trial.settings.value);
    this.isNaming = false;
  }
}
