import { html, nothing, type TemplateResult } from 'lit';
import { X } from 'lucide';
import { spanOfRegion } from '../../../../src/edit/region-span';
import type { Trial } from '../../../../src/app/processes/trial';
import { formatTime } from '../../../../src/core/quantities';
import type { Curve } from '../../../../src/processes/denoise/curve';
import type { DenoiseSettings } from '../../../../src/processes/denoise/definition';
import type { Findings } from '../../../../src/processes/denoise/findings';
import { binding, button, segments } from '../../../base/controls';
import { parameterControl } from '../parameter-controls';
import type { ProcessPicture } from '../picture';
import './denoise/noise-plot';
import './denoise/reduction-curve';

const NO_PRINT = { noiseFrom: undefined, noiseTo: undefined, noise: undefined };
const MODES = [
  [false, 'Steady noise'],
  [true, 'Voice'],
] as const;

function printControls(trial: Trial, { noiseFrom, noiseTo }: DenoiseSettings): TemplateResult {
  const { document, shape } = trial;
  const span = spanOfRegion(document.selection.value, document.shape);
  const learn = {
    label: 'Select a stretch of noise alone, and take it as the print',
    // After a later cut, the selection is not on the time axis that this step sees.
    isEnabled: () => span !== undefined && shape.frameCount === document.shape.frameCount,
    run() {
      trial.set({ ...NO_PRINT, noiseFrom: span?.startSample, noiseTo: span?.endSample });
      document.selection.value = undefined;
    },
  };
  const forget = {
    label: 'Forget the print, and find the noise unaided',
    run: () => trial.set(NO_PRINT),
  };
  const times = [noiseFrom ?? 0, noiseTo ?? shape.frameCount].map((sample) =>
    formatTime(sample / shape.sampleRate, 1),
  );
  const isLearnt = (noiseFrom ?? noiseTo) !== undefined;
  return html`<div class="field">
    <span>Noise print</span>
    <div class="segments file">
      ${button(learn, { text: isLearnt ? times.join('–') : 'From selection' })}
      ${isLearnt ? button(forget, { icon: X }) : nothing}
    </div>
  </div>`;
}

const picture: ProcessPicture<DenoiseSettings, Findings> = ({ editor, trial, decision }) => {
  const settings = trial.settings.value as DenoiseSettings;
  const { voice, noiseFrom, noiseTo } = settings;
  const { sampleRate } = trial.shape;
  const control = (key: keyof DenoiseSettings): TemplateResult =>
    parameterControl(editor, trial, key, trial.definition.parameters[key]);
  const mode = binding(voice, (isVoice) => trial.set({ ...NO_PRINT, voice: isVoice }));
  const steady = (): TemplateResult => html`
    ${printControls(trial, settings)}
    ${(noiseFrom ?? noiseTo) === undefined ? control('noise') : nothing}
    <burin-noise-plot
      role="img"
      aria-label="The spectrum of the noise against that of the sound"
      .editor=${editor}
      .sampleRate=${sampleRate}
      .settings=${settings}
      .print=${decision && 'print' in decision.findings ? decision.findings.print : undefined}
    ></burin-noise-plot>
  `;
  return html`
    <div style="margin: 6px 0">
      ${segments('Mode', mode, MODES, 'Steady noise suits any sound. Voice keeps only speech, and follows noise that changes')}
    </div>
    ${voice ? nothing : steady()}
    <burin-reduction-curve
      role="img"
      aria-label="The reduction at each frequency, which the Curve box also sets"
      title="Drag to shape the reduction. Double-click a point to remove it."
      .editor=${editor}
      .sampleRate=${sampleRate}
      .settings=${settings}
      .onChange=${(curve?: Curve) => trial.set({ curve })}
    ></burin-reduction-curve>
    ${control('reduction')} ${voice ? nothing : control('threshold')} ${control('curve')}
  `;
};

export default picture;
