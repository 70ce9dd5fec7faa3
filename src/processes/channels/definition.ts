import * as v from 'valibot';
import { readChannels, wholeSpan } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { range } from '../../core/numbers';
import { parseNumber } from '../../core/quantities';
import { between, wholeBetween } from '../../core/schemas';
import { gridBlocks } from '../../core/span';
import { counted } from '../../core/words';
import { mixedChannels } from '../../dsp/mix';
import { USUAL_BLOCK_LENGTH } from '../../flow/effect';
import { defineProcess } from '../../flow/process';
import { keptMask, monoGains } from './layouts';

const MOST_CHANNELS = 256;
const keptSchema = v.pipe(
  v.array(wholeBetween(0, MOST_CHANNELS - 1)),
  v.minLength(1),
  v.maxLength(MOST_CHANNELS),
);

function parseKept(text: string): number[] {
  const kept = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((part) => parseNumber(part) - 1);
  if (v.is(keptSchema, kept)) return kept;
  throw new InputError(`"${text}" is not a list of channels from 1, such as 2,1.`);
}

function formatKept(kept: readonly number[]): string {
  return kept.map((channel) => channel + 1).join();
}

export const channels = defineProcess({
  name: 'channels',
  title: 'Channels',
  group: 'Format',
  help: 'mix the channels to mono, or keep some of them in any order',
  scope: 'recording',
  parameters: {
    mono: { type: 'switch', label: 'Mix to mono', help: 'mix the channels into one' },
    keep: {
      type: 'text',
      label: 'Keep',
      help: 'the channels to keep, in their new order',
      example: '2,1',
      unset: 'all',
      schema: keptSchema,
      parse: parseKept,
      format: formatKept,
    },
  },
  presets: {
    Mono: { mono: true },
    'Left, alone': { keep: [0] },
    'Right, alone': { keep: [1] },
    'Swap, left and right': { keep: [1, 0] },
    'Stereo, from mono': { keep: [0, 0] },
  },
  suggested: { mono: true },

  check({ settings: { mono, keep }, shape: { channelCount } }) {
    if (!mono && !keep) throw new InputError('Mix to mono, or give the channels to keep.');
    const missing = keep?.find((channel) => channel >= channelCount);
    if (missing !== undefined)
      throw new InputError(
        `There is no channel ${missing + 1}: the recording has ${counted(channelCount, 'channel')}.`,
      );
  },

  findings: {
    /** What follows from the loudspeakers that the file names. */
    schema: v.strictObject({
      monoGains: v.pipe(v.array(between(0, 1)), v.maxLength(MOST_CHANNELS)),
      mask: wholeBetween(0, 2 ** 32),
    }),
    async decide({ channelCount }, { settings: { mono, keep }, layout }) {
      if (!mono) return { monoGains: [], mask: keptMask(keep ?? [], channelCount, layout) };
      if (!keep) return { monoGains: monoGains(channelCount, layout), mask: 0 };
      const shareOf = (at: number): number =>
        keep.filter((kept) => kept === at).length / keep.length;
      return { monoGains: range(channelCount).map(shareOf), mask: 0 };
    },
  },

  step({ settings: { mono, keep = [] }, findings, shape }) {
    const { mask } = findings;
    if (!mono)
      return {
        shape: { ...shape, channelCount: keep.length },
        channelMap: keep,
        layout: mask ? { mask } : {},
      };
    const heard = range(shape.channelCount).filter((channel) => findings.monoGains[channel] > 0);
    const single = {
      shape: { ...shape, channelCount: 1 },
      channelMap: [heard[0] ?? 0],
      layout: {},
    };
    if (heard.length < 2) return single;
    const gains = heard.map((channel) => findings.monoGains[channel]);
    return {
      ...single,
      rendering: {
        channels: [0],
        inputChannels: heard,
        blocks: gridBlocks([wholeSpan(shape)], USUAL_BLOCK_LENGTH),
        needs: (block) => [block],
        render: async (input, block) =>
          mixedChannels(await readChannels(input, block, heard), [gains]),
      },
    };
  },

  describe({ mono, keep }) {
    if (!keep) return 'Mix to mono';
    const kept = `${keep.length > 1 ? 'channels' : 'channel'} ${formatKept(keep)}`;
    return mono ? `Mix ${kept} to mono` : `Keep ${kept}`;
  },
});
