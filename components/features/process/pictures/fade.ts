import { html } from 'lit';
import { range } from '../../../../src/core/numbers';
import { lengthOf } from '../../../../src/core/span';
import { fadeGain, type Curve } from '../../../../src/processes/fade/curves';
import { button } from '../../../base/controls';
import type { ProcessPicture } from '../picture';

const [WIDTH, HEIGHT] = [260, 56];
/** However long the sound between them, the fades fill this share of the picture at least. */
const LEAST_SHARE = 0.6;

/** The shape of the fades, and a way to fade over all of a selection. */
const picture: ProcessPicture<{ in?: number; out?: number; curve: Curve }, unknown> = ({
  trial,
  decision,
}) => {
  const selected = trial.target.value?.span;
  const over = (end: string, label: string): unknown => {
    const seconds = selected && lengthOf(selected) / trial.shape.sampleRate;
    const run = (): void =>
      trial.set({ in: undefined, out: undefined, eachTrack: false, [end]: seconds });
    return button({ label: `Fade ${end} over the whole selection`, run }, { text: label });
  };
  const whole = decision ? lengthOf(decision.span) / decision.shape.sampleRate : 1;
  const { curve = 'smooth', ...lengths } = decision?.settings ?? ({} as Record<string, undefined>);
  const [rise, fall] = [lengths.in, lengths.out].map((seconds = 0) => Math.min(whole, seconds));
  const shown = Math.min(whole, (rise + fall) / LEAST_SHARE);
  const points = range(WIDTH + 1).map((x) => {
    const time = (x / WIDTH) * shown;
    return `${x},${HEIGHT - (HEIGHT - 6) * fadeGain(curve, time, rise) * fadeGain(curve, shown - time, fall)}`;
  });
  return html`<svg
      role="img"
      aria-label="The shape of the fades"
      viewBox="0 0 ${WIDTH} ${HEIGHT}"
      style="width: 100%; height: auto; margin-top: 6px; border-radius: 5px; background: var(--background)"
    >
      <polygon points="0,${HEIGHT} ${points.join(' ')} ${WIDTH},${HEIGHT}" fill="#7fb2d940" />
      <polyline points=${points.join(' ')} fill="none" stroke="#7fb2d9" stroke-width="1.5" />
    </svg>
    ${selected && html`<div class="row">${over('in', 'In, all the way')}${over('out', 'Out, all the way')}</div>`}`;
};

export default picture;
