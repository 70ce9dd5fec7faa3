import { shapeOf, type Recording } from '../../audio/recording';
import { bandPass } from '../../dsp/fir';
import { filteredRecording } from '../filtered-recording';
import { NARROW_BAND } from './ica-sources';
import { postFiltered } from './post-filter';
import { rendered } from './render';
import type { Separation } from './separate';

/** The band-pass reaches less far than this to either side. */
const MARGIN_SECONDS = 0.04;

export interface StemOptions {
  /** Lowers what leaks into each stem from the others, at some cost to the source itself. */
  readonly postFilter?: boolean;
}

/** The sources as the channels of a recording, over the full band. Read it from start to end. */
export function stemsOf(
  recording: Recording,
  { plan, sources }: Pick<Separation, 'plan' | 'sources'>,
  { postFilter = false }: StemOptions = {},
): Recording {
  const outputs = sources.map(({ channel }, index) => ({
    channel,
    gains: sources.map((_, source) => (source === index ? 1 : 0)),
  }));
  const stems = rendered(recording, plan, outputs);
  return postFilter ? postFiltered(stems) : stems;
}

/** One channel of a recording, as a mono recording. */
export function channelOf(recording: Recording, channel: number): Recording {
  return {
    ...shapeOf(recording),
    channelCount: 1,
    read: (_, startSample, length) => recording.read(channel, startSample, length),
  };
}

/** Only 300 to 3,500 Hz, where a small array's channels are accurate and stems are cleanest. */
export function narrowBand(recording: Recording): Recording {
  const filter = bandPass(NARROW_BAND, recording.sampleRate);
  const margin = Math.ceil(MARGIN_SECONDS * recording.sampleRate);
  return filteredRecording(recording, margin, (inputs) => inputs.map(filter));
}
