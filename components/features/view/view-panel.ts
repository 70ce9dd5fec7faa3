import { batch } from '@preact/signals-core';
import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { Gauge, Image } from 'lucide';
import { parsePictureSize } from '../../../src/app/picture-file';
import { MOST_STACKED_CHANNELS } from '../../../src/app/viewport';
import { range } from '../../../src/core/numbers';
import { FRAME_SIZES } from '../../../src/transform/analysis';
import { maxPhaseColumn } from '../../../src/transform/layering';
import { frameSizeOf, MAX_PASSES, type FrameChoice } from '../../../src/transform/settings';
import { COLOUR_MAPS } from '../../../src/view/colour-map';
import { channelName } from '../../../src/view/lanes';
import { columnLengthFor } from '../../../src/view/tiles';
import {
  binding,
  button,
  choicesOf,
  dropdown,
  segments,
  slider,
  toggle,
} from '../../base/controls';
import type { Choices } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import './lambda-plot';

const RULES = choicesOf({
  sparse: 'Adaptive: sparse',
  max: 'Adaptive: max',
  pitch: 'Adaptive: pitch',
  whitened: 'Adaptive: whitened',
  fixed: 'Fixed λ',
});
const RULE_LINES = {
  sparse: 'Keeps both tones and attacks thin.',
  max: 'Shows the loudest of ten resolutions: ridges on a haze.',
  pitch: 'Sharp in pitch in the bass, and in time in the treble.',
  whitened: 'Draws strong partials over a picture of the attacks.',
  fixed: 'One resolution everywhere, set by λ.',
};
const QUANTITIES = choicesOf({ magnitude: 'Level', phase: 'Phase', frequency: 'Frequency' });
const SCALES = choicesOf({ linear: 'Linear', log: 'Log', mel: 'Mel' });
const SIZES: Choices<number> = FRAME_SIZES.map((size) => [size, `${size} samples`]);
const PASSES: Choices<number> = range(MAX_PASSES).map((index) => [index + 1, `${index + 1}`]);
const COLOURS = COLOUR_MAPS.map((name) => [name, name[0].toUpperCase() + name.slice(1)] as const);
const LEAST_RANGE_DB = 10;

function describeBias(bias: number): string {
  return bias === 0 ? 'even' : `${bias < 0 ? '−' : '+'}${Math.abs(bias).toFixed(1)}`;
}

const ENDS = html`<div class="ends muted" aria-hidden="true">
  <span>tones</span><span>attacks</span>
</div>`;

/** How the picture is computed and drawn. */
@customElement('burin-view-panel')
export class ViewPanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      p {
        margin: 0 0 2px;
        font-size: 12px;
      }
      .ends {
        display: flex;
        justify-content: space-between;
        margin: -8px calc(var(--value-width, 56px) + 8px) 0 calc(var(--label-width, 78px) + 8px);
        font-size: 11px;
        pointer-events: none;
      }
    `,
  ];

  @query('.size') private sizeField!: HTMLInputElement;

  override render(): TemplateResult {
    const { savePicture, dialog, display } = this.editor;
    const save = {
      label: 'Save the spectrogram as a PNG with axes',
      run: () => this.save(),
      isEnabled: () => savePicture.value !== undefined,
    };
    const benchmark = { label: 'Time this machine', run: () => (dialog.value = 'benchmark') };
    return html`
      <h2>Resolution</h2>
      ${this.resolution()}
      <burin-lambda-plot .editor=${this.editor}></burin-lambda-plot>
      ${this.lambdaLimit()}
      <h2>Picture</h2>
      ${this.quantity()} ${this.picture()}
      ${toggle('Follow the playhead', display.followPlayhead, 'Turn the page during playback')}
      <h2>Compare</h2>
      ${this.comparisons()}
      <label
        class="field"
        title="Width and height of the saved spectrogram in pixels, such as 3840 × 2160"
      >
        <span>PNG size</span>
        <input class="size" type="text" aria-label="PNG size" placeholder="As on screen" />
      </label>
      <div class="row">
        ${button(save, { icon: Image, text: 'Save PNG' })}
        ${button(benchmark, { icon: Gauge, text: 'Benchmark' })}
      </div>
    `;
  }

  private save(): void {
    const { savePicture, activity } = this.editor;
    const text = this.sizeField.value.trim();
    try {
      savePicture.value?.(text ? parsePictureSize(text) : undefined);
    } catch (error) {
      activity.report('Save the picture', error);
    }
  }

  private quantity(): TemplateResult {
    const { display, document } = this.editor;
    const { quantity, sharpen, analysis } = display;
    const hasPhase = (): boolean =>
      columnLengthFor(document.viewport.time.value.samplesPerPixel / devicePixelRatio) <=
      maxPhaseColumn(analysis.value.size);
    const details = {
      magnitude: () =>
        toggle(
          'Sharpen',
          sharpen,
          'Draw each partial as a hairline, at its instantaneous frequency',
        ),
      phase: () =>
        html`<p class="muted">
          ${hasPhase() ? 'Hue is the phase, and brightness the level.' : 'Zoom in: columns this long have no one phase.'}
        </p>`,
      frequency: () =>
        html`<p class="muted">Red sounds higher than it is drawn, and blue lower.</p>`,
    };
    return html`<div class="field">
        <span>Show</span>${segments('What the picture shows', quantity, QUANTITIES)}
      </div>
      ${details[quantity.value]()}`;
  }

  private lambdaLimit(): TemplateResult | undefined {
    const { hasLambdas, limitsLambda, lambdas } = this.editor.display;
    if (!hasLambdas.value) return undefined;
    const { low, high } = lambdas.value;
    const from = binding(low, (low) => (lambdas.value = { low, high: Math.max(low, high) }));
    const to = binding(high, (high) => (lambdas.value = { low: Math.min(low, high), high }));
    const options = { min: 0, max: 0.9, step: 0.05, format: (value: number) => value.toFixed(2) };
    const sliders = html`
      ${slider('From λ', from, { ...options, tooltip: 'Raise it to leave out the tones' })}
      ${slider('To λ', to, { ...options, tooltip: 'Lower it to leave out the attacks' })} ${ENDS}
      <p class="muted">The tools take only what is lit.</p>
    `;
    return html`${toggle('Edit along λ', limitsLambda, 'See, select and paint only the cells that chose a range of λ')}
    ${limitsLambda.value ? sliders : nothing}`;
  }

  private resolution(): TemplateResult {
    const { rule, lambda, bias, size, passes, sampleRate } = this.editor.display;
    const frames: Choices<FrameChoice> = [
      ['auto', `Auto: ${frameSizeOf('auto', sampleRate.value)} samples`],
      ...SIZES,
    ];
    const isFixed = rule.value === 'fixed';
    const fixLambda = binding(lambda.value, (value) =>
      batch(() => {
        lambda.value = value;
        rule.value = 'fixed';
      }),
    );
    const biasSlider = slider('Bias', bias, {
      ...{ min: -1, max: 1, step: 0.1, format: describeBias },
      tooltip: 'Left favours tones, right favours transients',
    });
    return html`
      ${dropdown('Rule', rule, RULES, 'How each cell gets its λ')}
      <p class="muted">${RULE_LINES[rule.value]}</p>
      ${slider('λ', fixLambda, {
        ...{ min: 0, max: 0.99, step: 0.01 },
        format: (value) => (isFixed ? value.toFixed(2) : 'auto'),
        tooltip: 'One λ for the whole picture: 0 is sharp in frequency, and near 1 sharp in time',
      })}
      ${ENDS} ${isFixed ? nothing : biasSlider}
      ${dropdown('Frame', size, frames, 'Longer frames tell closer tones apart. Auto is about 85 ms')}
      ${dropdown('Passes', passes, PASSES, 'More passes of smoothing shorten the window’s skirts')}
    `;
  }

  private picture(): TemplateResult {
    const { scale, colourMap, levels } = this.editor.display;
    const { floorDb, ceilingDb } = levels.value;
    const ceiling = binding(ceilingDb, (db) => {
      levels.value = { ceilingDb: db, floorDb: Math.min(floorDb, db - LEAST_RANGE_DB) };
    });
    const floor = binding(floorDb, (db) => {
      levels.value = { floorDb: db, ceilingDb: Math.max(ceilingDb, db + LEAST_RANGE_DB) };
    });
    const format = (db: number): string => `${db} dB`;
    return html`
      <div class="field"><span>Scale</span>${segments('Frequency scale', scale, SCALES)}</div>
      ${this.channels()}
      ${slider('Ceiling', ceiling, { min: -80, max: 10, format, tooltip: 'The brightest level' })}
      ${slider('Floor', floor, { min: -180, max: -20, format, tooltip: 'The darkest level' })}
      ${dropdown('Colours', colourMap, COLOURS, 'The colour map')}
    `;
  }

  private channels(): TemplateResult | undefined {
    const { viewport, shape } = this.editor.document;
    const count = shape.channelCount;
    if (count === 1) return undefined;
    const choices: Choices<number | undefined> = [
      ...(count <= MOST_STACKED_CHANNELS ? [[undefined, 'All, stacked'] as const] : []),
      ...range(count).map((channel) => [channel, `Only ${channelName(channel, count)}`] as const),
    ];
    return dropdown('Channels', viewport.soleChannel, choices, 'The channels on show');
  }

  private comparisons(): TemplateResult {
    const { split, stftSize, showLambda, singleFrame, hasLambdas } = this.editor.display;
    return html`
      ${toggle('Split against a Hann STFT', split, 'An ordinary spectrogram on the right')}
      ${split.value ? dropdown('STFT size', stftSize, SIZES, 'The STFT’s window') : nothing}
      ${hasLambdas.value ? toggle('Colour by λ', showLambda, 'The λ that each cell chose: blue for tones, red for attacks') : nothing}
      ${toggle('Single frames', singleFrame, 'The published form: untapered frames that wrap round')}
    `;
  }
}
