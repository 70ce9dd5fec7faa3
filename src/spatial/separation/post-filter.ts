// A Wiener filter on separated stems. As in Valin, Rouat and Michaud (2004), the noise in a stem is
// taken to be a fixed share of the other stems' power.
import type { Recording } from '../../audio/recording';
import { dbToGain, nextPowerOfTwo } from '../../core/numbers';
import { widened } from '../../core/span';
import { Cells, PlacedSound, stftOfSize } from '../../dsp/masking';
import { filteredRecording } from '../filtered-recording';

/** Tried on talkers in simulated rooms. More suits the beamformer, and harms stems that were already clean. */
const LEAKAGE = 0.3;
/** Keeps the background from being gated. Between −12 and −20 dB, the floor hardly changes the leakage. */
const LEAST_GAIN = dbToGain(-20);
const FRAME_SECONDS = 0.064;
const SMOOTHING = { frames: 1, bins: 1 };

/** Takes the sources as the channels of a recording. */
export function postFiltered(stems: Recording): Recording {
  if (stems.channelCount < 2) return stems;
  const stft = stftOfSize(nextPowerOfTwo((FRAME_SECONDS * stems.sampleRate) / Math.SQRT2));
  const reach = stft.size + SMOOTHING.frames * stft.hop;
  return filteredRecording(stems, reach, (channels, startSample) => {
    const sound = new PlacedSound(channels, startSample);
    const block = widened({ startSample, endSample: startSample + sound.length }, -reach);
    const run = stft.framesOver(block, SMOOTHING.frames);
    const cells = sound.channels.map((channel) => new Cells(sound, stft, run, [channel]));
    const planes = cells.map((one) => one.blurred(one.powers, SMOOTHING));
    const output = sound.spareChannel();
    powersToGains(planes.map((plane) => sound.kernel.floats(plane, cells[0].planeBytes / 4)));
    return cells.map((one, stem) => {
      one.synthesiseMasked(0, planes[stem], output);
      return sound.samplesAt(output).slice();
    });
  });
}

/** In place. */
function powersToGains(stems: readonly Float32Array[]): void {
  const totals = new Float64Array(stems[0].length);
  for (const powers of stems)
    for (let cell = 0; cell < totals.length; cell++) totals[cell] += powers[cell];
  for (const powers of stems) {
    for (let cell = 0; cell < totals.length; cell++) {
      const own = powers[cell];
      powers[cell] =
        own > 0 ? Math.max(LEAST_GAIN, own / (own + LEAKAGE * (totals[cell] - own))) : 0;
    }
  }
}
