import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { wholeBetween } from '../../core/schemas';
import { quoted } from '../../core/text-file';
import { defineProcess } from '../../flow/process';
import { arraySchema, parseArray, type MicrophoneArray } from '../../spatial/array/description';
import { arrayOf, PRESET_NAMES, type PresetName } from '../../spatial/array/presets';
import { tapCountAt } from '../../spatial/array/tap-count';
import {
  channelRoles,
  CONVENTION_NAMES,
  harmonicCount,
  HIGHEST_ORDER,
} from '../../spatial/conventions';
import { layoutStating } from '../../spatial/file-convention';
import { filteringStep } from '../../spatial/filtered-recording';

type ArraySetting = PresetName | MicrophoneArray;

const settingSchema: v.GenericSchema<unknown, ArraySetting> = v.lazy((input) =>
  typeof input === 'string' ? v.picklist(PRESET_NAMES) : arraySchema,
);

function parseArraySetting(text: string): ArraySetting {
  if (text.trimStart().startsWith('{')) return parseArray(text);
  const preset = PRESET_NAMES.find((name) => name === text.trim().toLowerCase());
  if (preset) return preset;
  throw new InputError(
    `${quoted(text)} is neither a preset (${PRESET_NAMES.join(', ')}) nor the JSON of an array.`,
  );
}

export const encode = defineProcess({
  name: 'encode',
  title: 'Encode',
  group: 'Scene',
  help: "turn a spherical array's microphone signals, such as A-format, into Ambisonics",
  scope: 'recording',
  parameters: {
    array: {
      type: 'text',
      label: 'Array',
      help: 'a preset, or the description of an array',
      example: 'tetrahedral',
      default: 'tetrahedral' as ArraySetting,
      hidden: true,
      schema: settingSchema,
      parse: parseArraySetting,
      format: (array: ArraySetting) => (typeof array === 'string' ? array : JSON.stringify(array)),
    },
    convention: {
      type: 'choice',
      label: 'Convention',
      help: 'how the Ambisonic channels are ordered and scaled',
      choices: CONVENTION_NAMES,
      default: 'ambix',
    },
    order: {
      type: 'number',
      label: 'Order',
      help: 'the Ambisonic order',
      unit: '',
      least: 1,
      most: HIGHEST_ORDER,
      whole: true,
      unset: 'the highest',
    },
    distance: {
      type: 'number',
      label: 'Distance',
      help: 'how far away the sources are, which undoes the bass lift of near ones',
      unit: 'm',
      least: 0.002,
      most: 10_000,
      logarithmic: true,
      unset: 'far',
    },
  },

  findings: {
    schema: v.strictObject({ order: wholeBetween(1, HIGHEST_ORDER) }),
    async decide({ channelCount }, { settings }) {
      const { checkedOrder } = await import('../../spatial/array/encode');
      const order = checkedOrder(channelCount, { ...settings, array: arrayOf(settings.array) });
      channelRoles(harmonicCount(order), settings.convention);
      return { order };
    },
  },

  step({ settings: { array, convention, distance }, findings: { order }, shape }) {
    const { sampleRate } = shape;
    let filter: ((microphones: Float32Array[]) => Float32Array[]) | undefined;
    const step = filteringStep(
      shape,
      harmonicCount(order),
      tapCountAt(sampleRate) / 2,
      async (microphones) => {
        const { encoder } = await import('../../spatial/array/encode');
        filter ??= encoder({ array: arrayOf(array), order, distance }, convention, sampleRate);
        return filter(microphones);
      },
    );
    return { ...step, layout: layoutStating(convention) };
  },

  describe: ({ convention }) => `Encode to ${CONVENTION_NAMES[convention]}`,

  report: ({ findings: { order }, shape }) => [
    `${shape.channelCount} microphones become the ${harmonicCount(order)} channels of order ${order}.`,
  ],
});
