import { InputError } from '../../core/errors';
import { nextPowerOfTwo } from '../../core/numbers';
import { formatFrequency } from '../../core/quantities';
import { applyBiquads, settlingLength } from '../../dsp/biquad';
import { effectStep, USUAL_BLOCK_LENGTH } from '../../flow/effect';
import { defineProcess } from '../../flow/process';
import { cutFilter } from './design';

const CORNER = { type: 'number', unit: 'Hz', least: 5, most: 96_000, logarithmic: true } as const;
/** Nearer to half the rate than this, a filter rings for seconds. */
const HIGHEST_SHARE_OF_RATE = 0.499;

export const filter = defineProcess({
  name: 'filter',
  title: 'Filter',
  group: 'Tone',
  help: 'cut rumble below one frequency, or hiss above another',
  scope: 'sound',
  parameters: {
    highPass: { ...CORNER, label: 'High-pass', help: 'cut what lies below this frequency' },
    lowPass: { ...CORNER, label: 'Low-pass', help: 'cut what lies above this frequency' },
    slope: {
      type: 'choice',
      label: 'Slope',
      help: 'how fast the cut deepens, in dB an octave',
      choices: { '12': '12 dB/octave', '24': '24 dB/octave', '48': '48 dB/octave' },
      default: '24',
    },
    linearPhase: {
      type: 'switch',
      label: 'Linear phase',
      help: 'keep the shape of the waveform, at the price of ringing before a transient',
    },
  },
  presets: {
    'Voice, from 80 Hz': { highPass: 80 },
    'Turntable rumble, from 25 Hz': { highPass: 25, slope: '48' },
    'DC offset, from 5 Hz': { highPass: 5, slope: '12' },
    'Shellac disc, 40 Hz to 10 kHz': { highPass: 40, lowPass: 10_000 },
  },
  suggested: { highPass: 80 },

  check({ settings: { highPass, lowPass }, shape: { sampleRate } }) {
    if (highPass === undefined && lowPass === undefined)
      throw new InputError('Give a high-pass frequency, a low-pass frequency or both.');
    if (highPass === undefined) return;
    const high = `A high-pass at ${formatFrequency(highPass)}`;
    if (lowPass !== undefined && lowPass <= highPass)
      throw new InputError(`${high} and a low-pass at ${formatFrequency(lowPass)} leave nothing.`);
    if (highPass >= HIGHEST_SHARE_OF_RATE * sampleRate)
      throw new InputError(
        `${high} leaves nothing: the sound ends at ${formatFrequency(sampleRate / 2)}.`,
      );
  },

  step(decision) {
    const { highPass, lowPass, slope, linearPhase } = decision.settings;
    const { sampleRate } = decision.shape;
    const sections = (
      [
        ['high', highPass],
        ['low', lowPass],
      ] as const
    ).flatMap(([pass, hz = Infinity]) =>
      hz < HIGHEST_SHARE_OF_RATE * sampleRate
        ? cutFilter(pass, hz, sampleRate, Number(slope), linearPhase ? 2 : 1)
        : [],
    );
    if (sections.length === 0) return { shape: decision.shape };
    const margin = settlingLength(sections);
    return effectStep(decision, {
      margin,
      blockLength: Math.max(USUAL_BLOCK_LENGTH, nextPowerOfTwo(2 * margin)),
      render(channels) {
        applyBiquads(channels, sections, linearPhase ? 'forwards and back' : 'forwards');
        return channels;
      },
    });
  },

  describe({ highPass, lowPass }) {
    const [low, high] = [highPass, lowPass].map((hz) => hz && formatFrequency(hz));
    return low && high
      ? `Band-pass ${low} to ${high}`
      : low
        ? `High-pass ${low}`
        : `Low-pass ${high}`;
  },

  report: ({ settings: { lowPass = 0 }, shape: { sampleRate } }) =>
    lowPass >= HIGHEST_SHARE_OF_RATE * sampleRate
      ? [`The low-pass has nothing to cut: the sound ends at ${formatFrequency(sampleRate / 2)}.`]
      : [],
});
