import { InputError } from '../../core/errors';
import { dbToGain } from '../../core/numbers';
import { effectStep } from '../../flow/effect';
import { defineProcess } from '../../flow/process';
import { formatLevel } from '../../levels/levels';
import { limiterMargin } from '../../levels/limiter-envelope';
import { normalisationSchema } from './findings';

/** Long beside the limiter's margins. */
const LIMITED_BLOCK_LENGTH = 1 << 18;
/** The tolerance of EBU R 128 for a measured file. */
const TOLERANCE_LU = 0.2;

export const normalise = defineProcess({
  name: 'normalise',
  aliases: ['normalize'],
  title: 'Normalise',
  group: 'Level',
  help: 'bring the sound to a loudness under a true-peak ceiling, or to a peak',
  scope: 'sound',
  parameters: {
    loudness: {
      type: 'number',
      label: 'Loudness',
      hidden: true,
      help: 'the integrated loudness to reach',
      unit: 'LUFS',
      least: -60,
      most: -5,
      step: 0.5,
    },
    ceiling: {
      type: 'number',
      label: 'Ceiling',
      hidden: true,
      help: 'the highest true peak that reaching a loudness may give',
      unit: 'dB',
      least: -20,
      most: 0,
      step: 0.1,
      default: -1,
    },
    gainOnly: {
      type: 'switch',
      label: 'Never limit',
      hidden: true,
      help: 'stop short of the loudness where the peaks reach the ceiling',
    },
    peak: {
      type: 'number',
      label: 'Peak',
      hidden: true,
      help: 'the level of the largest sample, in place of a loudness',
      unit: 'dB',
      least: -60,
      most: 0,
      step: 0.1,
    },
  },
  presets: {
    'Podcast, −16 LUFS': { loudness: -16, ceiling: -1 },
    'Streaming, −14 LUFS': { loudness: -14, ceiling: -1 },
    'Broadcast, −23 LUFS (EBU R 128)': { loudness: -23, ceiling: -1 },
    'US broadcast, −24 LUFS (ATSC A/85)': { loudness: -24, ceiling: -2 },
    'Peak, −1 dB': { peak: -1 },
  },
  suggested: { loudness: -16 },

  check({ settings: { peak, loudness } }) {
    if ((peak === undefined) === (loudness === undefined))
      throw new InputError('Give either a loudness or a peak to normalise to.');
  },

  findings: {
    schema: normalisationSchema,
    async decide(input, { settings, span, channels, layout }, job) {
      const { gainForLoudness, gainForPeak } = await import('./choose-gain');
      const { loudness, ceiling, gainOnly, peak = 0 } = settings;
      const place = { span, channels, layout };
      if (loudness === undefined) return gainForPeak(input, place, peak, job);
      return gainForLoudness(input, place, { loudness, ceiling, limits: !gainOnly }, job);
    },
  },

  step(decision) {
    const { gainDb, limiter } = decision.findings;
    const { sampleRate } = decision.shape;
    if (limiter) {
      return effectStep(decision, {
        margin: limiterMargin(sampleRate),
        blockLength: LIMITED_BLOCK_LENGTH,
        async render(channels, startSample) {
          const { limit } = await import('../../levels/limiter');
          limit(channels, startSample, sampleRate, {
            gainDb,
            ceilingDb: decision.settings.ceiling,
          });
          return channels;
        },
      });
    }
    const gain = dbToGain(gainDb);
    return effectStep(decision, {
      margin: 0,
      render(channels) {
        for (const samples of channels) for (let n = 0; n < samples.length; n++) samples[n] *= gain;
        return channels;
      },
    });
  },

  describe: ({ loudness, peak = 0 }) =>
    `Normalise to ${loudness === undefined ? formatLevel(peak, 'dBFS') : formatLevel(loudness, 'LUFS')}`,

  report({ settings: { loudness }, findings: { gainDb, before, after, truePeak, limiter } }) {
    const unit = loudness === undefined ? 'dBFS' : 'LUFS';
    const change = `${gainDb < 0 ? 'Lowered' : 'Raised'} by ${formatLevel(Math.abs(gainDb), 'dB')}`;
    const sentences = [
      `${change}, from ${formatLevel(before, unit)} to ${formatLevel(after, unit)}.`,
      `The true peak is ${formatLevel(truePeak, 'dBTP')}.`,
    ];
    if (limiter) {
      const share = limiter.share < 0.01 ? 'under 1' : Math.round(100 * limiter.share);
      sentences.push(
        `The limiter took off up to ${formatLevel(limiter.mostDb, 'dB')}, and acted for ${share}% of the time.`,
      );
    }
    if (loudness !== undefined && loudness - after > TOLERANCE_LU) {
      const remedy = limiter ? 'Choose a lower loudness' : 'Allow limiting to reach it';
      sentences.push(
        `That is ${formatLevel(loudness - after, 'LU')} short of the target. ${remedy}.`,
      );
    }
    return sentences;
  },
});
