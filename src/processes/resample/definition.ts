import { readChannels, wholeSpan } from '../../audio/recording';
import { resampled, resampledShape } from '../../audio/resampled';
import { InputError } from '../../core/errors';
import { range } from '../../core/numbers';
import { formatFrequency } from '../../core/quantities';
import { gridBlocks } from '../../core/span';
import { conversionOf, inputSpan } from '../../dsp/resample/conversion';
import { USUAL_BLOCK_LENGTH } from '../../flow/effect';
import { defineProcess } from '../../flow/process';

/** However far the rate falls, a block reads no more than this. */
const MOST_INPUT_LENGTH = 1 << 19;

export const resample = defineProcess({
  name: 'resample',
  title: 'Resample',
  group: 'Format',
  help: 'change the sample rate, keeping pitch and timing',
  scope: 'recording',
  parameters: {
    rate: {
      type: 'number',
      label: 'Sample rate',
      help: 'the new sample rate',
      unit: 'Hz',
      least: 4000,
      most: 768_000,
      whole: true,
      logarithmic: true,
      required: true,
    },
  },
  presets: {
    'CD, 44.1 kHz': { rate: 44_100 },
    'Video, 48 kHz': { rate: 48_000 },
    'Archive, 96 kHz': { rate: 96_000 },
    'Speech, 16 kHz': { rate: 16_000 },
  },
  suggested: { rate: 48_000 },

  check({ shape: { sampleRate } }) {
    if (!Number.isInteger(sampleRate))
      throw new InputError(`Only a whole rate can be resampled, and this is ${sampleRate} Hz.`);
  },

  step({ settings: { rate }, shape: before }) {
    if (rate === before.sampleRate) return { shape: before };
    const ratio = rate / before.sampleRate;
    const shape = resampledShape(before, rate);
    const conversion = conversionOf(before.sampleRate, rate);
    const blockLength = Math.min(USUAL_BLOCK_LENGTH, Math.ceil(MOST_INPUT_LENGTH * ratio));
    return {
      shape,
      timeMap: shape.frameCount > 0 ? [{ from: wholeSpan(before), to: wholeSpan(shape) }] : [],
      rendering: {
        channels: range(shape.channelCount),
        blocks: gridBlocks([wholeSpan(shape)], blockLength),
        needs: (block) => [inputSpan(conversion, block)],
        render: (input, block) => readChannels(resampled(input, rate), block),
      },
    };
  },

  describe: ({ rate }) => `Resample to ${formatFrequency(rate)}`,
});
