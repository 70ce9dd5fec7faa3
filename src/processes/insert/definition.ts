import * as v from 'valibot';
import { splicedMap } from '../../audio/time-map';
import { InputError } from '../../core/errors';
import { range } from '../../core/numbers';
import { formatTime } from '../../core/quantities';
import { between } from '../../core/schemas';
import { defineProcess } from '../../flow/process';
import { MOST_BANDS, SILENCE_DB } from '../../restore/room-tone/bands';
import { filling } from './fill';

const LONGEST_SECONDS = 3600;

export const insert = defineProcess({
  name: 'insert',
  title: 'Insert',
  group: 'Time',
  help: 'add silence, or noise like that around it',
  scope: 'recording',
  parameters: {
    at: {
      type: 'position',
      label: 'At',
      help: 'where it goes',
      required: true,
      follows: 'playhead',
    },
    length: {
      type: 'duration',
      label: 'Length',
      help: 'how much to add',
      most: LONGEST_SECONDS,
      default: 1,
    },
    roomTone: {
      type: 'switch',
      label: 'Room tone',
      help: 'fill it with noise like the background around it',
    },
  },

  check({ settings: { at, length }, shape: { frameCount, sampleRate } }) {
    if (at > frameCount) {
      const [place, end] = [at, frameCount].map((sample) => formatTime(sample / sampleRate));
      throw new InputError(`${place} is past the end, ${end}.`);
    }
    if (Math.round(length * sampleRate) < 1) throw new InputError('Insert at least one sample.');
  },

  findings: {
    /** The background of each channel. Silence has none. */
    schema: v.pipe(
      v.array(v.pipe(v.array(between(SILENCE_DB, -SILENCE_DB)), v.length(MOST_BANDS))),
      v.maxLength(256),
    ),
    async decide(input, { settings: { at, roomTone } }) {
      if (!roomTone) return [];
      const { roomToneAround } = await import('../../restore/room-tone/measure');
      const place = { startSample: at, endSample: at };
      return Promise.all(
        range(input.channelCount).map(async (channel) => [
          ...(await roomToneAround(input, channel, place)),
        ]),
      );
    },
  },

  step({ settings: { at, length }, shape, findings }) {
    const added = Math.round(length * shape.sampleRate);
    const before = { startSample: 0, endSample: at };
    const after = { startSample: at, endSample: shape.frameCount };
    return {
      shape: { ...shape, frameCount: shape.frameCount + added },
      timeMap: splicedMap([before, added, after]),
      rendering: filling({ before, added, after }, shape, findings),
    };
  },

  describe: ({ length, roomTone }) =>
    `Insert ${Number(length.toPrecision(4))} s of ${roomTone ? 'room tone' : 'silence'}`,
});
