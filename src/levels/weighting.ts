// How ITU-R BS.1770 weights frequencies and channels.
import type { ChannelLayout } from '../audio/audio-file';
import { speakersOf } from '../audio/speakers';
import { dbToGain, range } from '../core/numbers';
import { bilinear, prewarped, type Biquad } from '../dsp/biquad';

// The standard gives its two filters at 48 kHz alone. These analogue sections give the same
// coefficients there, and so the same curve at other rates.
const HEAD = { hz: 1681.974450955533, q: 0.7071752369554196, gainDb: 3.999843853973347 };
const HEAD_BAND_EXPONENT = 0.4996667741545416;
const LOW_CUT = { hz: 38.13547087602444, q: 0.5003270373238773, high: 1.004994898715 };

/** 1.5 dB, for loudspeakers between 60° and 120° from the front. */
const SIDE_WEIGHT = 1.41;

export function kWeighting(sampleRate: number): Biquad[] {
  const high = dbToGain(HEAD.gainDb);
  const shelf = { q: HEAD.q, low: 1, band: high ** HEAD_BAND_EXPONENT, high };
  return [{ ...shelf, hz: HEAD.hz }, LOW_CUT]
    .filter(({ hz }) => hz < sampleRate / 2)
    .map((section) => bilinear(section, prewarped(section.hz, sampleRate)));
}

/** Each channel's weight in the sum of powers. The standard has none for Ambisonics: W stands in. */
export function channelWeights(channelCount: number, layout: ChannelLayout): number[] {
  if (layout.ambisonic) {
    const omni = layout.ambisonic === 'fuma' ? 2 : 1;
    return range(channelCount).map((channel) => (channel === 0 ? omni : 0));
  }
  const speakers = speakersOf(channelCount, layout);
  // Where there are no side channels, the back pair are the surrounds, at 110°.
  const sides = speakers.includes('Ls') ? ['Ls', 'Rs'] : ['Lb', 'Rb'];
  return speakers.map((speaker = 'C') =>
    speaker === 'LFE' ? 0 : sides.includes(speaker) ? SIDE_WEIGHT : 1,
  );
}
