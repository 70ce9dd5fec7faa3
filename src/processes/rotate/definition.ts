import * as v from 'valibot';
import { readChannels, wholeSpan } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { range } from '../../core/numbers';
import { gridBlocks } from '../../core/span';
import { counted } from '../../core/words';
import { mixedChannels, type MixMatrix } from '../../dsp/mix';
import { USUAL_BLOCK_LENGTH } from '../../flow/effect';
import { defineProcess } from '../../flow/process';
import { withUnit } from '../../flow/settings';
import {
  ambisonicOrder,
  channelRoles,
  CONVENTION_NAMES,
  CONVENTIONS,
} from '../../spatial/conventions';
import { layoutStating, statedConvention } from '../../spatial/file-convention';

const ANGLE = {
  type: 'number',
  unit: '°',
  least: -360,
  most: 360,
  step: 1,
  default: 0,
  live: true,
} as const;
const AXES = ['yaw', 'pitch', 'roll'] as const;

export const rotate = defineProcess({
  name: 'rotate',
  title: 'Rotate',
  group: 'Scene',
  help: 'turn an Ambisonic scene, by yaw, then pitch, then roll',
  scope: 'recording',
  parameters: {
    yaw: { ...ANGLE, label: 'Yaw', help: 'move what is in front to the left' },
    pitch: { ...ANGLE, label: 'Pitch', help: 'move what is in front up' },
    roll: { ...ANGLE, label: 'Roll', help: 'move what is on the left up' },
    convention: {
      type: 'choice',
      label: 'Convention',
      help: "what the channels are; by default the file's, or else AmbiX",
      choices: { auto: 'Automatic', ...CONVENTION_NAMES },
      default: 'auto',
    },
  },
  presets: {
    'Backwards, turned round': { yaw: 180 },
    'Inverted, microphone hung upside down': { roll: 180 },
  },

  check({ shape: { channelCount } }) {
    if (!ambisonicOrder(channelCount))
      throw new InputError(
        `Only an Ambisonic scene can be turned. It has 4, 9, 16 or more channels, and this has ${counted(channelCount, 'channel')}.`,
      );
  },

  findings: {
    schema: v.strictObject({ convention: v.picklist(CONVENTIONS), isAssumed: v.boolean() }),
    async decide({ channelCount }, { settings, layout }) {
      const given = settings.convention === 'auto' ? undefined : settings.convention;
      const known = given ?? statedConvention({ layout, channelCount });
      channelRoles(channelCount, known ?? 'ambix');
      return { convention: known ?? 'ambix', isAssumed: !known };
    },
  },

  step({ settings, findings: { convention }, shape }) {
    const kept = {
      shape,
      ...(settings.convention !== 'auto' && { layout: layoutStating(convention) }),
    };
    if (AXES.every((axis) => settings[axis] % 360 === 0)) return kept;
    // W has no direction, so it stays as it is.
    const channels = range(shape.channelCount).slice(1);
    let matrix: MixMatrix | undefined;
    return {
      ...kept,
      rendering: {
        channels,
        blocks: gridBlocks([wholeSpan(shape)], USUAL_BLOCK_LENGTH),
        needs: (block) => [block],
        async render(input, block) {
          const { rotationMatrix } = await import('../../spatial/rotation');
          matrix ??= rotationMatrix(settings, shape.channelCount, convention)
            .slice(1)
            .map((gains) => gains.slice(1));
          return mixedChannels(await readChannels(input, block, channels), matrix);
        },
      },
    };
  },

  describe(settings) {
    const turns = AXES.filter((axis) => settings[axis]).map(
      (axis) => `${axis} ${withUnit(settings[axis], ANGLE)}`,
    );
    return turns.length > 0 ? `Rotate: ${turns.join(', ')}` : 'Rotate by nothing';
  },

  report: ({ findings: { convention, isAssumed } }) => [
    isAssumed
      ? 'The file does not state its convention, so it was taken for AmbiX.'
      : `The channels are taken as ${CONVENTION_NAMES[convention]}.`,
  ],
});
