import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { wholeBetween } from '../../core/schemas';
import { intersection, lengthOf, type Span } from '../../core/span';
import { counted } from '../../core/words';
import { effectStep } from '../../flow/effect';
import { defineProcess } from '../../flow/process';
import { MOST_MARKERS } from '../../markers/markers';
import { tracksOf } from '../../markers/tracks';
import { fadeGain } from './curves';

const LENGTH = { type: 'duration', most: 3600 } as const;
const position = wholeBetween(0, Number.MAX_SAFE_INTEGER);

/** The samples that one fade covers. */
interface Ramp extends Span {
  readonly rises: boolean;
}

/** A fade that is longer than its span takes all of it. */
function rampsOf(span: Span, lengths: readonly number[]): Ramp[] {
  const [rise, fall] = lengths.map((length) => Math.min(length, lengthOf(span)));
  return [
    { startSample: span.startSample, endSample: span.startSample + rise, rises: true },
    { startSample: span.endSample - fall, endSample: span.endSample, rises: false },
  ];
}

export const fade = defineProcess({
  name: 'fade',
  title: 'Fade',
  group: 'Level',
  help: 'fade in from silence at the start, and out to silence at the end',
  scope: 'sound',
  parameters: {
    in: { ...LENGTH, label: 'Fade in', help: 'how long the start takes to rise', live: true },
    out: { ...LENGTH, label: 'Fade out', help: 'how long the end takes to fall', live: true },
    curve: {
      type: 'choice',
      label: 'Curve',
      help: 'the shape of the fades',
      choices: { smooth: 'S-curve', linear: 'Linear', power: 'Equal power', decay: 'Even in dB' },
      default: 'smooth',
      live: true,
    },
    eachTrack: {
      type: 'switch',
      label: 'Each track',
      help: 'fade at the ends of every track that the markers make',
    },
  },
  presets: {
    'Edges, 10 ms each': { in: 0.01, out: 0.01 },
    'Ending, 3 s': { out: 3 },
    'Record tracks': { in: 0.1, out: 1, eachTrack: true },
  },
  suggested: { in: 0.01, out: 0.01 },

  check({ settings }) {
    if (!settings.in && !settings.out)
      throw new InputError('Give the length of a fade in, of a fade out or of both.');
  },

  findings: {
    /** The tracks. With none, the fades lie at the ends of the span. */
    schema: v.pipe(
      v.array(v.strictObject({ startSample: position, endSample: position })),
      v.maxLength(MOST_MARKERS + 1),
    ),
    holdPositions: true,
    async decide(input, { settings, markers, span }) {
      const tracks = settings.eachTrack ? tracksOf(markers, input.frameCount) : [];
      return tracks.flatMap((track) => intersection(track, span) ?? []);
    },
  },

  step(decision) {
    const { settings, findings: tracks, shape } = decision;
    const lengths = [settings.in, settings.out].map((time = 0) =>
      Math.round(time * shape.sampleRate),
    );
    const spans = tracks.length > 0 ? tracks : [decision.span];
    const ramps = spans.flatMap((span) => rampsOf(span, lengths));
    return effectStep(decision, {
      margin: 0,
      spans: ramps,
      hardEdges: true,
      render(channels, startSample) {
        const block = { startSample, endSample: startSample + channels[0].length };
        for (const ramp of ramps) {
          const part = intersection(ramp, block);
          if (!part) continue;
          for (let n = part.startSample; n < part.endSample; n++) {
            const distance = ramp.rises ? n - ramp.startSample : ramp.endSample - 1 - n;
            const gain = fadeGain(settings.curve, distance, lengthOf(ramp));
            for (const samples of channels) samples[n - startSample] *= gain;
          }
        }
        return channels;
      },
    });
  },

  describe(settings) {
    const ends = [settings.in && 'in', settings.out && 'out'].filter(Boolean).join(' and ');
    return settings.eachTrack ? `Fade each track ${ends}` : `Fade ${ends}`;
  },

  report: ({ findings: tracks }) =>
    tracks.length > 0 ? [`The markers make ${counted(tracks.length, 'track')}.`] : [],
});
