import { batch } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Gauge, Image } from 'lucide';
import { MOST_STACKED_CHANNELS } from '../../../src/app/viewport';
import { range } from '../../../src/core/numbers';
import { FRAME_SIZES } from '../../../src/transform/analysis';
import { frameSizeOf, MAX_PASSES, type FrameChoice } from '../../../src/transform/settings';
import { COLOUR_MAPS } from '../../../src/view/colour-map';
import { channelName } from '../../../src/view/lanes';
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
const SCALES = choicesOf({ linear: 'Linear', log: 'Log', mel: 'Mel' });
const SIZES: Choices<number> = FRAME_SIZES.map((size) => [size, `${size} samples`]);
const PASSES: Choices<number> = range(MAX_PASSES).map((index) => [index + 1, `${index + 1}`]);
const COLOURS = COLOUR_MAPS.map((name) => [name, name[0].toUpperCase() + name.slice(1)] as const);
const LEAST_RANGE_DB = 10;

function describeBias(bias: number): string {
  return bias === 0 ? 'even' : `${bias < 0 ? 'tones' : 'hits'} ${Math.round(10 * Math.abs(bias))}`;
}

/** How the picture is computed and drawn. */
@customElement('burin-view-panel')
export class ViewPanel extends EditorElement {
  override render(): TemplateResult {
    const { savePicture, dialog, display } = this.editor;
    const save = {
      label: 'Save the spectrogram as a PNG with axes',
      run: () => savePicture.value?.(),
      isEnabled: () => savePicture.value !== undefined,
    };
    const benchmark = { label: 'Time this machine', run: () => (dialog.value = 'benchmark') };
    return html`
      <h2>Resolution</h2>
      ${this.resolution()}
      <burin-lambda-plot .editor=${this.editor}></burin-lambda-plot>
      <h2>Picture</h2>
      ${this.picture()}
      ${toggle('Follow the playhead', display.followPlayhead, 'Turn the page during playback')}
      <h2>Compare</h2>
      ${this.comparisons()}
      <div class="row">
        ${button(save, { icon: Image, text: 'Save PNG' })}
        ${button(benchmark, { icon: Gauge, text: 'Benchmark' })}
      </div>
    `;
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
      ${slider('λ', fixLambda, {
        ...{ min: 0, max: 0.99, step: 0.01 },
        format: (value) => (isFixed ? value.toFixed(2) : 'auto'),
        tooltip: 'One λ for the whole picture: 0 is sharp in frequency, and near 1 sharp in time',
      })}
      ${isFixed ? nothing : biasSlider}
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
    const { split, stftSize, showLambda, singleFrame, rule } = this.editor.display;
    return html`
      ${toggle('Split against a Hann STFT', split, 'An ordinary spectrogram on the right')}
      ${split.value ? dropdown('STFT size', stftSize, SIZES, 'The STFT’s window') : nothing}
      ${rule.value === 'fixed' ? nothing : toggle('Colour by λ', showLambda, 'The λ that each cell chose')}
      ${toggle('Single frames', singleFrame, 'The published form: untapered frames that wrap round')}
    `;
  }
}
