import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { Check, Download, Play, Split, Square, Undo2 } from 'lucide';
import { openDemo } from '../../../src/app/opening';
import { SCENE_DEMO } from '../../../src/app/separate/demo';
import type { SeparatedScene } from '../../../src/app/separate/separated-scene';
import type { Separating } from '../../../src/app/separate/separating';
import { range } from '../../../src/core/numbers';
import { counted } from '../../../src/core/words';
import { processNamed } from '../../../src/processes/registry';
import {
  CONVENTION_NAMES,
  conventionsFor,
  type Convention,
} from '../../../src/spatial/conventions';
import { statedConvention } from '../../../src/spatial/file-convention';
import { METHOD_NAMES, type Method } from '../../../src/spatial/separation/options';
import { button, dropdown, toggle, type Choices } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import { sourceStrip, stripStyles } from './source-strip';
import './sphere-map';

const METHODS: Choices<Method | undefined> = [
  [undefined, 'Automatic'],
  ['fastica', 'FastICA, for dry sound'],
  ['auxiva', 'AuxIVA, for rooms'],
  ['beam', 'Beamformer'],
];

/** Separates the open recording, and shows, plays, mixes and exports its sources. */
@customElement('burin-separate-panel')
export class SeparatePanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    stripStyles,
    css`
      :host {
        padding-top: 8px;
      }
      progress {
        flex: 3 1 0;
        min-width: 0;
      }
      .caption {
        margin: 6px 0 2px 26px;
        font-size: 11px;
      }
      .warning {
        color: var(--accent);
      }
      p {
        overflow-wrap: anywhere;
      }
    `,
  ];

  @property({ attribute: false }) separating!: Separating;

  override render(): TemplateResult {
    const scene = this.separating.scene.value;
    const isStemOpen = scene && scene.document !== this.editor.document;
    if (isStemOpen) return html`${this.wayBack(scene)} ${this.result(scene)}`;
    return html`${this.settings()} ${this.start(!scene)}
    ${scene ? this.result(scene) : this.introduction()}`;
  }

  private settings(): TemplateResult {
    const { method, sourceCount, isNarrow, isPostFiltered } = this.separating;
    const counts: Choices<number | undefined> = [
      [undefined, 'Automatic'],
      ...range(this.editor.document.shape.channelCount).map((n) => [n + 1, `${n + 1}`] as const),
    ];
    return html`
      ${this.convention()} ${dropdown('Method', method, METHODS, 'How the sources are told apart')}
      ${dropdown('Sources', sourceCount, counts, 'How many sources to look for')}
      ${toggle('Narrow band', isNarrow, 'Keep only 300 to 3,500 Hz of each stem, where it is cleanest')}
      ${toggle('Wiener post-filter', isPostFiltered, 'Lower each stem wherever the others are far louder. Less leaks through, and the voice is a little less whole')}
    `;
  }

  private convention(): TemplateResult | undefined {
    const { file, shape, convention, history } = this.editor.document;
    const possible = conventionsFor(shape.channelCount);
    if (possible.length === 0) return undefined;
    const stated = statedConvention({ ...shape, layout: history.value.stage.layout });
    const note = (one: Convention): string =>
      one === stated && one === statedConvention(file)
        ? ' (from the file)'
        : !stated && one === 'ambix'
          ? ' (assumed)'
          : '';
    const choices: Choices<Convention | undefined> = [
      ...possible.map((one) => [one, CONVENTION_NAMES[one] + note(one)] as const),
      [undefined, 'None: not Ambisonic'],
    ];
    const encode = {
      label: 'Turn an array’s raw microphone signals into Ambisonics',
      run: () => this.editor.processing.open(processNamed('encode')),
    };
    return html`${dropdown('Convention', convention, choices, 'What the channels are. Playback follows it too')}
    ${stated ? nothing : html`<div class="row">${button(encode, { text: 'Raw A-format? Encode it first…' })}</div>`}`;
  }

  private start(isNextStep: boolean): TemplateResult {
    const { task } = this.separating;
    const separate = {
      label: 'Find the sources of this recording',
      run: () => this.separating.run(),
    };
    if (!task)
      return html`<div class="row">
        ${button(separate, { icon: Split, text: 'Separate', primary: isNextStep })}
      </div>`;
    return html`<div class="row">
      <progress aria-label="Separating" value=${task.progress.value ?? nothing}></progress>
      ${button({ label: 'Cancel', run: task.cancel })}
    </div>`;
  }

  private introduction(): TemplateResult {
    const demo = { label: SCENE_DEMO.hint, run: () => openDemo(this.editor, SCENE_DEMO) };
    return html`<p class="muted">
        Splits a recording of two or more channels into its sources, at most one for each channel.
        In an Ambisonic recording it also finds where they are.
      </p>
      <div class="row">${button(demo, { text: 'Open a demo scene' })}</div>`;
  }

  private wayBack({ document }: SeparatedScene): TemplateResult {
    const back = {
      label: `Go back to ${document.source.name}`,
      run: () => this.editor.show(document),
    };
    return html`<p class="muted">
        A source of ${document.source.name} is open. Edits to it stay out of the scene: keep them
        with Export, at the top.
      </p>
      <div class="row">${button(back, { icon: Undo2, text: 'Back to the scene' })}</div>`;
  }

  private result(scene: SeparatedScene): TemplateResult {
    const { method, sources, energy, warnings } = scene.separation;
    const map = html`<burin-sphere-map
      role="img"
      aria-label="Energy by direction, with a mark for each source"
      title="Energy by direction, over a range of 20 dB"
      .editor=${this.editor}
      .scene=${scene}
    ></burin-sphere-map>`;
    return html`
      <p role="status">Found ${counted(sources.length, 'source')} with ${METHOD_NAMES[method]}.</p>
      ${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
      ${energy ? map : nothing} ${this.actions(scene)} ${this.exports(scene)}
      <p class="muted caption">${energy ? 'Azimuth, elevation' : 'Loudest channel'} · confidence</p>
      ${sources.map((_, index) => sourceStrip(scene, index))}
    `;
  }

  private actions(scene: SeparatedScene): TemplateResult {
    const { player, document } = this.editor;
    const listen = player.isPlaying.value
      ? button(
          { label: 'Stop', keys: ['Space'], run: () => player.stop() },
          { icon: Square, text: 'Stop' },
        )
      : button(
          { label: 'Play the sources alone, as they are mixed here', run: () => scene.listen() },
          { icon: Play, text: 'Listen' },
        );
    const apply = {
      label: 'Make this mix an edit of the recording',
      run: () => scene.apply(),
      isEnabled: () => scene.isCurrent && !scene.mixer.isFlat && !scene.isApplying.value,
    };
    const isOutdated = scene.document === document && !scene.isCurrent;
    return html`<div class="row">
        ${listen}
        ${button(apply, { icon: Check, text: 'Apply to scene', primary: apply.isEnabled() })}
      </div>
      ${isOutdated ? html`<p class="muted">The recording has been edited since. Undo, or separate it again, to apply another mix.</p>` : nothing}`;
  }

  private exports(scene: SeparatedScene): TemplateResult {
    const stems = {
      label: 'Export one WAV file for each source',
      run: () => scene.exportStems(range(scene.separation.sources.length)),
    };
    const mix = {
      label: 'Export all the channels, with the sources as they are mixed here',
      run: () => scene.exportScene(),
    };
    return html`<div class="row">
      ${button(stems, { icon: Download, text: 'Export stems' })}
      ${button(mix, { icon: Download, text: 'Export scene' })}
    </div>`;
  }
}
